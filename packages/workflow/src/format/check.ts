// What can be said of a graph from its rows alone.
import type { Column } from "./columns.ts";
import { functionName, type GraphDefinition, isEnd, mappingOf, type NodeDefinition } from "./definition.ts";
import { type Findings, quoted } from "./diagnostics.ts";

const FIELD_NAME = /^[\p{L}\p{M}\d_-]+$/u;

export function routesOf({ edge, success, failure }: NodeDefinition): [Column, string[]][] {
  return [
    ["Edge", edge],
    ["Success_Next", success],
    ["Failure_Next", failure],
  ];
}

/** Reads `add` and `add("what it does")`. */
export function toolEntry(entry: string): { name: string; description: string | undefined } {
  const [, name = entry, description] = /^([\w-]+)\s*\(\s*["'“‘](.*)["'”’]\s*\)$/s.exec(entry) ?? [];
  return { name, description };
}

export function checkGraph(graph: GraphDefinition, findings: Findings): void {
  const names = new Set(graph.nodes.map(({ name }) => name));
  for (const node of graph.nodes) {
    const at = (column: Column) => ({ line: node.line, column, graph: graph.name, node: node.name });
    if (node.edge.length > 0 && node.success.length > 0) {
      const message = `${quoted(node.name)} has both an Edge and a Success_Next. Empty one of them.`;
      findings.add("InvalidEdgeDefinitionError", at("Edge"), message);
    }
    for (const [column, targets] of routesOf(node)) {
      for (const target of targets) {
        if (names.has(target) || isEnd(target) || functionName(target)) continue;
        const missing = `The graph ${quoted(graph.name)} has no node ${quoted(target)}`;
        if (column === "Failure_Next") {
          findings.add("UndefinedFailureTarget", at(column), `${missing}, so a failure fails the run.`, [
            target,
            names,
          ]);
        } else {
          findings.add("NodeNotFoundError", at(column), `${missing}. ${remedyFor(target)}`, [target, names]);
        }
      }
    }
    const lists: [Column, string[]][] = [
      ["Input_Fields", node.inputs],
      ["Output_Field", node.outputs],
      ["Available_Tools", node.tools.map((entry) => toolEntry(entry).name)],
    ];
    for (const [column, fields] of lists) {
      for (const field of fields) {
        if (Object.values(mappingOf(field)).every((name) => FIELD_NAME.test(name))) continue;
        findings.add("InvalidName", at(column), `${quoted(field)} is not a name. Use letters, digits, "_" and "-".`);
      }
    }
  }
}

function remedyFor(target: string): string {
  if (/^([-–—]|n\/?a|none|null)$/i.test(target)) return "Leave the cell empty where there is no route.";
  return /[,;]/.test(target) ? "Separate targets with |." : "Add it, or correct the name.";
}
