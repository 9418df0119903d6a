import type { Plan, PlannedNode } from "./engine/node.ts";
import { functionName, isEnd } from "./format/definition.ts";

/** A name stays text, whatever Mermaid would make of its characters. */
function label(text: string): string {
  return text.replace(/[^\p{L}\p{M}\d _.,:-]/gu, (char) => `#${char.codePointAt(0)};`);
}

/** The graphs as one Mermaid flowchart. */
export function mermaid(plans: Plan[]): string {
  const lines = plans.flatMap((plan, at) => {
    const body = graphLines(plan, `g${at}_`);
    return plans.length === 1
      ? body
      : [`subgraph g${at}["${label(plan.name)}"]`, ...body.map((line) => `  ${line}`), "end"];
  });
  return ["flowchart TD", ...lines.map((line) => `  ${line}`)].join("\n");
}

function graphLines({ nodes, positions }: Plan, prefix: string): string[] {
  const ids = new Map(positions);
  const shapes = nodes.map(({ definition: { name, type }, action }, at) => {
    const text = `"${label(name)}<br/>${label(type)}"`;
    return `${prefix}${at}${action.targets ? `{${text}}` : at === 0 ? `([${text}])` : `[${text}]`}`;
  });
  const idOf = (target: string): string => {
    if (!ids.has(target)) {
      const text = `"${label(isEnd(target) || functionName(target) ? target : `${target} (missing)`)}"`;
      shapes.push(`${prefix}${ids.size}${functionName(target) ? `{{${text}}}` : `((${text}))`}`);
      ids.set(target, ids.size);
    }
    return prefix + ids.get(target);
  };
  const arrows = nodes.flatMap((node, at) =>
    routesOf(node).flatMap(([arrow, targets]) =>
      [...new Set(targets)].map((target) => `${prefix}${at} ${arrow} ${idOf(target)}`),
    ),
  );
  return [...shapes, ...arrows];
}

function routesOf({ definition: { edge, success, failure }, action }: PlannedNode): [string, string[]][] {
  const onward: [string, string[]] = action.targets
    ? ["-.->", action.targets]
    : [failure.length > 0 ? "-->|success|" : "-->", [...edge, ...success]];
  return [onward, ["-.->|failure|", failure]];
}
