// Graphs built in code. They become the same definitions as rows do.
import { type JsonObject, ThreadbusError } from "@threadbus/core";
import type { Setup } from "./engine/node.ts";
import { blankNode, type GraphDefinition, type NodeDefinition } from "./format/definition.ts";
import type { NodeCall, NodeType } from "./options.ts";

/** The code behind nodes that have no type name. */
export const CODED = new WeakMap<NodeDefinition, Setup>();

/** A function of the state, or a statement that the model judges to be true or false of it. */
export type Condition<State = JsonObject> = ((state: State) => boolean | Promise<boolean>) | string;

/** As the columns of a row. */
export interface NodeFields {
  inputs?: string[];
  output?: string | string[];
  prompt?: string;
  description?: string;
  options?: JsonObject;
}

type Traits = Pick<NodeType<Record<string, unknown>>, "pure" | "idempotent" | "services">;
type NodeFunction<State> = (state: State, call: NodeCall<Record<string, unknown>, State>) => unknown;

const code = () => import("./nodes/coded.ts");

/** Builds a graph for `Workflow.load`. The first node that is added is the entry. */
export class WorkflowGraph<State extends JsonObject = JsonObject> {
  /** Names the graph in results and errors. */
  readonly name: string;
  readonly #nodes = new Map<string, NodeDefinition>();
  #definition: GraphDefinition | undefined;

  constructor(name: string) {
    this.name = name;
  }

  /**
   * Adds a function, a node of a named type, or a nested graph. A function or graph without `inputs` gets the whole
   * state; without `output`, the fields of its result go into the state.
   */
  node(
    name: string,
    what: NodeFunction<State> | string | WorkflowGraph<State> | WorkflowGraph,
    fields: NodeFields & Traits = {},
  ): this {
    if (typeof what === "string") return this.#add(name, what, fields);
    if (typeof what !== "function") {
      return this.#add(name, "graph", fields, async (site) => (await code()).nested(site, what.definition()));
    }
    const run = (call: NodeCall<Record<string, unknown>>) => what(call.inputs as State, call as never);
    return this.#add(name, "function", fields, async (site) => (await code()).functionNode(site, { ...fields, run }));
  }

  /** Adds a node that leads to every target whose condition holds, or to `otherwise` when none does. */
  switch(
    name: string,
    cases: Record<string, Condition<State>>,
    fields: NodeFields & { otherwise?: string } = {},
  ): this {
    const given = cases as Record<string, Condition>;
    this.#add(name, "switch", fields, async (site) => (await code()).switchNode(site, given, fields.otherwise));
    return this.edge(name, [...Object.keys(cases), ...(fields.otherwise ? [fields.otherwise] : [])]);
  }

  /** Adds a node that runs `body` until the condition holds before a pass, or `maxIterations` (default 10) times. */
  loop(
    name: string,
    body: WorkflowGraph<State> | WorkflowGraph,
    fields: NodeFields & { until?: Condition<State>; maxIterations?: number } = {},
  ): this {
    const { until, maxIterations = 10 } = fields;
    const setup: Setup = async (site) =>
      (await code()).loop(site, body.definition(), until as Condition, maxIterations);
    return this.#add(name, "loop", fields, setup);
  }

  /** When `from` succeeds, all of `to` run. */
  edge(from: string, to: string | string[]): this {
    this.#get(from).success.push(...[to].flat());
    return this;
  }

  /** When `from` fails, all of `to` run. Without this, its failure fails the run. */
  onFailure(from: string, to: string | string[]): this {
    this.#get(from).failure.push(...[to].flat());
    return this;
  }

  /** @internal The same object while no node is added, so that a graph may hold itself. */
  definition(): GraphDefinition {
    if (this.#nodes.size === 0)
      throw new ThreadbusError("invalid_input", `The graph "${this.name}" has no nodes. Add one.`);
    this.#definition ??= { name: this.name, nodes: [...this.#nodes.values()] };
    return this.#definition;
  }

  #add(name: string, type: string, fields: NodeFields, setup?: Setup): this {
    if (this.#nodes.has(name)) {
      throw new ThreadbusError("invalid_input", `The graph "${this.name}" has two nodes named "${name}". Rename one.`);
    }
    const { inputs = [], output = [], prompt = "", description = "", options = {} } = fields;
    const node = { ...blankNode(name), type, inputs, outputs: [output].flat(), prompt, description, options };
    if (setup) CODED.set(node, setup);
    this.#nodes.set(name, node);
    this.#definition = undefined;
    return this;
  }

  #get(name: string): NodeDefinition {
    const node = this.#nodes.get(name);
    if (node) return node;
    throw new ThreadbusError(
      "invalid_input",
      `The graph "${this.name}" has no node "${name}". Add it before its edges.`,
    );
  }
}
