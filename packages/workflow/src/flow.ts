// What can be said of a graph's flow once its nodes are planned, since some types choose their own targets.
import type { Plan, PlannedNode } from "./engine/node.ts";
import { functionName, isEnd } from "./format/definition.ts";
import { type Findings, quoted } from "./format/diagnostics.ts";

/** Where a node may lead, as far as is known before it runs. */
export function targetsOf({ definition: { edge, success, failure }, action }: PlannedNode): string[] {
  return [...(action.targets ?? [...edge, ...success]), ...failure];
}

export function checkFlow(plan: Plan, successors: (position: number) => number[], findings: Findings): void {
  const reached = new Set([0]);
  for (const position of reached) for (const next of successors(position)) reached.add(next);
  const live = plan.nodes.filter((_, position) => reached.has(position));
  // A function may lead anywhere.
  if (live.some((node) => targetsOf(node).some(functionName))) return;
  const at = ({ definition }: PlannedNode) => ({
    line: definition.line,
    column: "Node" as const,
    graph: plan.name,
    node: definition.name,
  });
  for (const node of plan.nodes.filter((_, position) => !reached.has(position))) {
    findings.add("UnreachableNode", at(node), `No route from the first row leads to ${quoted(node.definition.name)}.`);
  }
  const mayEnd = (node: PlannedNode): boolean =>
    targetsOf(node).length === node.definition.failure.length ||
    targetsOf(node).some((target) => !plan.positions.has(target) || isEnd(target));
  if (live[0] && !live.some(mayEnd)) {
    findings.add(
      "NoTerminalNode",
      at(live[0]),
      `Every node of ${quoted(plan.name)} has a next one, so only the step limit ends it.`,
    );
  }
}
