import { after } from "@threadbus/core";
import type { Element } from "@xmpp/xml";
import { ACKS, type Login } from "./login.ts";
import { element, isStanza, stanza } from "./stanza.ts";
import type { Stream } from "./stream.ts";

/** Handles a stanza. The stanza is acknowledged to the server once the returned promise has resolved. */
export type StanzaHandler = (stanza: Element) => Promise<unknown> | undefined;

const COUNTER_RANGE = 2 ** 32;
const ASK_AFTER_MS = 20;
const ASK_AFTER_CHARACTERS = 64 * 1024;
/** The slowest server met in practice, ejabberd as Debian ships it, reads 3,000 bytes a second. */
const SLOWEST_BYTES_PER_MS = 3;
const CLOSE_TIMEOUT_MS = 1000;
/** A server asks after nearly every stanza, and does not ask again until it has its answer. */
const ANSWER_AFTER_MS = 20;
const CHECK_ID = "check-";

/** Counts work in progress, at the cost of one promise for each piece. */
class Handling {
  #open = 0;
  #onFinished: (() => void) | undefined;
  readonly #done = (): void => {
    if (--this.#open === 0) this.#onFinished?.();
  };

  add(work: Promise<unknown>, onFailure: (error: Error) => void): void {
    this.#open++;
    work.then(this.#done, onFailure);
  }

  finished(): Promise<void> | undefined {
    return this.#open === 0 ? undefined : new Promise((resolve) => (this.#onFinished = resolve));
  }
}

/**
 * One signed-in stream: counts stanzas both ways (XEP-0198) and notices when the server falls silent.
 * Where the server has no acknowledgements, its answer to a ping confirms everything sent before.
 */
export class Session {
  readonly jid: string;
  readonly ended: Promise<Error>;
  readonly #login: Login;
  readonly #stream: Stream;
  readonly #timeoutMs: number;
  #received = 0;
  /** The stanzas since the last acknowledgement that are still being handled. */
  #handling = new Handling();
  /** Resolves once all before those have been. */
  #handled: Promise<unknown> = Promise.resolve();
  #answerTimer: NodeJS.Timeout | undefined;
  #hurried = false;
  #closing = false;
  #sent = 0;
  #unconfirmed: { count: number; onConfirmed: () => void }[] = [];
  #unaskedCharacters = 0;
  #askTimer: NodeJS.Timeout | undefined;
  /** Requests for confirmation that await their answer, oldest first. */
  #asked: { at: number; characters: number }[] = [];

