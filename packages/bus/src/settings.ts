import { types } from "node:util";
import { defaultLogger, type Logger, parseJid, positive, ThreadbusError } from "@threadbus/core";
import { boundedProfile, type Profile } from "./discovery.ts";
import { type Account, type AccountOptions, parseAccount } from "./link/account.ts";
import type { PresenceOptions } from "./presence.ts";

/** Bare JIDs, domains, `"*"` for everyone, or a predicate on a bare JID. */
export type Senders = string[] | ((sender: string) => boolean);

export interface AgentOptions extends AccountOptions {
  /**
   * Where the agent's state is kept: a SQLite file, or a `postgres://` URL, on which processes with one JID are replicas.
   * Without it, the state lives as long as this object.
   */
  store?: string;
  /** Who may write to this agent; others get `forbidden`. Default: the agent's own domain. */
  allow?: Senders;
  /** Senders, such as a coordinator, whose word is taken for the user behind their requests. Default: none. */
  trusted?: Senders;
  /** Who may see the agent's behaviours, load and timelines, as the console's Team view does. Default: nobody. */
  operators?: Senders;
  /** What the agent is for. With `skills`, it is published through service discovery, and shown to coordinators. */
  description?: string;
  skills?: string[];
  /** The presence to start with, and whether to approve subscriptions. */
  presence?: PresenceOptions;
  /** Turns that run at once. One that waits for a person or an agent does not count. Default 100. */
  maxConcurrency?: number;
  /** Unanswered messages that the agent holds, in each direction; more get `busy`. Default 50,000. */
  maxPending?: number;
  /** The longest chain that a request may have passed; a longer one gets `loop`. Default 16. */
  maxHops?: number;
  /** Exchanges in a row with a SPADE agent on one thread, before they count as a loop. Default 25. */
  maxSpadeExchanges?: number;
  /** How long past its deadline a request's outcome is kept. It must exceed any clock skew. Default 10 minutes. */
  retentionMs?: number;
  /** The time to connect and sign in. Default 10 s. */
  connectTimeoutMs?: number;
  /** The time in which a dead link is noticed. Default 30 s. */
  linkTimeoutMs?: number;
  /** A pino logger. Default: warnings to standard error. */
  logger?: Logger;
}

const LIMITS = {
  maxConcurrency: 100,
  maxPending: 50_000,
  maxHops: 16,
  maxSpadeExchanges: 25,
  retentionMs: 600_000,
  connectTimeoutMs: 10_000,
  linkTimeoutMs: 30_000,
};

/** The bytes of unanswered messages that an agent holds, in each direction. */
export const MAX_PENDING_BYTES = 256 * 1024 * 1024;
export const MAX_TIMEOUT_MS = 366 * 24 * 3_600_000;

/** An agent's options, checked and with their defaults. */
export interface Settings extends Readonly<typeof LIMITS> {
  account: Account;
  /** The agent's bare JID. */
  self: string;
  allows(sender: string): boolean;
  trusts(sender: string): boolean;
  /** Absent when the agent has no operators, and then keeps no timelines. */
  isOperator: ((sender: string) => boolean) | undefined;
  profile: Profile;
  logger: Logger;
}

export function parseSenders(senders: Senders): (sender: string) => boolean {
  if (types.isAsyncFunction(senders)) {
    throw new ThreadbusError("invalid_input", "A predicate on senders must answer at once. Do not make it async.");
  }
  if (typeof senders === "function") {
    return (sender) => {
      const verdict: unknown = senders(sender);
      // Every promise is truthy, and would admit everyone.
      return Boolean(verdict) && !(verdict instanceof Promise);
    };
  }
  const names = new Set([senders].flat().map((name) => parseJid(name).bare.replace(/^\*@/, "")));
  return (sender) => names.has("*") || names.has(sender) || names.has(sender.slice(sender.indexOf("@") + 1));
}

export function parseSettings(options: AgentOptions): Settings {
  const account = parseAccount(options);
  const limits = { ...LIMITS };
  for (const name of Object.keys(LIMITS) as (keyof typeof LIMITS)[]) {
    limits[name] = positive(name, options[name] ?? LIMITS[name]);
  }
  return {
    ...limits,
    account,
    self: account.jid.bare,
    allows: parseSenders(options.allow ?? [account.jid.domain]),
    trusts: parseSenders(options.trusted ?? []),
    isOperator: options.operators && parseSenders(options.operators),
    profile: boundedProfile(options),
    logger: (options.logger ?? defaultLogger()).child({ agent: account.jid.bare }),
  };
}
