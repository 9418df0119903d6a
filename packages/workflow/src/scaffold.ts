// Starting points in TypeScript for the types and functions that a workflow names and nobody supplies.
import { join } from "node:path";
import { ThreadbusError } from "@threadbus/core";
import type { PlannedNode } from "./engine/node.ts";
import { routesOf } from "./format/check.ts";
import type { Column } from "./format/columns.ts";
import { functionName, loose } from "./format/definition.ts";
import { nearest, quoted } from "./format/diagnostics.ts";
import type { Inspection } from "./loading.ts";
import { isBuiltIn, typeName } from "./nodes/catalogue.ts";
import { OWN_SERVICES } from "./services.ts";
import { Settings } from "./settings.ts";

export interface ScaffoldFile {
  path: string;
  text: string;
}

interface Use {
  name: string;
  column: Column;
  nodes: PlannedNode[];
}

const literal = (value: unknown): string => JSON.stringify(value).replaceAll('","', '", "');
const key = (name: string): string =>
  /^[A-Za-z_]\w*$/.test(name) && name !== "__proto__" ? name : `[${literal(name)}]`;
const comment = (text: string): string => text.replace(/\s+/g, " ").replaceAll("*/", "* /").slice(0, 200);
const unique = (names: string[]): string[] => [...new Set(names)];

function stemOf(name: string): string {
  const stem = name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|[\s-]+/gu, "_").toLowerCase();
  if (/^[\p{L}\d_]{1,100}$/u.test(stem)) return stem;
  throw new ThreadbusError("invalid_input", `${quoted(name)} cannot name a module. Use letters, digits and "_".`);
}

/** One file for each custom type and function that the host does not register in code. */
export function scaffold({ linker: { host, plans } }: Inspection): ScaffoldFile[] {
  const uses = new Map<string, Use>();
  const note = (name: string | undefined, column: Column, node: PlannedNode, isType = false): void => {
    if (!name || (!isType && Object.hasOwn(host.options.functions ?? {}, name))) return;
    const stem = stemOf(name);
    const path = isType
      ? join(host.nodesDir, `${stem.replace(/_?agent$/, "")}_agent.ts`)
      : join(host.functionsDir, `${stem}.ts`);
    const use = uses.get(path) ?? { name, column, nodes: [] };
    uses.set(path, use);
    use.nodes.push(node);
  };
  for (const node of [...plans.values()].flatMap(({ nodes }) => nodes)) {
    const { type, inputs } = node.definition;
    const whole = loose(typeName(type));
    const isKnown = [whole, whole.replace(/agent$/, "")].some((name) => isBuiltIn(name) || host.registeredType(name));
    if (functionName(type)) note(functionName(type), "AgentType", node);
    else if (!isKnown) note(typeName(type), "AgentType", node, true);
    note(functionName(inputs[0] ?? ""), "Input_Fields", node);
    for (const [column, targets] of routesOf(node.definition))
      for (const target of targets) note(functionName(target), column, node);
  }
  return Array.from(uses, ([path, use]) => {
    const isType = use.column === "AgentType" && !functionName(use.nodes[0]?.definition.type ?? "");
    return { path, text: (isType ? typeModule(use) : functionModule(use)).join("\n") };
  });
}

function header({ nodes }: Use): string {
  const rows = nodes.map(({ definition: { name, description } }) => (description ? `${name} (${description})` : name));
  return `/** Used by ${comment(rows.join(", "))}. */`;
}

function inputsType({ nodes }: Use): string[] {
  const lists = nodes.map(({ inputs }) => inputs.map(({ to }) => to));
  const fields = unique(lists.flat()).map(
    (name) => `  ${key(name)}${lists.every((list) => list.includes(name)) ? "" : "?"}: Json;`,
  );
  return fields.length > 0 ? ["type Inputs = {", ...fields, "};"] : ["type Inputs = Record<string, Json>;"];
}

function result({ nodes }: Use): string {
  const fields = unique(nodes.flatMap(({ outputs }) => (outputs.length > 1 ? outputs.map(({ from }) => from) : [])));
  return fields.length > 0 ? `{ ${fields.map((name) => `${key(name)}: inputs`).join(", ")} }` : "inputs";
}

function typeModule(use: Use): string[] {
  const services = unique(use.nodes.flatMap(({ options }) => new Settings(options).list("services") ?? []));
  const unknown = services.find((name) => !OWN_SERVICES.some((own) => own === name));
  if (unknown) {
    const hint = nearest(unknown, OWN_SERVICES);
    const remedy = hint
      ? `Did you mean "${hint}"?`
      : `Use ${OWN_SERVICES.join(", ")}, and declare your own in the module.`;
    throw new ThreadbusError(
      "invalid_input",
      `The type ${use.name} asks for the unknown service ${quoted(unknown)}. ${remedy}`,
    );
  }
  return [
    'import type { Json, NodeType, WorkflowServices } from "threadbus";',
    "",
    ...inputsType(use),
    "",
    `type Services = Pick<WorkflowServices, ${services.map(literal).join(" | ") || "never"}>;`,
    "",
    header(use),
    "const node: NodeType<Services, Inputs> = {",
    `  services: ${literal(services)},`,
    `  async run({ inputs${services.length > 0 ? ", services" : ""} }) {`,
    "    // Do the work here. What you return goes to the Output_Field; throw to take Failure_Next.",
    `    return ${result(use)};`,
    "  },",
    "};",
    "",
    "export default node;",
    "",
  ];
}

function functionModule(use: Use): string[] {
  const start = ['import type { Json } from "threadbus";', ""];
  const body = (parameters: string, returns: string, ...lines: string[]): string[] => [
    header(use),
    `export default function (${parameters}): ${returns} {`,
    ...lines.map((line) => `  ${line}`),
    "}",
    "",
  ];
  if (use.column === "AgentType")
    return [...start, ...inputsType(use), "", ...body("inputs: Inputs", "unknown", `return ${result(use)};`)];
  const state = "state: Record<string, Json>";
  if (use.column === "Input_Fields")
    return [...start, ...body(state, "Record<string, Json>", "// Return the node's inputs.", "return state;")];
  const hint = "// Return the next node, a list of nodes, or nothing to end the branch.";
  return [
    ...start,
    "type Targets = string | string[] | undefined;",
    "",
    ...body(
      `${state}, onSuccess: Targets, onFailure: Targets`,
      "Targets",
      hint,
      "return state.last_action_success ? onSuccess : onFailure;",
    ),
  ];
}
