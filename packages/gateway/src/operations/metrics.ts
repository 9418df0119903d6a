import type { Agent, Span } from "@threadbus/bus";
import { Counter, Gauge, Histogram, Registry } from "prom-client";

const SECONDS = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 1800];
/** Models invent tool names, and peers invent error codes. Each new value of a label would be a series for good. */
const MAX_LABEL_VALUES = 200;

/** Counts the spans of some agents as they end. No label holds a user's JID. */
export class Metrics {
  readonly #registry = new Registry();
  readonly #values = { outcome: new Set(["ok"]), tool: new Set<string>(), model: new Set<string>() };
  readonly #stops: (() => void)[];

  constructor(agents: Agent[]) {
    const registers = [this.#registry];
    const histogram = (name: string, help: string, ...more: string[]): Histogram =>
      new Histogram({
        name: `threadbus_${name}_duration_seconds`,
        help,
        labelNames: ["agent", "outcome", ...more],
        buckets: SECONDS,
        registers,
      });
    const durations: Record<Span["kind"], Histogram> = {
      turn: histogram("turn", "Turns that have ended."),
      request: histogram("request", "Requests that turns have made of other agents."),
      question: histogram("question", "Questions that turns have put to people."),
      tool: histogram("tool", "Tool calls.", "tool"),
      model: histogram("model", "Model calls.", "model"),
    };
    this.#stops = agents.map(({ activity }) =>
      activity.observe(({ agent, kind, name, outcome = "ok", start, end = start }) => {
        const labels = {
          agent,
          outcome: bounded(this.#values.outcome, outcome),
          ...((kind === "tool" || kind === "model") && { [kind]: bounded(this.#values[kind], name) }),
        };
        durations[kind].observe(labels, (end - start) / 1000);
      }),
    );
    new Gauge({
      name: "threadbus_online",
      help: "1 while the agent is signed in.",
      labelNames: ["agent"],
      registers,
      collect() {
        for (const { jid, status } of agents) this.set({ agent: jid }, Number(status === "online"));
      },
    });
    new Gauge({
      name: "threadbus_open_turns",
      help: "Turns that are running, waiting for a person or an agent, or queued.",
      labelNames: ["agent", "state"],
      registers,
      collect() {
        for (const { jid, load } of agents)
          for (const [state, count] of Object.entries(load)) this.set({ agent: jid, state }, count);
      },
    });
    new Counter({
      name: "threadbus_tokens_total",
      help: "Tokens, as the models report them.",
      labelNames: ["agent", "direction"],
      registers,
      collect() {
        this.reset();
        for (const { jid, activity } of agents) {
          for (const [direction, count] of Object.entries(activity.tokens)) this.inc({ agent: jid, direction }, count);
        }
      },
    });
  }

  get contentType(): string {
    return this.#registry.contentType;
  }

  text(): Promise<string> {
    return this.#registry.metrics();
  }

  stop(): void {
    for (const stop of this.#stops) stop();
  }
}

function bounded(seen: Set<string>, value: string): string {
  if (seen.size < MAX_LABEL_VALUES && value.length <= 100) seen.add(value);
  return seen.has(value) ? value : "other";
}
