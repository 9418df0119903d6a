import type { Agent } from "@threadbus/bus";

/** The answer of `/healthz` and `/readyz`. */
export interface Verdict {
  ok: boolean;
  /** The status of each, by its JID. */
  agents: Record<string, string>;
}

/** Judges whether a process needs a restart, and whether it is ready for work. */
export class Probes {
  readonly #agents: Agent[];
  /** An agent that is yet to start has the status `stopped` too, and a slow start must not get its process killed. */
  readonly #unstarted: Set<Agent>;
  readonly #stops: (() => void)[];

  constructor(agents: Agent[]) {
    this.#agents = agents;
    this.#unstarted = new Set(agents.filter(({ status }) => status === "stopped"));
    this.#stops = [...this.#unstarted].map((agent) => agent.on("status", () => this.#unstarted.delete(agent)));
  }

  /** An agent that is reconnecting mends itself. */
  get health(): Verdict {
    return this.#verdict((agent) => agent.status !== "stopped" || this.#unstarted.has(agent));
  }

  get readiness(): Verdict {
    return this.#verdict(({ status }) => status === "online");
  }

  stop(): void {
    for (const stop of this.#stops) stop();
  }

  #verdict(holds: (agent: Agent) => boolean): Verdict {
    const agents = this.#agents;
    return { ok: agents.every(holds), agents: Object.fromEntries(agents.map(({ jid, status }) => [jid, status])) };
  }
}
