// A JSON Schema that comes with one turn may be anybody's, and its patterns and references can take exponential time.
// So it is compiled and run on a thread of its own, against the clock, while the process goes on.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { isRecord, messageOf, ThreadbusError, throwIfAborted } from "@threadbus/core";
import type { ErrorObject } from "ajv";
import {
  AJV_OPTIONS,
  type Checked,
  compilable,
  describeErrors,
  invalidSchema,
  type JsonSchema,
  MAX_PROBLEMS,
} from "../schema.ts";

const WHAT = "The outputSchema";
const MAX_CHARS = 16_000;
const MAX_LEVELS = 64;
/** For all of one turn's compiling and checking. */
const MAX_MS = 1000;
const MAX_CACHED = 64;

/** Both are JSON text. Without a `value`, the schema is only compiled. */
type Job = { schema: string; value: string | undefined; drafts: string[]; limitMs: number };
type Verdict = { spentMs: number; tooSlow?: true; invalid?: string; errors?: ErrorObject[]; count?: number };

/** A script's timeout is the one way to interrupt code that does not yield, such as a regular expression. */
const PROGRAM = `
import { createContext, Script } from "node:vm";
import { parentPort, workerData } from "node:worker_threads";
const DRAFTS = { 7: (await import(workerData[7])).Ajv, 2020: (await import(workerData[2020])).Ajv2020 };
const [call, context, cache] = [new Script("run()"), createContext(), new Map()];

function run({ schema, value, drafts }) {
  let [validate, invalid] = [cache.get(schema)];
  for (const draft of drafts) {
    try {
      validate ??= new DRAFTS[draft](${JSON.stringify(AJV_OPTIONS)}).compile(JSON.parse(schema));
    } catch (error) {
      invalid = error.message;
    }
  }
  if (!validate) return { invalid };
  cache.delete(schema);
  cache.set(schema, validate);
  if (cache.size > ${MAX_CACHED}) cache.delete(cache.keys().next().value);
  if (value === undefined || validate(JSON.parse(value))) return {};
  const { errors } = validate;
  validate.errors = null;
  return { errors: errors.slice(0, ${MAX_PROBLEMS}), count: errors.length };
}

// Ajv is slow the first time, and that is no schema's fault.
run({ schema: '{"type":"object","properties":{"a":{"type":"string"}}}', value: "{}", drafts: [2020] });

parentPort.on("message", (job) => {
  const began = performance.now();
  let verdict;
  context.run = () => run(job);
  try {
    verdict = call.runInContext(context, { timeout: job.limitMs });
  } catch {
    verdict = { tooSlow: true };
  }
  parentPort.postMessage({ ...verdict, spentMs: performance.now() - began });
});`;

/** Started on first use. It keeps the process alive only while it has a job. */
let thread: Worker | undefined;
let queue: Promise<unknown> = Promise.resolve();

function startThread(): Worker {
  const workerData = { 7: import.meta.resolve("ajv"), 2020: import.meta.resolve("ajv/dist/2020.js") };
  return new Worker(new URL(`data:text/javascript,${encodeURIComponent(PROGRAM)}`), { workerData, execArgv: [] });
}

/** Jobs wait here and not on the thread, so that those of a turn that has ended are never run. */
function onThread(job: Job, signal: AbortSignal | undefined): Promise<Verdict> {
  const verdict = queue.then(async () => {
    throwIfAborted(signal);
    try {
      thread ??= startThread();
      thread.ref();
      thread.postMessage(job);
      const [answer] = await once(thread, "message");
      thread.unref();
      return answer as Verdict;
    } catch (cause) {
      thread = undefined;
      throw new ThreadbusError("handler_failed", `${WHAT} could not be checked (${messageOf(cause)}). Try again.`, {
        cause,
      });
    }
  });
  queue = Promise.allSettled([verdict]);
  return verdict;
}

/** The checker of one turn's schema. */
export class ForeignSchema {
  readonly json: JsonSchema;
  /** Its keys and texts, for the input guardrails. */
  readonly words: string;
  readonly #job: Pick<Job, "schema" | "drafts">;
  readonly #signal: AbortSignal | undefined;
  #leftMs = MAX_MS;

  constructor(json: JsonSchema, signal: AbortSignal | undefined) {
    this.json = json;
    this.#signal = signal;
    this.words = wordsOf(json);
    const { schema, drafts } = compilable(json);
    this.#job = { schema: JSON.stringify(schema), drafts };
  }

  async prepare(): Promise<void> {
    await this.#run(undefined);
  }

  async check(value: unknown): Promise<Checked> {
    const { errors, count } = await this.#run(JSON.stringify(value));
    return errors ? { problem: describeErrors(errors, count) } : { value };
  }

  async #run(value: string | undefined): Promise<Verdict> {
    const limitMs = Math.ceil(this.#leftMs);
    const verdict = limitMs > 0 ? await onThread({ ...this.#job, value, limitMs }, this.#signal) : undefined;
    if (!verdict || verdict.tooSlow) {
      throw new ThreadbusError(
        "invalid_input",
        `${WHAT} takes too long to check. Simplify its patterns and references.`,
      );
    }
    if (verdict.invalid !== undefined) throw invalidSchema(WHAT, new Error(verdict.invalid));
    this.#leftMs -= verdict.spentMs;
    return verdict;
  }
}

/** Refuses a schema that is too big. */
function wordsOf(schema: JsonSchema): string {
  const words = new Set<string>();
  const tooBig = (limit: string) => new ThreadbusError("invalid_input", `${WHAT} has over ${limit}. Simplify it.`);
  const visit = (value: unknown, level: number): void => {
    if (level > MAX_LEVELS) throw tooBig(`${MAX_LEVELS} levels`);
    if (typeof value === "string") words.add(value);
    if (isRecord(value)) for (const key of Object.keys(value)) words.add(key);
    if (typeof value === "object" && value) for (const item of Object.values(value)) visit(item, level + 1);
  };
  visit(schema, 0);
  if (JSON.stringify(schema).length > MAX_CHARS) throw tooBig(`${MAX_CHARS} characters`);
  return [...words].join("\n");
}
