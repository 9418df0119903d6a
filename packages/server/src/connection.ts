// One client's stream from its first byte to its end: header, STARTTLS, login, binding, stanzas (RFC 6120).
import { randomUUID } from "node:crypto";
import { deferred, tryParseJid } from "@threadbus/core";
import { acksRefused, ClientSession } from "./client-session.ts";
import { Login, type LoginOptions } from "./login.ts";
import { Outbox } from "./outbox.ts";
import { NS, StreamError } from "./protocol.ts";
import type { Router } from "./router.ts";
import { errorFor, resultFor } from "./stanza.ts";
import { type StreamEvent, StreamParser } from "./stream-parser.ts";
import type { Transport } from "./transport.ts";
import { childOf, type Element, escapeXml, tag, textOf } from "./xml.ts";

const SESSION_FEATURES =
  tag("bind", { xmlns: NS.bind }) +
  tag("session", { xmlns: NS.session }, tag("optional")) +
  tag("sm", { xmlns: NS.acks });

/** Before it has a session, a client may send this many elements for each of its `loginAttempts`. It needs about six. */
const STEPS_PER_ATTEMPT = 16;

export interface ConnectionOptions extends LoginOptions {
  router: Router;
}

export class Connection {
  readonly #options: ConnectionOptions;
  readonly #transport: Transport;
  readonly #outbox: Outbox;
  readonly #login: Login;
  readonly #connectedAt = performance.now();
  readonly #closed = deferred<void>();
  #parser: StreamParser;
  #headerSent = false;
  #steps = 0;
  #account: string | undefined;
  #session: ClientSession | undefined;
  /** An element is being handled, and those after it wait. */
  #busy = false;
  #disconnected = false;
  #ended = false;

