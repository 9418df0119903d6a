// The nodes that only a graph built in code has.
import { isRecord, type JsonObject, positive, ThreadbusError } from "@threadbus/core";
import { type Action, BOOKKEEPING, type Call, type Outcome, type Site, type State } from "../engine/node.ts";
import { copy } from "../engine/values.ts";
import type { GraphDefinition } from "../format/definition.ts";
import type { Condition } from "../graph.ts";
import type { NodeType } from "../options.ts";
import { customNode } from "./custom.ts";
import { childOutcome } from "./subgraph.ts";

export async function functionNode(site: Site, type: NodeType<Record<string, unknown>>): Promise<Action> {
  const action = await customNode(site, type);
  if (site.outputs.length > 0) return { ...action, readsAll: true };
  const run = async (call: Call): Promise<Outcome> => {
    const outcome = await action.run(call);
    return isRecord(outcome.value) ? { updates: outcome.value } : outcome;
  };
  return { ...action, readsAll: true, run };
}

export function switchNode(site: Site, cases: Record<string, Condition>, otherwise: string | undefined): Action {
  return {
    safety: Object.values(cases).some((condition) => typeof condition === "string") ? "idempotent" : "pure",
    readsAll: true,
    targets: site.node.success,
    async run(call) {
      const verdicts = await Promise.all(
        Object.values(cases).map((condition) => holds(condition, call.inputs, site, call)),
      );
      const next = Object.keys(cases).filter((_, at) => verdicts[at]);
      return { next: next.length === 0 && otherwise ? [otherwise] : next };
    },
  };
}

export async function nested(site: Site, graph: GraphDefinition): Promise<Action> {
  const plan = await site.child(graph);
  return {
    safety: "composite",
    readsAll: true,
    async run(call) {
      const ending = await call.nest(plan, withoutBookkeeping(call.inputs));
      if (!ending.success || site.outputs.length > 0) return childOutcome(ending, site.outputs);
      return { updates: changes(call.inputs, ending.state), value: ending.output };
    },
  };
}

export async function loop(
  site: Site,
  body: GraphDefinition,
  until: Condition | undefined,
  maxIterations: number,
): Promise<Action> {
  positive("maxIterations", maxIterations);
  const plan = await site.child(body);
  return {
    safety: "composite",
    readsAll: true,
    async run(call) {
      let state = withoutBookkeeping(call.inputs);
      for (let pass = 1; pass <= maxIterations; pass++) {
        const judge = () => holds(until as Condition, copy(state), site, call);
        if (
          until &&
          (await call.run.step(`${call.id}#${pass}?`, typeof until === "string" ? "idempotent" : "pure", judge))
        )
          break;
        const ending = await call.nest(plan, { ...state, current_iteration: pass }, `#${pass}`);
        if (!ending.success) return childOutcome(ending, site.outputs);
        state = withoutBookkeeping(ending.state);
      }
      if (site.outputs.length === 0) return { updates: changes(call.inputs, state) };
      return childOutcome({ state, success: true, error: undefined }, site.outputs);
    },
  };
}

function withoutBookkeeping(state: State): State {
  return Object.fromEntries(Object.entries(state).filter(([key]) => !BOOKKEEPING.includes(key)));
}

/** Only what a child wrote goes back, so that it undoes nothing that a parallel node did. */
function changes(before: State, after: State): JsonObject {
  return Object.fromEntries(Object.entries(withoutBookkeeping(after)).filter(([key, value]) => value !== before[key]));
}

async function holds(condition: Condition, state: State, { host }: Site, { options, run }: Call): Promise<boolean> {
  if (typeof condition !== "string") return Boolean(await condition(state));
  const system = `Decide whether this holds for the data that follows: ${condition}\nAnswer with the one word yes or no.`;
  const reply = await host.models.ask(
    host.models.usual(options),
    JSON.stringify(withoutBookkeeping(state)),
    run.signal,
    system,
  );
  const word = /^\W*(yes|no)\b/i.exec(reply)?.[1];
  if (word) return word.toLowerCase() === "yes";
  throw new ThreadbusError("invalid_output", "The model answered neither yes nor no. Word the condition more plainly.");
}
