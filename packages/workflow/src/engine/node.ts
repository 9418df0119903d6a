// The contract between the engine and the built-in node types, which may do more than custom ones.
import type { Json, JsonObject } from "@threadbus/core";
import type { GraphDefinition, Mapping, NodeDefinition } from "../format/definition.ts";
import type { Flaw } from "../format/diagnostics.ts";
import type { Host } from "../host.ts";
import type { RunError, StepReport } from "../options.ts";
import type { WorkflowAnswer, WorkflowQuestion } from "../services.ts";
import type { Joins } from "./joins.ts";
import type { Safety } from "./record.ts";
import type { Secrets } from "./secrets.ts";

/** What one execution of a node came to. This is what a journal keeps. */
export type Outcome = {
  /** For the Output_Field. */
  value?: Json | undefined;
  /** Written to the state as they are. */
  updates?: JsonObject | undefined;
  /** Added to lists in the state, so that parallel nodes lose nothing of each other's. */
  appends?: Record<string, Json[]> | undefined;
  /** False takes the failure route. */
  ok?: boolean | undefined;
  /** Stands in for the row's routes. */
  next?: string[] | undefined;
  error?: RunError | undefined;
  ms?: number | undefined;
};

export type State = JsonObject;

/** The state keys that the engine writes. */
export const BOOKKEEPING = ["last_action_success", "graph_success", "error", "errors"];

/** One execution of a node. */
export interface Call {
  /** The name of its step, which is the same on resumption. */
  id: string;
  idempotencyKey: string;
  inputs: JsonObject;
  options: JsonObject;
  /** Not to be changed. */
  state: State;
  /** The state that the node's graph started with. */
  initial: State;
  run: RunScope;
  /** Runs a graph as a part of this execution. `part` sets several apart. */
  nest(plan: Plan, state: State, part?: string): Promise<Ending>;
}

/** What the nodes of one run share. */
export interface RunScope {
  id: string;
  signal: AbortSignal;
  services: Record<string, unknown>;
  secrets: Secrets;
  /** What `resume` was given, by the id of the question. */
  answers: Map<string, WorkflowAnswer>;
  step<T extends Json>(name: string, safety: Safety, work: (key: string) => T | Promise<T>): Promise<T>;
  /** A pure step within work that is not pure and depends on it: the result is on the disk before that work goes on. */
  pin<T extends Json>(name: string, work: () => T | Promise<T>): Promise<T>;
  /** What was thrown, without secrets. */
  errorOf(thrown: unknown): RunError;
  /** Opens something once for the run, and closes it when the run ends. */
  keep<T>(key: string, open: () => Promise<T>, close?: (kept: T) => unknown): Promise<T>;
}

/** A node that is ready to run. */
export interface Action {
  /** A `composite` is no step itself: it only arranges steps, and does so again on resumption. */
  safety: Safety | "composite";
  run(call: Call): Outcome | Promise<Outcome>;
  services?: readonly string[] | undefined;
  /** The nodes that it may name as `next`. Its Edge and Success_Next are then not followed. */
  targets?: string[];
  expectedParams?: readonly string[] | undefined;
  /** The state keys that it writes besides its Output_Field. */
  writes?: string[];
  /** With no input fields, it gets the whole state. */
  readsAll?: boolean;
}

/** Where a node stands, as its type sees it while the workflow loads. */
export interface Site {
  node: NodeDefinition;
  graph: GraphDefinition;
  /** Of the graph's nodes, by name. */
  positions: Map<string, number>;
  /** As the environment stood at loading. */
  options: JsonObject;
  inputs: Mapping[];
  outputs: Mapping[];
  /** No input will have this name. Where a function gives the inputs, that is never known. */
  lacks(name: string): boolean;
  host: Host;
  /** The name of the node's file, and its folder. */
  file: string;
  folder: string;
  /** The Prompt cell with its reference resolved. */
  template(): Promise<string>;
  /** Plans another graph: of this file, of the one at `path`, or built in code. */
  child(graph: string | undefined | GraphDefinition, path?: string): Promise<Plan>;
  /** As `child`, for a graph that is named only once the run is under way. Throws if it cannot run. */
  late(graph: string | undefined, path: string | undefined, run: RunScope): Promise<Plan>;
  warn(flaw: Flaw): void;
}

export type Setup = (site: Site) => Action | Promise<Action>;

export interface PlannedNode {
  definition: NodeDefinition;
  action: Action;
  /** Not expanded. */
  options: JsonObject;
  usesEnv: boolean;
  inputs: Mapping[];
  outputs: Mapping[];
  validation: "ignore" | "warn" | "error";
  /** From `func:` as the input field. */
  mapInputs?: ((state: State) => unknown) | undefined;
  /** From `func:` in a routing column. */
  route?: ((state: State) => unknown) | undefined;
}

export interface Plan {
  name: string;
  nodes: PlannedNode[];
  positions: Map<string, number>;
  joins(): Joins;
  /** Of its nodes and routes, on which the names of steps depend. */
  fingerprint: string;
}

/** How a graph's run ended. */
export interface Ending {
  state: State;
  steps: StepReport[];
  output: Json | undefined;
  success: boolean;
  /** It could not go on. */
  failed: boolean;
  error: RunError | undefined;
}

/** Thrown by a node that waits for an answer. It passes up through every graph, and nothing is recorded. */
export class Pause {
  readonly questions: WorkflowQuestion[];

  constructor(questions: WorkflowQuestion[]) {
    this.questions = questions;
  }
}

/** Reads what a program's code returned. */
export function outcomeOf(result: Json): Outcome {
  const given = (result as JsonObject | null)?.state_updates;
  if (typeof given !== "object" || given === null || Array.isArray(given)) return { value: result };
  const { last_action_success: ok, __next_node: next, ...updates } = given;
  return { updates, ok: ok !== false, next: next ? [next].flat().map(String) : undefined };
}