  constructor(transport: Transport, options: ConnectionOptions) {
    this.#options = options;
    this.#transport = transport;
    this.#outbox = new Outbox(transport, options.limits, (error) => this.end(error));
    this.#login = new Login(options, transport, (xml) => this.#outbox.write(xml));
    this.#parser = this.#newParser();
    transport.listen({
      data: (chunk) => {
        if (this.#ended) return;
        if (this.#session) this.#session.heardAt = performance.now();
        this.#parser.push(chunk);
        this.#read();
      },
      closed: () => {
        this.#disconnected = true;
        if (this.#ended) this.#closed.resolve();
        else this.#read();
      },
    });
  }

  /** The name that the client has proven. */
  get account(): string | undefined {
    return this.#account;
  }

  /** Resolves when the stream has ended and its socket is closed. */
  get closed(): Promise<void> {
    return this.#closed.promise;
  }

  /** Resolves when the server has read what the client had sent, and the client has what was sent to it. */
  async settle(): Promise<void> {
    if (!this.#ended) await this.#session?.probe();
  }

  /** Ends the stream if the client has run out of time. */
  check(now: number): void {
    const { limits } = this.#options;
    if (this.#ended) return;
    try {
      if (this.#session) this.#session.check(now, limits);
      else if (now - this.#connectedAt > limits.loginTimeoutMs) {
        throw new StreamError("connection-timeout", `The login took more than ${limits.loginTimeoutMs} ms.`);
      }
    } catch (error) {
      this.end(error);
    }
  }

  /** Ends the stream, and passes on whatever the client has not received. */
  end(error?: unknown): void {
    if (this.#ended) return;
    this.#ended = true;
    const lastAck = this.#session?.end() ?? Promise.resolve([]);
    for (const parcel of this.#outbox.close()) parcel.lost?.();
    const farewell = [...this.#explain(error), this.#transport.footer];
    if (!this.#headerSent) farewell.unshift(this.#header());
    if (this.#disconnected) this.#closed.resolve();
    void lastAck.then((ack) => {
      if (!this.#disconnected) this.#transport.write([...ack, ...farewell], () => {});
      this.#transport.close();
    });
  }

  #explain(error: unknown): string[] {
    const { logger } = this.#options;
    const who = { jid: this.#session?.jid.full, address: this.#transport.address };
    if (error === undefined) return [];
    if (!(error instanceof StreamError)) logger.error({ ...who, err: error }, "The server failed on a stream");
    const { condition, message } =
      error instanceof StreamError ? error : new StreamError("internal-server-error", "See the server's log.");
    const routine = !this.#session || condition === "system-shutdown" || condition === "conflict";
    logger[routine ? "debug" : "warn"]({ ...who, condition }, `A stream was ended: ${message}`);
    const xmlns = NS.streamErrors;
    return [tag("stream:error", {}, tag(condition, { xmlns }) + tag("text", { xmlns }, escapeXml(message)))];
  }

  #newParser(): StreamParser {
    const { loginStanzaBytes: bytes, depth } = this.#options.limits;
    return new StreamParser({ bytes, depth }, this.#transport.framed);
  }

  #read(): void {
    try {
      while (!this.#busy && !this.#ended) {
        const event = this.#parser.next();
        if (!event) {
          if (this.#disconnected) this.end();
          return;
        }
        const work = this.#handle(event);
        if (work) void this.#await(work);
      }
    } catch (error) {
      this.end(error);
    }
  }

  async #await(work: Promise<void>): Promise<void> {
    this.#busy = true;
    this.#transport.pause();
    await work.catch((error) => this.end(error));
    this.#busy = false;
    this.#transport.resume();
    this.#read();
  }

  #handle(event: StreamEvent): Promise<void> | void {
    if (event.type === "close") return this.end();
    const { element } = event;
    if (event.type === "open") return this.#open(element);
    if (this.#session) return this.#session.handle(element);
    // Each gets an answer, which would otherwise pile up for a stranger who reads none.
    if (++this.#steps > STEPS_PER_ATTEMPT * this.#options.limits.loginAttempts) {
      throw new StreamError("policy-violation", "The login takes too many steps.");
    }
    if (this.#account) return this.#bind(this.#account, element);
    if (element.name === "starttls" && element.namespace === NS.tls && this.#transport.startTls) {
      this.#outbox.flush();
      this.#transport.startTls(tag("proceed", { xmlns: NS.tls }));
      // Whatever came in the clear behind the request goes with the old parser (section 5.4.3.3).
      this.#parser = this.#newParser();
      this.#headerSent = false;
      return;
    }
    return this.#login.handle(element).then((account) => {
      if (!account || this.#ended) return;
      this.#account = account;
      this.#parser.restart({ bytes: this.#options.limits.stanzaBytes, depth: this.#options.limits.depth });
      this.#headerSent = false;
    });
  }

  /** `to` is the client, if it has named itself (section 4.7.2). */
  #header(to?: string): string {
    this.#headerSent = true;
    const from = this.#options.domain;
    return this.#transport.header({ id: randomUUID(), from, to, version: "1.0", "xml:lang": "en" });
  }

  #open({ attributes: { to, from = "", version = "" } }: Element): void {
    const { domain } = this.#options;
    if (to !== undefined && tryParseJid(to)?.full !== domain) {
      throw new StreamError("host-unknown", `This server's domain is ${domain}.`);
    }
    if (!/^0*1\.\d+$/.test(version)) throw new StreamError("unsupported-version", "This server speaks XMPP 1.0.");
    this.#outbox.write(this.#header(tryParseJid(from)?.bare));
    this.#outbox.write(tag("stream:features", {}, this.#account ? SESSION_FEATURES : this.#login.features()));
  }

  #bind(account: string, element: Element): void {
    const { domain, router, logger } = this.#options;
    const request = element.name === "iq" && element.attributes.type === "set" ? element.children[0] : undefined;
    if (element.namespace === NS.acks) return void this.#outbox.write(acksRefused(element));
    if (request?.namespace !== NS.bind) throw new StreamError("not-authorized", "Bind a resource first.");
    const jid = tryParseJid(`${account}@${domain}/${textOf(childOf(request, "resource")) || randomUUID().slice(-12)}`);
    if (!jid) return void this.#outbox.write(errorFor(element, "bad-request", "The resource is not valid."));
    this.#session = new ClientSession(jid, router, this.#outbox, (error) => this.end(error));
    router.bind(this.#session);
    this.#outbox.write(resultFor(element, tag("bind", { xmlns: NS.bind }, tag("jid", {}, escapeXml(jid.full)))));
    logger.debug({ jid: jid.full, address: this.#transport.address }, "A session began");
  }
}
