// Who is signed in. All of it lives in memory: a restart leaves no password, link or cookie that works.
import { randomBytes } from "node:crypto";
import { setMaxListeners } from "node:events";
import { Agent } from "@threadbus/bus";
import { after, codeOf, deriveId, ThreadbusError } from "@threadbus/core";
import { Desk } from "./desk/desk.ts";
import { accountOf, type Settings } from "./settings.ts";
import { Throttle } from "./throttle.ts";

export const SESSION_MS = 7 * 24 * 3_600_000;
const LINK_MS = 12 * 3_600_000;
const THROTTLE_MS = 5 * 60_000;
const MAX_LINKS = 1000;
const MAX_PEOPLE = 1000;
const MAX_SESSIONS_EACH = 20;

export interface Credentials {
  jid: string;
  password: string;
}

/** One browser's sign-in. */
export interface Session {
  desk: Desk;
  /** Aborted when the session is over. */
  signal: AbortSignal;
  end(): void;
}

const newToken = (): string => randomBytes(32).toString("base64url");

export class Sessions {
  readonly #settings: Settings;
  /** Both by the hash of their token, so that the time of a look-up tells nothing about a token. */
  readonly #links = new Map<string, Credentials & { expiresAt: number }>();
  readonly #sessions = new Map<string, Session>();
  readonly #desks = new Map<string, Desk>();
  readonly #stopped = new AbortController();
  readonly #byPair = new Throttle(5, THROTTLE_MS);
  readonly #byAddress = new Throttle(30, THROTTLE_MS);
  readonly #byAccount = new Throttle(50, THROTTLE_MS);

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  find(token: string | undefined): Session | undefined {
    return token === undefined ? undefined : this.#sessions.get(deriveId(token));
  }

  issueLink({ jid, password }: Credentials): string {
    const token = newToken();
    this.#links.set(deriveId(token), {
      jid: accountOf(jid, this.#settings),
      password,
      expiresAt: Date.now() + LINK_MS,
    });
    for (const [key, { expiresAt }] of this.#links) {
      if (expiresAt <= Date.now() || this.#links.size > MAX_LINKS) this.#links.delete(key);
    }
    return token;
  }

  /** Resolves to a new session's token. `address` is the client's. */
  async signIn(given: Credentials | { token: string }, address: string): Promise<string> {
    const limits: [Throttle, string][] = [[this.#byAddress, address]];
    if ("token" in given) return throttled(limits, () => this.#admit(this.#redeem(given.token)));
    const jid = accountOf(given.jid, this.#settings);
    limits.push([this.#byPair, deriveId(address, jid)], [this.#byAccount, deriveId(jid)]);
    return throttled(limits, () => this.#admit({ jid, password: given.password }));
  }

  async stop(): Promise<void> {
    this.#stopped.abort(new ThreadbusError("stopped", "The console is stopping. Try again in a moment."));
    this.#links.clear();
    await Promise.all([...this.#desks.values()].map((desk) => desk.close()));
  }

  #redeem(token: string): Credentials {
    const link = this.#links.get(deriveId(token));
    if (link && link.expiresAt > Date.now()) return link;
    throw new ThreadbusError("auth_failed", "This sign-in link has expired. Use a newer one, or your password.");
  }

  async #admit(credentials: Credentials): Promise<string> {
    await this.#verify(credentials);
    const desk = await this.#deskOf(credentials);
    const token = newToken();
    const over = new AbortController();
    // Each tab listens, and the desk limits the tabs.
    setMaxListeners(0, over.signal);
    const end = (): void => {
      if (!this.#sessions.delete(deriveId(token))) return;
      disarm();
      over.abort();
      if (this.#sessionsOf(desk).length === 0) void desk.close();
    };
    const disarm = after(SESSION_MS, end);
    this.#sessions.set(deriveId(token), { desk, signal: over.signal, end });
    for (const session of this.#sessionsOf(desk).slice(0, -MAX_SESSIONS_EACH)) session.end();
    return token;
  }

  /** The server judges every sign-in, on a connection that takes no messages and leaves nothing in the store. */
  async #verify({ jid, password }: Credentials): Promise<void> {
    const { server, logger } = this.#settings;
    const visitor = new Agent({ ...server, jid, password, logger });
    visitor.presence.setUnavailable();
    try {
      await visitor.start({ signal: this.#stopped.signal });
    } catch (cause) {
      if (codeOf(cause) !== "auth_failed") throw cause;
      throw new ThreadbusError("auth_failed", "The name or the password is wrong.", { cause });
    }
    await visitor.stop({ drainMs: 0 });
  }

  async #deskOf(credentials: Credentials): Promise<Desk> {
    const { jid, password } = credentials;
    // After a change of password the old desk could not reconnect, and the old sessions should end.
    for (let old = this.#desks.get(jid); old && !old.serves(password); old = this.#desks.get(jid)) await old.close();
    this.#stopped.signal.throwIfAborted();
    const desk = this.#desks.get(jid) ?? this.#newDesk(credentials);
    await desk.open();
    return desk;
  }

  #newDesk(credentials: Credentials): Desk {
    if (this.#desks.size >= MAX_PEOPLE) {
      throw new ThreadbusError("busy", `${MAX_PEOPLE} people are signed in, which is the limit. Try again later.`);
    }
    const desk: Desk = new Desk(credentials, this.#settings, () => {
      this.#desks.delete(desk.jid);
      for (const session of this.#sessionsOf(desk)) session.end();
    });
    this.#desks.set(desk.jid, desk);
    return desk;
  }

  /** Oldest first. */
  #sessionsOf(desk: Desk): Session[] {
    return [...this.#sessions.values()].filter((session) => session.desk === desk);
  }
}

/** An attempt counts from its start, so that parallel guesses are limited too. Only a wrong guess stays counted. */
async function throttled<T>(limits: [Throttle, string][], attempt: () => Promise<T>): Promise<T> {
  const minutes = Math.ceil(Math.max(...limits.map(([throttle, key]) => throttle.waitMs(key))) / 60_000);
  if (minutes > 0) throw new ThreadbusError("busy", `Too many failed sign-ins. Try again in ${minutes} min.`);
  let refunds = limits.map(([throttle, key]) => throttle.count(key));
  try {
    return await attempt();
  } catch (error) {
    if (codeOf(error) === "auth_failed") refunds = [];
    throw error;
  } finally {
    for (const refund of refunds) refund();
  }
}
