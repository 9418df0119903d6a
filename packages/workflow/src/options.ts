// What goes into a workflow and its runs, and what comes out.
import type { ErrorCode, Journal, JsonObject, Logger } from "@threadbus/core";
import type { Embedder } from "@threadbus/knowledge";
import type { LLMTool, Provider, RouterProvider } from "@threadbus/llm";
import type { WorkflowQuestion, WorkflowServices } from "./services.ts";

/** What a node type's code is given. */
export interface NodeCall<Services = object, Inputs = JsonObject> {
  /** Of the node. */
  name: string;
  /** The name of the node's graph. */
  graph: string;
  /** A copy of the fields that the row lists. One that the state lacks is null. */
  inputs: Inputs;
  /** The Context cell, with `env:` expanded. Its text as written is under `context`. */
  options: JsonObject;
  /** The Prompt cell, with its reference resolved and its placeholders filled. */
  prompt: string;
  /** Those that the type or its row lists. */
  services: Services;
  /** Aborted when the run is. */
  signal: AbortSignal;
  /** The same when a resumed run executes this step again, and different for every other step. */
  idempotencyKey: string;
  /** Names the graph and the node in each entry. */
  logger: Logger;
}

/** A type of node. What `run` returns goes to the Output_Field; what it throws sends the run to Failure_Next. */
export interface NodeType<Services = object, Inputs = JsonObject> {
  /** The host services that it needs. A run does not start without them. */
  services?: readonly (keyof Services & string)[];
  /** The names under which the row's input fields arrive, by position. */
  expectedParams?: readonly string[];
  /** It may run again after a crash cut it off. Default false: the node then fails with `outcome_unknown`. */
  idempotent?: boolean;
  /** It has no effect outside the run, which therefore does not wait for the disk to take its result. */
  pure?: boolean;
  /** Does the node's work. The result must be plain JSON, or a promise of it. */
  run(call: NodeCall<Services, Inputs>): unknown;
}

/** What `func:name` calls: in a routing column `(state, successTargets, failureTargets)`, elsewhere with its inputs. */
type WorkflowFunction = { call(values: JsonObject, ...rest: never[]): unknown }["call"];

/** When a run that reached its end counts as a success. A node succeeds unless it threw. */
export type SuccessPolicy =
  "all_nodes" | "final_node" | { criticalNodes: string[] } | ((steps: StepReport[]) => boolean);

/** The services that a program supplies, by name. */
export type HostServices = Partial<WorkflowServices> & Record<string, unknown>;

/** How a workflow is loaded, and what all its runs share. */
export interface WorkflowOptions {
  /** Which graph of the file. Default: the first. */
  graph?: string | undefined;
  /** Your own types of node, by the name in the AgentType column. */
  nodeTypes?: Record<string, Omit<NodeType, "services"> & { services?: readonly string[] }> | undefined;
  /** What `func:name` calls, by name. */
  functions?: Record<string, WorkflowFunction> | undefined;
  /** For the nodes that list them, by name. */
  services?: HostServices | undefined;
  /** Modules whose exports are node types, functions, `services`, or any of these options as `options`. */
  modules?: string[] | undefined;
  /** Where types are looked for by name. Default: `nodes` beside the file. */
  nodesDir?: string | undefined;
  /** Where functions are looked for by name. Default: `functions` beside the file. */
  functionsDir?: string | undefined;
  /** The model for every node, or a function from a name such as `openai/gpt-4.1-mini`. Default: that model. */
  provider?: Provider | ((model: string) => Provider) | undefined;
  /** For nodes with `routing_enabled`. */
  router?: RouterProvider | undefined;
  /** For vector nodes. Without one they search by keyword. */
  embedder?: Embedder | undefined;
  /** For `tool` nodes: one list for all, or lists by the stem of their Tool_Source. */
  tools?: LLMTool[] | Record<string, LLMTool[]> | undefined;
  /** Storage nodes stay inside this folder. Default: the file's. */
  dataDir?: string | undefined;
  /** Names that stand for paths in `dataDir`. */
  collections?: Record<string, string> | undefined;
  /** Prompt references stay inside this folder. Default: `prompts` beside the file, then the file's own. */
  promptsDir?: string | undefined;
  /** What `env:` reads. Default `process.env`. */
  env?: Record<string, string | undefined> | undefined;
  /** The most nodes that one run executes. Default: 1,000 more than the workflow has. */
  maxSteps?: number | undefined;
  /** When a run that reached its end is a success. Default `all_nodes`. */
  successPolicy?: SuccessPolicy | undefined;
  /** Makes every warning an error. */
  strict?: boolean | undefined;
  /** The encoding of a file in a legacy code page. Default: detected. */
  encoding?: string | undefined;
  /** Takes the warnings of runs, and what nodes log. */
  logger?: Logger | undefined;
}

/** For one call of `run` or `resume`. */
export interface WorkflowRunOptions {
  /** Names the run in questions and events. Default: a new id. */
  id?: string | undefined;
  /** Makes the run durable, such as a handler's `turn`: given the same journal and state again, it goes on where it was cut off. */
  journal?: Journal | undefined;
  /** Added to the workflow's. */
  services?: HostServices | undefined;
  /** Stops the run, and the call rejects. */
  signal?: AbortSignal | undefined;
  /** Called as each node starts, unless its result is on record. */
  onNode?: ((node: { graph: string; node: string; type: string }) => void) | undefined;
}

/** One execution of a node. */
export type StepReport = {
  graph: string;
  node: string;
  /** The outcome that it was routed on. */
  success: boolean;
  /** What it threw. */
  error?: string;
  durationMs: number;
};

/** `code` is absent when the error came from a program's own code, whose message could hold anything. */
export type RunError = { message: string; code?: ErrorCode; node?: string };

/** All that `resume` needs, as plain JSON. Later releases read it too. */
export type Checkpoint = {
  /** Of its format. */
  version: number;
  /** Of the run. */
  id: string;
  /** The state that the run began with. */
  state: JsonObject;
  /** The record of what has been done. Only `resume` reads it. */
  steps: JsonObject;
  /** The open questions. */
  waiting: WorkflowQuestion[];
};

/** How a run ended or paused. */
export interface WorkflowResult {
  /** Of the run. */
  id: string;
  /** `failed`: a failure had no route, a route led nowhere, or the step limit was reached. */
  status: "completed" | "failed" | "paused";
  /** It completed, and met the success policy. */
  success: boolean;
  /** The final state. */
  outputs: JsonObject;
  /** The last result that a node gave. */
  output: JsonObject[string];
  /** The executions of the graph's own nodes, in order. */
  steps: StepReport[];
  /** Why it is no success. */
  error?: RunError;
  /** Of a paused run. */
  checkpoint?: Checkpoint;
}
