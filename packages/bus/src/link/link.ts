import { abortable, backoff, codeOf, type Logger, messageOf, sleep, ThreadbusError } from "@threadbus/core";
import { type Account, servicesOf } from "./account.ts";
import { login } from "./login.ts";
import { Session, type StanzaHandler } from "./session.ts";
import { StreamError } from "./stream.ts";

const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 10_000;
/** A session that lasted this long resets the backoff. */
const STABLE_MS = 2000;
/** A second eviction this soon after the first is a rival's doing. */
const RIVAL_MS = 60_000;
/** A server that is starting may not know an account yet. One that goes on refusing it bans the address in the end. */
const MAX_REFUSALS = 3;
const REFUSAL_RETRY_MS = 1000;

export interface LinkOptions {
  account: Account;
  resource: string;
  connectTimeoutMs: number;
  linkTimeoutMs: number;
  logger: Logger;
  /** Rejects if the agent must not sign in now. */
  beforeLogin?: (() => Promise<void>) | undefined;
  /** A session has begun. No stanza is handled before this returns. */
  onOnline(): void;
  /** A session has ended, and another is being tried. */
  onOffline(cause: Error): void;
  /** The link has given up for good. */
  onFailure(error: ThreadbusError): void;
  onStanza: StanzaHandler;
}

/** Keeps an account connected: one session after another, until closed. */
export class Link {
  /** The current session, absent while reconnecting. */
  session: Session | undefined;
  readonly #options: LinkOptions;
  readonly #closed = new AbortController();

  constructor(options: LinkOptions) {
    this.#options = options;
  }

  /** Resolves once online. The first attempt is not retried, so that a wrong setting shows at once. */
  async open(): Promise<void> {
    void this.#maintain(await this.#connect());
  }

  async close(): Promise<void> {
    this.#closed.abort(
      new ThreadbusError("stopped", `${this.#options.account.jid.bare} was stopped while connecting.`),
    );
    const { session } = this;
    this.session = undefined;
    await session?.close();
  }

  /** Closes at once. The server keeps what has not been acknowledged. */
  drop(cause: ThreadbusError): void {
    this.#closed.abort(cause);
    this.session?.destroy(cause);
    this.session = undefined;
  }

  async #connect(): Promise<Session> {
    const { account, resource, connectTimeoutMs, linkTimeoutMs, onOnline, onStanza } = this.#options;
    const { signal } = this.#closed;
    let failure: unknown;
    await abortable(Promise.resolve(this.#options.beforeLogin?.()), signal);
    for (const service of await servicesOf(account, connectTimeoutMs, signal)) {
      try {
        const done = await login({ account, service, resource, timeoutMs: connectTimeoutMs, signal });
        this.session = new Session(done, linkTimeoutMs);
        break;
      } catch (error) {
        // That one address is down says less than that another refuses the account.
        if (failure === undefined || codeOf(error) === "auth_failed") failure = error;
      }
    }
    const { session } = this;
    if (!session) throw failure;
    onOnline();
    session.listen(onStanza);
    return session;
  }

  async #maintain(first: Session): Promise<void> {
    const { account, logger, onOffline, onFailure } = this.#options;
    const { signal } = this.#closed;
    let attempt = 0;
    let abandonedLogin = false;
    let evictedAt = -Infinity;
    for (let session: Session | undefined = first; session; ) {
      const began = performance.now();
      const cause = await session.ended;
      if (signal.aborted) return;
      this.session = undefined;
      const evicted = cause instanceof StreamError && cause.condition === "conflict";
      // A login that this agent gave up on, or died in, can reach the server late and take the resource.
      const mayBeOwn = (abandonedLogin || !account.jid.resource) && performance.now() - evictedAt > RIVAL_MS;
      if (evicted) evictedAt = performance.now();
      if (evicted && !mayBeOwn) {
        // Signing in again would evict the other process, which would do the same, for ever.
        const message = `Another process signed in as ${session.jid}. Stop one of them, or give each its own resource.`;
        onFailure(new ThreadbusError("conflict", message, { cause }));
        return;
      }
      logger.warn({ cause: cause.message }, `lost the link of ${account.jid.bare}; reconnecting`);
      onOffline(cause);
      abandonedLogin = false;
      if (performance.now() - began > STABLE_MS) attempt = 0;
      let refusals = 0;
      for (session = undefined; !session && !signal.aborted; ) {
        try {
          await sleep(refusals * REFUSAL_RETRY_MS || backoff(attempt++, FIRST_RETRY_MS, LONGEST_RETRY_MS), signal);
          session = await this.#connect();
        } catch (error) {
          if (signal.aborted) return;
          abandonedLogin = true;
          refusals = codeOf(error) === "auth_failed" ? refusals + 1 : 0;
          if (refusals === MAX_REFUSALS) {
            onFailure(error as ThreadbusError);
            return;
          }
          logger.warn({ cause: messageOf(error) }, "could not reconnect");
        }
      }
    }
  }
}
