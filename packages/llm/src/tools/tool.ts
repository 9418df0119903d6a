import { checkOptions, isRecord, type JsonObject, positive, shown, ThreadbusError } from "@threadbus/core";
import type { Source, ToolDefinition } from "../model.ts";
import { type Checked, Checker, type Infer, type JsonSchema, type Schema, type StandardSchema } from "../schema.ts";

/** What a tool is told about the call that it serves. */
export interface ToolContext {
  /** Aborted when the turn is, or when the tool's time is up. */
  signal: AbortSignal;
  /** The same when a resumed turn makes this call again, and different for every other call. */
  idempotencyKey: string;
  /** Opaque scopes, as given to `chat`. */
  user: string | undefined;
  conversation: string | undefined;
  /** Attaches sources to the turn's result. */
  addSources(sources: Source[]): void;
}

interface Signature<S> {
  /** Up to 64 letters, digits, `_` and `-`. */
  name: string;
  /** Tells the model what the tool does, and when to use it. */
  description?: string;
  /** A JSON Schema of type `object`, or a Standard Schema such as zod's. Default: no parameters. */
  parameters?: S;
  /** Asks OpenAI and Anthropic to hold the model to the schema, which must then meet their rules. */
  strict?: boolean | null;
}

/** How a tool is run. */
export interface ToolSettings<Args = Record<string, unknown>> {
  /** The tool runs only once a person has approved the call: always, or when this says so of its arguments. */
  needsApproval?: boolean | { check(args: Args): boolean | Promise<boolean> }["check"];
  /** Safe to run again after a crash cut it off half-way. Default false. */
  idempotent?: boolean;
  /** Default 60,000. `Infinity` turns the limit off. */
  timeoutMs?: number;
  /** A longer result is cut. Default 32,000. */
  maxResultChars?: number;
}

/** A tool's signature, written flat or as an OpenAI function definition, and its code. */
export type LLMToolOptions<S extends Schema = JsonSchema> = (Signature<S> | { type?: string; function: Signature<S> }) &
  ToolSettings<Infer<S, Record<string, unknown>>> & {
    /** A result that is not a string becomes JSON. */
    func(args: Infer<S, Record<string, unknown>>, context: ToolContext): unknown;
    /** What the model is shown when `parameters` is a Standard Schema with no JSON form of its own. */
    jsonSchema?: JsonSchema;
  };

/** A tool, or the options of one. Only `new LLMTool` infers the types of the arguments. */
export type ToolLike = LLMTool | LLMToolOptions<JsonSchema | StandardSchema<Record<string, unknown>>>;

/** The names that all of OpenAI, Anthropic and Google accept. */
export const TOOL_NAME = /^[A-Za-z_][\w-]{0,63}$/;

/** A function that a model may call. */
export class LLMTool<const S extends Schema = JsonSchema> {
  readonly name: string;
  readonly description: string;
  /** The JSON Schema that the model is shown. */
  readonly parameters: JsonSchema;
  readonly idempotent: boolean;
  readonly needsApproval: boolean | ((args: unknown) => boolean | Promise<boolean>);
  readonly timeoutMs: number;
  readonly maxResultChars: number;
  /** The tool's own code. It expects arguments that have been checked. */
  readonly func: (args: unknown, context: ToolContext) => unknown;
  /** @internal */
  readonly definition: ToolDefinition;
  readonly #checker: Checker;

  constructor(options: LLMToolOptions<S>) {
    checkOptions(new.target.name, options);
    const { name, description = "", parameters, strict } = "function" in options ? options.function : options;
    if (typeof name !== "string" || !TOOL_NAME.test(name)) {
      const remedy = 'Use up to 64 letters, digits, "_" and "-", starting with a letter.';
      throw new ThreadbusError("invalid_input", `${shown(name)} cannot name a tool. ${remedy}`);
    }
    if (typeof options.func !== "function") {
      throw new ThreadbusError("invalid_input", `The tool "${name}" has no code. Give it a function as \`func\`.`);
    }
    const what = `The parameter schema of the tool "${name}"`;
    this.#checker = new Checker(what, parameters ?? {}, { json: options.jsonSchema, useDefaults: true });
    const { $schema: _, ...json } = this.#checker.json;
    if ((json.type ?? "object") !== "object") {
      throw new ThreadbusError("invalid_input", `${what} must have the type "object". Wrap the value in one.`);
    }
    this.name = name;
    this.description = description;
    this.parameters = { type: "object", properties: {}, ...json };
    this.idempotent = options.idempotent ?? false;
    this.needsApproval = (options.needsApproval ?? false) as LLMTool["needsApproval"];
    this.timeoutMs = positive("timeoutMs", options.timeoutMs ?? 60_000);
    this.maxResultChars = positive("maxResultChars", options.maxResultChars ?? 32_000);
    this.func = options.func.bind(options) as LLMTool["func"];
    this.definition = { name, description, parameters: this.parameters, ...(strict ? { strict } : {}) };
  }

  /** @internal */
  prepare(): Promise<void> {
    return this.#checker.prepare();
  }

  /**
   * Checks a copy of the arguments, so that the history keeps what the model wrote.
   * @internal
   */
  async check(args: JsonObject): Promise<Checked> {
    const text = JSON.stringify(args);
    const checked = await this.#checker.check(JSON.parse(text));
    if (checked.problem === undefined) return checked;
    // Models often write null for an optional argument that they mean to leave out.
    const withoutNulls = function (this: unknown, _: string, value: unknown): unknown {
      return value === null && isRecord(this) ? undefined : value;
    };
    const second = text.includes("null") ? await this.#checker.check(JSON.parse(text, withoutNulls)) : checked;
    return second.problem === undefined
      ? second
      : { problem: `The arguments do not fit the schema: ${checked.problem}` };
  }
}
