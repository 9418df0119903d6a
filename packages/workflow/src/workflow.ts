import {
  abortable,
  abortError,
  checkOptions,
  isRecord,
  type JsonObject,
  newId,
  positive,
  shown,
  ThreadbusError,
  throwIfAborted,
} from "@threadbus/core";
import { misfitOf } from "./answers.ts";
import { expectedKeys } from "./engine/fields.ts";
import { Pause, type Plan } from "./engine/node.ts";
import type { Entry } from "./engine/record.ts";
import { Run } from "./engine/run.ts";
import { rewritten, Secrets } from "./engine/secrets.ts";
import { copy, plain } from "./engine/values.ts";
import { Walk } from "./engine/walk.ts";
import type { Diagnostic } from "./format/diagnostics.ts";
import type { Linker } from "./linker.ts";
import type { WorkflowReport, WorkflowSource } from "./loading.ts";
import type {
  Checkpoint,
  HostServices,
  SuccessPolicy,
  WorkflowOptions,
  WorkflowResult,
  WorkflowRunOptions,
} from "./options.ts";
import type { WorkflowAnswer } from "./services.ts";

const SPARE_STEPS = 1000;
const CHECKPOINT_VERSION = 1;

/** A graph that is ready to run, any number of times and at once. */
export class Workflow {
  /** The graph's name. */
  readonly name: string;
  /** What is doubtful about it. */
  readonly warnings: Diagnostic[];
  readonly #linker: Linker;
  readonly #plan: Plan;
  readonly #maxSteps: number;
  readonly #policy: SuccessPolicy;

  /** Reads a CSV file, CSV text or a graph built in code. Rejects with the first problem that would stop a run. */
  static async load(source: WorkflowSource, options: WorkflowOptions = {}): Promise<Workflow> {
    checkOptions("Workflow.load", options);
    const { linker, plan, diagnostics } = await (await import("./loading.ts")).load(source, options);
    return new Workflow(linker, plan, diagnostics);
  }

  /** Every problem of every graph in the source, or of the one that `graph` names. */
  static async validate(source: WorkflowSource, options: WorkflowOptions = {}): Promise<WorkflowReport> {
    checkOptions("Workflow.validate", options);
    return (await (await import("./loading.ts")).inspect(source, options)).report;
  }

  private constructor(linker: Linker, plan: Plan, warnings: Diagnostic[]) {
    this.name = plan.name;
    this.warnings = warnings;
    this.#linker = linker;
    this.#plan = plan;
    const nodes = [...linker.plans.values()].reduce((sum, each) => sum + each.nodes.length, 0);
    this.#maxSteps = positive("maxSteps", linker.host.options.maxSteps ?? nodes + SPARE_STEPS);
    this.#policy = checkPolicy(linker.host.options.successPolicy ?? "all_nodes");
  }

  /** @internal The first state key that the first node reads. */
  get firstKey(): string | undefined {
    return this.#plan.nodes[0]?.inputs[0]?.from;
  }