  constructor(login: Login, timeoutMs: number) {
    this.#login = login;
    this.#stream = login.stream;
    this.#timeoutMs = timeoutMs;
    this.jid = login.jid;
    const watchdog = setInterval(() => this.#watch(), Math.min(timeoutMs / 8, 60_000));
    this.ended = login.stream.ended.finally(() => {
      clearInterval(watchdog);
      clearTimeout(this.#askTimer);
      clearTimeout(this.#answerTimer);
    });
  }

  listen(onStanza: StanzaHandler): void {
    // What could not be stored is never acknowledged: the server keeps it for the next session.
    const fail = (error: Error): void => this.#stream.destroy(error);
    const handle = (stanza: Element): void => {
      const work = onStanza(stanza);
      if (work) this.#handling.add(work, fail);
    };
    for (const early of this.#login.early.splice(0)) handle(early);
    this.#stream.flow((next) => {
      if (this.#closing) return;
      if (next.name === "r") this.#answer();
      else if (next.name === "a") this.#confirm(Number(next.attrs.h));
      else if (isStanza(next)) {
        this.#received++;
        if (this.#isCheckAnswer(next)) this.#confirm(Number(next.attrs.id.slice(CHECK_ID.length)));
        else handle(next);
      }
    });
  }

  /** Writes a serialised stanza. `onConfirmed` runs when the server has taken responsibility for it. */
  send(text: string, onConfirmed?: () => void): void {
    if (this.#closing) return;
    this.#stream.write(text);
    this.#sent++;
    if (onConfirmed) this.#unconfirmed.push({ count: this.#sent, onConfirmed });
    this.#unaskedCharacters += text.length;
    if (this.#unaskedCharacters >= ASK_AFTER_CHARACTERS) this.ask();
    else this.#askTimer ??= setTimeout(() => this.ask(), ASK_AFTER_MS);
  }

  /** Asks the server now to confirm what has been sent. */
  ask(): void {
    clearTimeout(this.#askTimer);
    this.#askTimer = undefined;
    this.#asked.push({ at: performance.now(), characters: this.#unaskedCharacters });
    this.#unaskedCharacters = 0;
    const ping = (): string =>
      stanza("iq", { type: "get", id: CHECK_ID + this.#sent }, element("ping", { xmlns: "urn:xmpp:ping" }));
    this.#stream.write(this.#login.acks ? `<r xmlns="${ACKS}"/>` : ping());
  }

  /** The stanza at hand might not be known again if the server handed it back, so its acknowledgement is not put off. */
  hurry(): void {
    this.#hurried = true;
    // By then its work has been added.
    if (this.#answerTimer) queueMicrotask(() => this.#answerTimer && this.#acknowledge());
  }

  /** Acknowledges what has been handled and ends the stream. */
  async close(): Promise<void> {
    this.#closing = true;
    clearTimeout(this.#askTimer);
    const disarm = after(CLOSE_TIMEOUT_MS, () => this.#stream.destroy(new Error("the server did not close in time")));
    if (this.#login.acks) await Promise.race([this.#acknowledge(), this.ended]);
    this.#stream.close();
    await this.ended;
    disarm();
  }

  /** Ends the stream with nothing more sent or acknowledged. */
  destroy(cause: Error): void {
    this.#closing = true;
    this.#stream.destroy(cause);
  }

  /** XEP-0198, section 4, lets the answer wait for a timeout, so that one stands for many stanzas. */
  #answer(): void {
    if (this.#hurried) void this.#acknowledge();
    else this.#answerTimer ??= setTimeout(() => this.#acknowledge(), ANSWER_AFTER_MS);
  }

  /** Never resolves if a stanza could not be handled. */
  async #acknowledge(): Promise<void> {
    clearTimeout(this.#answerTimer);
    this.#answerTimer = undefined;
    this.#hurried = false;
    const answer = `<a xmlns="${ACKS}" h="${this.#received % COUNTER_RANGE}"/>`;
    const handling = this.#handling;
    this.#handling = new Handling();
    this.#handled = this.#handled.then(() => handling.finished());
    await this.#handled;
    this.#stream.write(answer);
  }

  #isCheckAnswer({ name, attrs }: Element): boolean {
    const fromServer = !attrs.from || this.jid.startsWith(`${attrs.from}/`) || attrs.from === this.jid;
    return !this.#login.acks && name === "iq" && fromServer && String(attrs.id).startsWith(CHECK_ID);
  }

  #confirm(wrappedCount: number): void {
    this.#asked.shift();
    const count = this.#sent - ((this.#sent - wrappedCount) >>> 0);
    const firstOpen = this.#unconfirmed.findIndex((entry) => entry.count > count);
    for (const entry of this.#unconfirmed.splice(0, firstOpen < 0 ? Infinity : firstOpen)) entry.onConfirmed();
  }

  /** A silent server is asked after a quarter of the timeout, and has half of it to answer. */
  #watch(): void {
    const now = performance.now();
    const oldest = this.#asked[0];
    if (!oldest) {
      if (now - this.#stream.heardAt >= this.#timeoutMs / 4) this.ask();
      return;
    }
    const patienceMs = this.#timeoutMs / 2 + oldest.characters / SLOWEST_BYTES_PER_MS;
    const overdue = (): boolean => performance.now() - Math.max(oldest.at, this.#stream.heardAt) > patienceMs;
    // After the event loop was held up, the answer may be waiting unread; sockets are read before immediates.
    setImmediate(() => overdue() && this.#stream.destroy(new Error("the server stopped answering")));
  }
}
