// From the text of a file to its graphs.
import { isRecord, parseJson, ThreadbusError } from "@threadbus/core";
import { parseContext } from "./context.ts";
import { blankNode, fieldsOf, type GraphDefinition, itemsOf, loose, type NodeDefinition } from "./definition.ts";
import { type Findings, type Place, quoted } from "./diagnostics.ts";
import { readSheet, type SheetRow } from "./sheet.ts";

const COMPILED_FORMAT = "threadbus-workflow/1";

/** Reads CSV, or the JSON that `compiledText` wrote. */
export function parseGraphs(text: string, findings: Findings): GraphDefinition[] {
  if (/^\s*\{\s*"/.test(text)) return compiledGraphs(text);
  const graphs = new Map<string, Map<string, NodeDefinition>>();
  const spellings = new Map<string, string>();
  const rows = readSheet(text, findings);
  const spelt = firstSpellings();
  for (const row of rows) {
    const { line } = row;
    const [graph, node] = [spelt(row.cells.GraphName ?? ""), spelt(row.cells.Node ?? "")];
    if (!graph || !node || [graph, node].includes("...")) {
      const column = graph && graph !== "..." ? "Node" : "GraphName";
      findings.add("MissingName", { line, column }, `The row has no ${column}, and is skipped. Fill it in.`);
      continue;
    }
    const alike = spellings.get(loose(graph));
    if (!alike) spellings.set(loose(graph), graph);
    else if (!graphs.has(graph)) {
      const message = `${quoted(graph)} starts a graph of its own, since names must match exactly.`;
      findings.add("SimilarGraphName", { line, column: "GraphName" }, message, [graph, [alike]]);
    }
    const nodes = graphs.get(graph) ?? new Map<string, NodeDefinition>();
    graphs.set(graph, nodes);
    const [first, place] = [nodes.get(node), { line, graph, node }];
    if (!first) nodes.set(node, nodeOf(node, row, place, findings, spelt));
    else {
      const message = `The node ${quoted(node)} is already on line ${first.line}, so this row is skipped. Rename one.`;
      findings.add("DuplicateNode", { ...place, column: "Node" }, message);
    }
  }
  if (rows.length > 0 && graphs.size === 0) {
    findings.add("EmptyFile", { line: rows[0]?.line }, "No row has both a GraphName and a Node. Fill them in.");
  }
  return Array.from(graphs, ([name, nodes]) => ({ name, nodes: [...nodes.values()] }));
}

type Spelling = (name: string) => string;

/** An accent may be a character of its own, which nobody can see. A name is read as the file first spells it. */
function firstSpellings(): Spelling {
  const first = new Map<string, string>();
  return (name) => {
    const key = name.normalize();
    if (!first.has(key)) first.set(key, name);
    return first.get(key) ?? name;
  };
}

function nodeOf(
  name: string,
  { line, cells }: SheetRow,
  place: Place,
  findings: Findings,
  spelt: Spelling,
): NodeDefinition {
  const context = cells.Context ?? "";
  const { options, problem, tooDeep } = parseContext(context);
  if (problem) {
    const message = `The cell is not read as options: ${problem}. Correct it.`;
    findings.add(tooDeep ? "TooLarge" : "InvalidJSONError", { ...place, column: "Context" }, message);
  }
  if (cells.Output_Validation) options.output_validation ??= cells.Output_Validation;
  return {
    name,
    type: cells.AgentType || "default",
    line,
    edge: itemsOf(cells.Edge ?? "").map(spelt),
    success: itemsOf(cells.Success_Next ?? "").map(spelt),
    failure: itemsOf(cells.Failure_Next ?? "").map(spelt),
    inputs: fieldsOf(cells.Input_Fields ?? ""),
    outputs: fieldsOf(cells.Output_Field ?? ""),
    prompt: cells.Prompt ?? "",
    description: cells.Description ?? "",
    context,
    options,
    toolSource: cells.Tool_Source ?? "",
    tools: toolsOf(cells.Available_Tools ?? ""),
  };
}

/** A pipe inside `add("a | b")` separates nothing. */
export function toolsOf(cell: string): string[] {
  return (cell.match(/(?:[^|\n"“]+|"[^"]*"|“[^“”]*”|["“])+/g) ?? []).map((item) => item.trim()).filter(Boolean);
}

export function compiledText(graphs: GraphDefinition[]): string {
  return JSON.stringify({ format: COMPILED_FORMAT, graphs }, null, 2);
}

function compiledGraphs(text: string): GraphDefinition[] {
  const isLike = (value: unknown, model: unknown): boolean => {
    if (Array.isArray(model)) return Array.isArray(value) && value.every((item) => typeof item === "string");
    return isRecord(model) ? isRecord(value) : typeof value === typeof model;
  };
  const fields = Object.entries(blankNode(""));
  const isNode = (node: unknown): boolean => isRecord(node) && fields.every(([key, model]) => isLike(node[key], model));
  const isGraph = (graph: unknown): boolean =>
    isRecord(graph) &&
    typeof graph.name === "string" &&
    Array.isArray(graph.nodes) &&
    graph.nodes.length > 0 &&
    graph.nodes.every(isNode);
  const file: unknown = parseJson(text);
  const graphs = isRecord(file) && file.format === COMPILED_FORMAT && Array.isArray(file.graphs) ? file.graphs : [];
  if (graphs.length > 0 && graphs.every(isGraph)) return graphs;
  const message = "This JSON is not a compiled workflow. Give the CSV file, or run `threadbus workflow compile` again.";
  throw new ThreadbusError("invalid_input", message);
}
