// Turns definitions into plans: finds each node's type, prompts, functions and child graphs, and notes what is wrong.
import { dirname } from "node:path";
import { deriveId, type JsonObject, messageOf, readTextFile, ThreadbusError } from "@threadbus/core";
import { Joins } from "./engine/joins.ts";
import type { Action, Plan, PlannedNode, RunScope, Site } from "./engine/node.ts";
import { Secrets, variablesIn } from "./engine/secrets.ts";
import { placeholdersOf } from "./engine/values.ts";
import { checkFlow, targetsOf } from "./flow.ts";
import { checkGraph, routesOf } from "./format/check.ts";
import type { Column } from "./format/columns.ts";
import { functionName, type GraphDefinition, mappingOf, type NodeDefinition } from "./format/definition.ts";
import { describeDiagnostic, Findings, Flaw, quoted } from "./format/diagnostics.ts";
import { parseGraphs } from "./format/parse.ts";
import type { Host } from "./host.ts";
import { findType } from "./nodes/catalogue.ts";
import { findIn } from "./roots.ts";
import { OWN_SERVICES } from "./services.ts";
import { Settings } from "./settings.ts";

export const MAX_WORKFLOW_BYTES = 16 * 2 ** 20;
const UNLINKED: Action = { safety: "pure", run: () => ({}) };

/** One file, or the graph that a program built. */
export interface Source {
  name: string;
  folder: string;
  graphs: GraphDefinition[];
  findings: Findings;
}

export class Linker {
  readonly host: Host;
  readonly sources: Source[] = [];
  readonly plans = new Map<GraphDefinition, Plan>();
  /** The environment variables that options name, and for each service a node that needs it. */
  readonly variables = new Set<string>();
  readonly services = new Map<string, string>();
  readonly #secrets: Secrets;

  constructor(host: Host) {
    this.host = host;
    this.#secrets = new Secrets(host.options.env ?? process.env);
  }

  async read(path: string): Promise<Source> {
    const known = this.sources.find(({ name }) => name === path);
    if (known) return known;
    const text = await readTextFile(path, { maxBytes: MAX_WORKFLOW_BYTES, encoding: this.host.options.encoding });
    return this.add(path, text, dirname(path));
  }

  add(name: string, content: string | GraphDefinition, folder: string): Source {
    const findings = new Findings(this.host.options.strict);
    const graphs = typeof content === "string" ? parseGraphs(content, findings) : [content];
    const source = { name, folder, graphs, findings };
    this.sources.push(source);
    this.host.files.add(name);
    return source;
  }

  /** The graph of that name, or the first. Nothing if the file could not be read, which is on record already. */
  pick({ graphs, name: file }: Source, name: string | undefined): GraphDefinition | undefined {
    const graph = name === undefined ? graphs[0] : graphs.find((each) => each.name === name);
    if (graph || name === undefined || graphs.length === 0) return graph;
    const names = graphs.map((each) => each.name);
    const message = `${file} has no graph ${quoted(name)}. Its graphs are: ${names.slice(0, 20).join(", ")}.`;
    throw new Flaw("GraphNotFound", "Context", message, [name, names]);
  }

  /** Throws the first thing that stops the planned graphs from running. */
  assertRunnable(): void {
    const lines = this.sources.flatMap((source) => {
      const unused = new Set(source.graphs.filter((graph) => !this.plans.has(graph)).map(({ name }) => name));
      return source.findings.list
        .filter((finding) => source.findings.stopsRun(finding) && !unused.has(finding.graph ?? ""))
        .map((finding) => describeDiagnostic(finding, source.name));
    });
    if (lines.length === 0) return;
    const more = lines.length > 1 ? ` \`threadbus workflow validate\` lists ${lines.length - 1} more.` : "";
    throw new ThreadbusError("invalid_input", lines[0] + more);
  }

  /** Throws if a node needs a service that is not among these. */
  assertServed(services: Record<string, unknown>): void {
    for (const [service, node] of this.services) {
      if (services[service] !== undefined || OWN_SERVICES.some((own) => own === service)) continue;
      const remedy = service === "agents" ? "Run the workflow in a WorkflowAgent" : "Supply it in `services`";
      throw new ThreadbusError(
        "missing_dependency",
        `The node ${quoted(node)} needs the service "${service}". ${remedy}.`,
      );
    }
  }

