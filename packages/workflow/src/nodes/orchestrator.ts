import { isRecord, type JsonObject } from "@threadbus/core";
import type { Setup } from "../engine/node.ts";
import { field, spell } from "../engine/values.ts";
import { isEnd, loose, type NodeDefinition } from "../format/definition.ts";
import { Flaw, quoted } from "../format/diagnostics.ts";
import { Settings } from "../settings.ts";
import { CANDIDATE_FIELDS, type Candidate, choose, strategyOf, textIn } from "./matching.ts";

/** Sends the run to the node that fits its input best. */
export const orchestrator: Setup = ({ node, graph, positions, options, host }) => {
  const settings = new Settings(options);
  const listed = settings.list("nodes")?.filter((name) => name.toLowerCase() !== "all") ?? [];
  const type = settings.text("nodeType", "node_type");
  const defaultTarget = settings.text("default_target");
  const missing = [...listed, defaultTarget].find((name) => name && !positions.has(name) && !isEnd(name));
  if (missing) {
    const message = `The graph ${quoted(graph.name)} has no node ${quoted(missing)}. Add it, or correct the name.`;
    throw new Flaw("NodeNotFoundError", "Context", message, [missing, positions.keys()]);
  }
  const rows = [...new Set(listed)].flatMap((name) => positions.get(name) ?? []).sort((a, b) => a - b);
  const fitting =
    listed.length > 0
      ? rows.flatMap((position) => graph.nodes[position] ?? [])
      : graph.nodes.filter((other) => !type || loose(other.type) === loose(type));
  const own = fitting.filter((other) => other !== node).map(candidateOf);
  const fallback = defaultTarget ? [defaultTarget] : [...node.edge, ...node.success];

  return {
    safety: strategyOf(options) === "algorithm" ? "pure" : "idempotent",
    targets: [...own.map(({ name }) => name), ...fallback],
    async run(call) {
      const candidates = supplied(call.inputs, own) ?? own;
      const chosen = await choose(textIn(call.inputs), candidates, host, call).catch((error: unknown) => {
        if (node.failure.length > 0 || !defaultTarget || call.run.signal.aborted) throw error;
        host.logger.warn({ node: node.name }, "The model could not choose, so the default target is taken");
        return defaultTarget;
      });
      const next = chosen ? [chosen] : fallback.length > 0 ? fallback : candidates.slice(0, 1).map(({ name }) => name);
      return { value: next.join("|") || null, next };
    },
  };
};

function candidateOf({ name, type, description, prompt, context, options }: NodeDefinition): Candidate {
  const isProse = Object.keys(options).length === 0;
  return { name, type, description, prompt, context: isProse ? { description: context } : options };
}

/** An input may describe the candidates. It can narrow the row's choice, but not widen it. */
function supplied(inputs: JsonObject, own: Candidate[]): Candidate[] | undefined {
  for (const given of [...CANDIDATE_FIELDS.map((name) => field(inputs, name)), ...Object.values(inputs)]) {
    const described = own.flatMap((candidate) => {
      const entry = field(given, candidate.name);
      if (!isRecord(entry)) return [];
      const context = { intent: entry.intent, purpose: entry.name, ...(isRecord(entry.context) && entry.context) };
      return { ...candidate, description: spell(entry.description ?? ""), prompt: spell(entry.prompt ?? ""), context };
    });
    if (described.length > 0) return described;
  }
  return undefined;
}
