import { positive, ThreadbusError } from "@threadbus/core";

/** The bounds of the embedded server. */
export interface ServerLimits {
  /** The largest stanza. Default 256 KiB. */
  stanzaBytes?: number | undefined;
  /** The largest stanza before login. Default 10,000. */
  loginStanzaBytes?: number | undefined;
  /** How deeply a stanza's elements may nest. Default 64. */
  depth?: number | undefined;
  /** The failed logins, and the registrations, that one connection may make. Default 3. */
  loginAttempts?: number | undefined;
  /** From connecting to binding a resource. Default 60 s. */
  loginTimeoutMs?: number | undefined;
  /** A client that has been silent this long is asked for a sign of life. Default 30 s. */
  idleMs?: number | undefined;
  /** How long a client may leave that question open, or read and acknowledge nothing. Default 60 s. */
  stallTimeoutMs?: number | undefined;
  /** What may wait in memory for one client to read or acknowledge it. Default 64 MiB. */
  backlogBytes?: number | undefined;
  /** The offline messages of one account. Default 64 MiB. */
  offlineBytes?: number | undefined;
  /** How long an offline message is kept. Default 30 days. */
  offlineExpiryMs?: number | undefined;
  /** The contacts of one account, and the addresses that one session sends directed presence to. Default 5,000. */
  contacts?: number | undefined;
  /** Open connections on each port. Default 10,000. */
  connections?: number | undefined;
  /** In-band registration is refused once there are this many accounts. Default 10,000. */
  accounts?: number | undefined;
}

export type Limits = Record<keyof ServerLimits, number>;

const DEFAULTS: Limits = {
  stanzaBytes: 256 * 1024,
  loginStanzaBytes: 10_000,
  depth: 64,
  loginAttempts: 3,
  loginTimeoutMs: 60_000,
  idleMs: 30_000,
  stallTimeoutMs: 60_000,
  backlogBytes: 64 * 1024 * 1024,
  offlineBytes: 64 * 1024 * 1024,
  offlineExpiryMs: 30 * 24 * 3_600_000,
  contacts: 5000,
  connections: 10_000,
  accounts: 10_000,
};

/** What a waiting stanza counts against a limit: its bytes, and its bookkeeping, so that tiny ones are bounded too. */
export function weightOf(xml: string): number {
  return Buffer.byteLength(xml) + 200;
}

export function resolveLimits(given: ServerLimits = {}): Limits {
  const limits = { ...DEFAULTS };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(DEFAULTS, name)) {
      const known = Object.keys(DEFAULTS).join(", ");
      throw new ThreadbusError("invalid_input", `The server has no limit named "${name}". Use one of ${known}.`);
    }
    if (value !== undefined) limits[name as keyof Limits] = positive(`limits.${name}`, value);
  }
  return limits;
}