  async plan(graph: GraphDefinition, source: Source): Promise<Plan> {
    const known = this.plans.get(graph);
    if (known) return known;
    const positions = new Map(graph.nodes.map(({ name }, position) => [name, position]));
    const nodes: PlannedNode[] = [];
    const successors = (position: number): number[] =>
      targetsOf(nodes[position] as PlannedNode).flatMap((target) => positions.get(target) ?? []);
    let joins: Joins | undefined;
    const shape = graph.nodes.map(({ name, type, edge, success, failure }) => [name, type, edge, success, failure]);
    const plan: Plan = {
      name: graph.name,
      nodes,
      positions,
      joins: () => (joins ??= new Joins([...nodes.keys()], successors)),
      fingerprint: deriveId(JSON.stringify(shape)),
    };
    // Noted first, since a graph may call itself.
    this.plans.set(graph, plan);
    checkGraph(graph, source.findings);
    for (const node of graph.nodes) nodes.push(await this.#node(node, graph, source));
    checkFlow(plan, successors, source.findings);
    return plan;
  }

  async #node(node: NodeDefinition, graph: GraphDefinition, source: Source): Promise<PlannedNode> {
    const note = (error: unknown, fallback: Column = "Context"): undefined => {
      if (!(error instanceof ThreadbusError)) throw error;
      const { code = "InvalidOption", column = fallback, miss } = error instanceof Flaw ? error.finding : {};
      const place = { line: node.line, column, graph: graph.name, node: node.name };
      source.findings.add(code, place, this.#secrets.redact(messageOf(error)), miss);
    };
    const variables = variablesIn(node.options);
    for (const name of variables) this.variables.add(name);
    this.#secrets.watch(variables);
    const options: JsonObject = node.context ? { context: node.context, ...node.options } : node.options;
    const planned: PlannedNode = {
      definition: node,
      action: UNLINKED,
      options,
      usesEnv: variables.length > 0,
      inputs: [],
      outputs: [],
      validation: "warn",
    };
    await this.#setUp(planned, graph, source, note).catch((error: unknown) => {
      // A file is often validated where its secrets are not.
      const unset = variablesIn(node.options, true).find((name) => !this.#secrets.isSet(name));
      const isOfOptions =
        error instanceof Flaw ? error.finding.code === "InvalidOption" : error instanceof ThreadbusError;
      const cause = `The variable ${unset} is not set. ${messageOf(error)}`;
      note(unset && isOfOptions ? new Flaw("VariableNotSet", "Context", cause) : error);
    });
    for (const [column, targets] of routesOf(node)) {
      const name = targets.map(functionName).find(Boolean);
      const route = name && (await this.host.function(name, column).catch((error: unknown) => note(error, column)));
      const success = column === "Failure_Next" ? [...node.edge, ...node.success] : node.success;
      if (route) planned.route ??= (state) => route(state, argumentOf(success), argumentOf(node.failure));
    }
    return planned;
  }

  async #setUp(
    planned: PlannedNode,
    graph: GraphDefinition,
    source: Source,
    warn: (flaw: Flaw) => void,
  ): Promise<void> {
    const { host } = this;
    const node = planned.definition;
    const options = planned.usesEnv ? { ...planned.options, ...this.#secrets.expand(node.options) } : planned.options;
    const settings = new Settings(options);
    const fields = settings.list("input_fields") ?? node.inputs;
    const mapper = fields.length === 1 ? functionName(fields[0] as string) : undefined;
    if (mapper) planned.mapInputs = await host.function(mapper, "Input_Fields");
    else planned.inputs = fields.map(mappingOf);
    planned.outputs = (settings.list("output_field") ?? node.outputs).map(mappingOf);
    planned.validation = settings.oneOf("output_validation", ["ignore", "warn", "error"]) ?? "warn";

    const { inputs, outputs } = planned;
    const { positions } = this.plans.get(graph) as Plan;
    const templates: string[] = [];
    const site: Site = {
      ...{ node, graph, positions, options, inputs, outputs, host, file: source.name, folder: source.folder, warn },
      lacks: (name) => !mapper && !planned.inputs.some(({ to }) => to === name),
      template: async () => {
        templates[0] ??= await host.prompts.resolve(node.prompt);
        return templates[0];
      },
      child: (child, path) => this.#child(child, path, source),
      late: (child, path, run) => this.#late(child, path, source, run),
    };
    const action = await (await findType(site))(site);
    const idempotent = settings.flag("idempotent");
    if (idempotent !== undefined && action.safety !== "composite" && action.safety !== "pure") {
      action.safety = idempotent ? "idempotent" : "effect";
    }
    if (action.expectedParams && inputs.every(({ from, to }) => from === to)) {
      planned.inputs = inputs.map(({ from }, at) => ({ from, to: action.expectedParams?.[at] ?? from }));
    }
    planned.action = action;
    for (const service of action.services ?? []) this.services.set(service, node.name);
    const names = planned.inputs.map(({ to }) => to);
    for (const name of new Set(templates.flatMap(placeholdersOf).filter(site.lacks))) {
      const message = `{${name}} stays as it is, because it is not among the Input_Fields.`;
      warn(new Flaw("UnknownPlaceholder", "Prompt", message, [name, names]));
    }
  }

  /** A linker of its own keeps one run's choice, and its faults, from all other runs. */
  async #late(child: string | undefined, path: string | undefined, parent: Source, run: RunScope): Promise<Plan> {
    const linker = new Linker(this.host);
    const source = { ...parent, findings: new Findings(this.host.options.strict) };
    linker.sources.push(source);
    const plan = await linker.#child(child, path, source);
    linker.assertRunnable();
    linker.assertServed(run.services);
    run.secrets.watch(linker.variables);
    return plan;
  }

  async #child(child: string | undefined | GraphDefinition, path: string | undefined, parent: Source): Promise<Plan> {
    if (typeof child === "object") return this.plan(child, parent);
    let source = parent;
    if (path) {
      const found = await findIn(this.host.rootsFrom(parent.folder), path, `${path}.csv`);
      if (!found)
        throw new Flaw("FileNotFound", "Context", `There is no workflow file ${quoted(path)}. Check the path.`);
      source = await this.read(found);
    }
    const graph = this.pick(source, child);
    if (!graph) throw new Flaw("GraphNotFound", "Context", `${source.name} holds no graph. Validate that file.`);
    return this.plan(graph, source);
  }
}

/** A routing function gets each cell as a name, a list of names or nothing. */
function argumentOf(cell: string[]): string | string[] | undefined {
  const targets = cell.filter((target) => !functionName(target));
  return targets.length > 1 ? targets : targets[0];
}
