import { codeOf, isRecord, type Json, ThreadbusError } from "@threadbus/core";
import type { Ending, Outcome, Plan, Setup, Site } from "../engine/node.ts";
import { field } from "../engine/values.ts";
import type { Mapping } from "../format/definition.ts";
import { Flaw } from "../format/diagnostics.ts";
import { badOption, Settings } from "../settings.ts";

const FILE = /\.(csv|json)$/i;

export const subgraph: Setup = async (site) => {
  const settings = new Settings(site.options);
  const key = settings.text("workflow_field");
  const fixed = key ? undefined : await chosen(site, settings);
  return {
    safety: "composite",
    async run({ inputs, initial, nest, run }) {
      const reference = field(initial, key ?? "");
      if (!fixed && (typeof reference !== "string" || !reference)) {
        throw new ThreadbusError(
          "invalid_input",
          `The initial state has no ${key}, which names the graph to run. Give it.`,
        );
      }
      const plan = fixed ?? (await site.late(...parts(reference as string), run));
      return childOutcome(await nest(plan, inputs), site.outputs);
    },
  };
};

/** Reads `Graph`, `::Graph`, `file.csv` and `file.csv::Graph`. */
function parts(reference: string): [graph: string | undefined, path: string | undefined] {
  const [first = "", second] = reference.split("::").map((part) => part.trim());
  if (second !== undefined) return [second || undefined, first || undefined];
  return FILE.test(first) ? [undefined, first] : [first, undefined];
}

async function chosen(site: Site, settings: Settings): Promise<Plan> {
  const { prompt, context } = site.node;
  const reference = settings.text("workflow");
  if (reference) return site.child(...parts(reference));
  const name = settings.text("subgraph_name") ?? (prompt || undefined);
  const path = settings.text("csv_path") ?? (FILE.test(context) && !context.includes(":") ? context : undefined);
  if (!name && !path) throw badOption("A graph node must name its graph. Write {workflow=::Name} in its Context.");
  if (!path) return site.child(...parts(name as string));
  return site.child(name, path).catch((error: unknown) => {
    if (!name || !(error instanceof Flaw) || error.finding.code !== "FileNotFound") throw error;
    return site.child(name).catch((second: unknown) => Promise.reject(codeOf(second) ? error : second));
  });
}

/** What a child graph's end means to the node that ran it. */
export function childOutcome(
  { state, success, error }: Pick<Ending, "state" | "success" | "error">,
  outputs: Mapping[],
): Outcome {
  const [first] = outputs;
  if (!success) {
    const value = { error: error?.message, last_action_success: false };
    return { updates: first && { [first.to]: value }, error: error && { message: error.message, code: error.code } };
  }
  const whole = { ...state };
  const picks = outputs.map(({ from, to }): [string, Json] => {
    const picked = field(whole, from);
    return [to, picked !== undefined ? picked : outputs.length === 1 && from === to ? whole : null];
  });
  const result = picks.length === 1 ? picks[0]?.[1] : whole;
  const flag = isRecord(result) ? (result.graph_success ?? result.last_action_success) : undefined;
  return { updates: Object.fromEntries(picks.filter(([, value]) => value !== null)), ok: flag !== false };
}
