import type { Agent } from "@threadbus/bus";
import { codeOf, messageOf } from "@threadbus/core";
import type { Member, Peer, Span } from "../protocol.ts";

/** One agent that hangs must not hold up the view of the others. */
const REPORT_MS = 5000;

/** The console's agents, as one person sees them over the bus. Each agent decides what that person may see. */
export class Team {
  readonly #agent: Agent;
  readonly #jids: string[];
  readonly #descriptions = new Map<string, string>();

  constructor(agent: Agent, jids: string[], onChange: () => void) {
    this.#agent = agent;
    this.#jids = jids;
    agent.presence.on("unavailable", ({ jid }) => jids.includes(jid) && onChange());
    agent.presence.on("available", async ({ jid, from }) => {
      if (!jids.includes(jid)) return;
      onChange();
      // Other software need not answer service discovery.
      const profile = await agent.describe(from).catch(() => undefined);
      if (!profile) return;
      this.#descriptions.set(jid, profile.description);
      onChange();
    });
  }

  get peers(): Peer[] {
    return this.#jids.map((jid) => {
      const { resources, subscription } = this.#agent.presence.contact(jid);
      const absent = subscription === "to" || subscription === "both" ? "offline" : "unknown";
      const presence = Object.keys(resources).length > 0 ? "online" : absent;
      return { jid, presence, description: this.#descriptions.get(jid) ?? "" };
    });
  }

  watch(): void {
    for (const jid of this.#jids) this.#agent.presence.watch(jid);
  }

  members(trace?: string): Promise<Member[]> {
    return Promise.all(
      this.#jids.map((jid) =>
        this.#agent.getReport(jid, { trace, signal: AbortSignal.timeout(REPORT_MS) }).then(
          (report) => ({ jid, report }),
          (error: unknown) => ({ jid, code: codeOf(error), problem: messageOf(error) }),
        ),
      ),
    );
  }

  /** What all the agents did for one request. */
  async timeline(trace: string): Promise<Span[]> {
    return (await this.members(trace)).flatMap((member) => ("report" in member ? member.report.spans : []));
  }
}
