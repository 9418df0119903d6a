import type { Agent, Profile } from "@threadbus/bus";
import { abortable, atMost, codeOf, parseJid, ThreadbusError } from "@threadbus/core";

const PRESENCE_WAIT_MS = 500;
const PROFILE_WAIT_MS = 2000;

/** What a coordinator knows of a subagent. */
export interface Subagent extends Profile {
  jid: string;
  /** How the latest command to it stands. */
  status: "unknown" | "sent_command" | "responded" | "timeout";
  /** `unknown` until the subagent has agreed to share its presence. */
  presence: "online" | "offline" | "unknown";
}

/** Any other failure is the subagent's own answer. */
const STATUS_AFTER: Record<string, Subagent["status"]> = {
  timeout: "timeout",
  cancelled: "unknown",
  stopped: "unknown",
  no_such_agent: "unknown",
};

interface Member {
  status: Subagent["status"];
  profile: Profile;
  /** The resource that the profile came from. */
  describedBy?: string | undefined;
  /** Resolves when the profile has come, or is overdue. */
  described?: Promise<void>;
  commands: number;
}

/** A coordinator's subagents, with their status and what they say of themselves. */
export class Subagents {
  readonly #members = new Map<string, Member>();

  constructor(jids: string[]) {
    if (!Array.isArray(jids) || jids.length === 0) {
      throw new ThreadbusError("invalid_input", "A coordinator has no subagents. List their JIDs in `subagentIds`.");
    }
    for (const jid of jids) {
      this.#members.set(parseJid(jid).full, {
        status: "unknown",
        profile: { description: "", skills: [] },
        commands: 0,
      });
    }
  }

  get jids(): string[] {
    return [...this.#members.keys()];
  }

  /** Those that have come online since they were last asked are asked what they are for. */
  async list(agent: Agent, signal?: AbortSignal): Promise<Subagent[]> {
    const describe = async ([jid, member]: [string, Member]): Promise<Subagent> => {
      const from = await agent.presence.locate(parseJid(jid).bare, PRESENCE_WAIT_MS);
      if (from && from !== member.describedBy) {
        // An agent that does not describe itself can be used all the same, and a late profile serves later turns.
        const asking = agent.describe(from).then((profile) => Object.assign(member, { profile }));
        member.described = atMost(PROFILE_WAIT_MS, asking);
      }
      member.describedBy = from;
      await member.described;
      const { subscription } = agent.presence.contact(jid);
      const presence = from ? "online" : subscription === "to" || subscription === "both" ? "offline" : "unknown";
      return { jid, ...member.profile, status: member.status, presence };
    };
    return abortable(Promise.all([...this.#members].map(describe)), signal);
  }

  /** A subagent that comes back may have been changed meanwhile. */
  left(from: string): void {
    for (const member of this.#members.values()) if (member.describedBy === from) member.describedBy = undefined;
  }

  /** Runs a command to the subagent that a model has named, by its JID or by the name in it. */
  async command<T>(name: string, send: (jid: string) => Promise<T>): Promise<T> {
    const wanted = name.trim().toLowerCase();
    const found = [...this.#members].filter(([jid]) =>
      [jid.toLowerCase(), parseJid(jid).bare, parseJid(jid).local].includes(wanted),
    );
    if (!found[0] || found.length > 1) {
      throw new ThreadbusError(
        "no_such_agent",
        `"${name}" names no one subagent. The subagents are: ${this.jids.join(", ")}.`,
      );
    }
    const [jid, member] = found[0];
    const command = ++member.commands;
    const note = (status: Member["status"]): void => {
      if (command === member.commands) member.status = status;
    };
    note("sent_command");
    try {
      const result = await send(jid);
      note("responded");
      return result;
    } catch (error) {
      note(STATUS_AFTER[codeOf(error) ?? ""] ?? "responded");
      throw error;
    }
  }
}