  /** @internal The state keys that it expects from its caller. */
  expectedKeys(): Set<string> {
    return expectedKeys(this.#plan);
  }

  /** @internal The services that it was given. */
  get services(): HostServices {
    return this.#linker.host.options.services ?? {};
  }

  /** @internal */
  needs(service: string): boolean {
    return this.#linker.services.has(service);
  }

  /** @internal Throws if a node needs a service that is neither the workflow's nor among these. */
  assertServed(services: HostServices): void {
    this.#linker.assertServed({ ...this.services, ...services });
  }

  /** Runs until the graph ends or pauses. A node's failure is in the result; it does not reject. */
  async run(state: JsonObject = {}, options: WorkflowRunOptions = {}): Promise<WorkflowResult> {
    if (!isRecord(state))
      throw new ThreadbusError("invalid_input", 'The state must be an object, such as { "topic": "tea" }.');
    return this.#go({ id: options.id ?? newId(), state: plain(state, "The state") as JsonObject }, new Map(), options);
  }

  /** Goes on with a paused run. The answer is for the question that `id` names, or else for the first. */
  async resume(
    checkpoint: Checkpoint,
    { id, ...answer }: WorkflowAnswer & { id?: string | undefined } = {},
    options: WorkflowRunOptions = {},
  ): Promise<WorkflowResult> {
    assertReadable(checkpoint);
    const { waiting } = checkpoint;
    const question = waiting.find((each) => id === undefined || each.id === id || each.node === id);
    if (!question) {
      const nodes = waiting.map(({ node }) => node).join(", ");
      throw new ThreadbusError("invalid_input", `The run has no such open question. It waits at ${nodes}.`);
    }
    const misfit = misfitOf(question, answer);
    if (misfit) throw new ThreadbusError("invalid_input", misfit);
    return this.#go(checkpoint, new Map([[question.id, plain(answer, "The answer") as WorkflowAnswer]]), options);
  }

  async #go(
    from: Pick<Checkpoint, "id" | "state"> & Partial<Checkpoint>,
    answers: Map<string, WorkflowAnswer>,
    { signal, journal, onNode, services = {} }: WorkflowRunOptions,
  ): Promise<WorkflowResult> {
    const { options, logger } = this.#linker.host;
    throwIfAborted(signal);
    this.assertServed(services);
    const secrets = new Secrets(options.env ?? process.env);
    secrets.watch(this.#linker.variables);
    const run = new Run({
      id: from.id,
      earlier: from.steps as Record<string, Entry> | undefined,
      services: { ...options.services, ...services },
      maxSteps: this.#maxSteps,
      policy: this.#policy,
      answers,
      journal,
      onNode,
      secrets,
      logger,
    });
    const onAbort = (): void => run.abort(abortError(signal as AbortSignal));
    signal?.addEventListener("abort", onAbort);
    try {
      const result = await abortable(this.#walk(run, from.state), signal);
      await abortable(run.record.settle(), signal);
      return result;
    } finally {
      signal?.removeEventListener("abort", onAbort);
      await run.close();
    }
  }

  async #walk(run: Run, initial: JsonObject): Promise<WorkflowResult> {
    const walk = new Walk(this.#plan, initial, run);
    try {
      const { state, steps, output, success, failed, error } = await walk.toEnd();
      const status = failed ? "failed" : "completed";
      return { id: run.id, status, success, outputs: { ...state }, output, steps, ...(error && { error }) };
    } catch (thrown) {
      if (!(thrown instanceof Pause)) throw thrown;
      const waiting = thrown.questions.map(({ id, run: name, node, type, inputs, ...rest }) => {
        const redact = (text: string): string => run.secrets.redact(text);
        return { id, run: name, node, type, ...copy(rest, redact), inputs: rewritten(inputs, redact) };
      });
      const checkpoint = {
        version: CHECKPOINT_VERSION,
        id: run.id,
        state: initial,
        steps: run.record.entries,
        waiting,
      };
      const sofar = { outputs: copy(walk.state), output: undefined, steps: walk.steps };
      return { id: run.id, status: "paused", success: false, ...sofar, checkpoint };
    }
  }
}

/** The policy is first used when every node has run. */
function checkPolicy(policy: SuccessPolicy): SuccessPolicy {
  if (policy === "all_nodes" || policy === "final_node" || typeof policy === "function") return policy;
  if (Array.isArray(policy.criticalNodes)) return policy;
  const forms = '"all_nodes", "final_node", { criticalNodes: [NAME] } or a function';
  throw new ThreadbusError("invalid_input", `successPolicy must be ${forms}, but is ${shown(policy)}.`);
}

/** A checkpoint without its record would run every node again. */
function assertReadable(checkpoint: Checkpoint): void {
  const { version = CHECKPOINT_VERSION, id, state, steps, waiting }: Partial<Checkpoint> = checkpoint ?? {};
  if (version > CHECKPOINT_VERSION) {
    const formats = `format ${version}; this release reads up to ${CHECKPOINT_VERSION}`;
    throw new ThreadbusError(
      "invalid_input",
      `The checkpoint is from a newer Threadbus (${formats}). Upgrade Threadbus.`,
    );
  }
  if (typeof id === "string" && isRecord(state) && isRecord(steps) && Array.isArray(waiting) && waiting.length > 0)
    return;
  throw new ThreadbusError(
    "invalid_input",
    "This is not a whole checkpoint. Give the `checkpoint` of a paused run, as an object.",
  );
}
