// A stream once it has bound a resource: its stanzas, their acks (XEP-0198, without resumption), its signs of life.
import { type Deferred, deferred, type Jid, newId } from "@threadbus/core";
import type { Limits } from "./limits.ts";
import type { Outbox } from "./outbox.ts";
import { NS, StreamError } from "./protocol.ts";
import type { Router, Sender } from "./router.ts";
import type { Parcel, Session } from "./stanza.ts";
import { type Element, tag } from "./xml.ts";

const STANZAS = new Set(["message", "presence", "iq"]);

/** The refusal of a request to enable or resume acks. */
export function acksRefused({ name }: Element): string {
  const condition = name === "resume" ? "feature-not-implemented" : "unexpected-request";
  return tag("failed", { xmlns: NS.acks }, tag(condition, { xmlns: NS.stanzaErrors }));
}

export class ClientSession implements Sender {
  readonly jid: Jid;
  readonly directed = new Map<string, Jid>();
  presence: Session["presence"];
  interested = false;
  /** When the client last sent anything, by `performance.now()`. */
  heardAt = performance.now();

  readonly #router: Router;
  readonly #outbox: Outbox;
  readonly #end: (error: unknown) => void;
  #handled = 0;
  /** The latest commit that this session's stanzas depend on. Commits are done in order. */
  #commit: Promise<void> | undefined;
  #commitFailed = false;
  #probe: { id: string; sentAt: number; answered: Deferred<void> } | undefined;
  #ended = false;

  constructor(jid: Jid, router: Router, outbox: Outbox, end: (error: unknown) => void) {
    this.jid = jid;
    this.#router = router;
    this.#outbox = outbox;
    this.#end = end;
  }

  send(parcel: Parcel): void {
    if (!this.#ended) this.#outbox.send(parcel);
  }

  evict(): void {
    this.#end(new StreamError("conflict", "Another connection has bound this resource."));
  }

  holdAck(commit: Promise<void>): void {
    const held = commit.then(
      () => {
        if (this.#commit === held) this.#commit = undefined;
      },
      (error) => {
        this.#commitFailed = true;
        this.#end(error);
      },
    );
    this.#commit = held;
  }

  /** The next element must wait for the promise, if one is returned. */
  handle(element: Element): Promise<void> | void {
    const { name, namespace, prefix, attributes } = element;
    if (namespace === NS.acks) return this.#handleAcks(element);
    if (namespace !== NS.client || !STANZAS.has(name)) {
      throw new StreamError("unsupported-stanza-type", "A stanza is a message, a presence or an iq.");
    }
    if (prefix) throw new StreamError("bad-namespace-prefix", "The name of a stanza takes no prefix.");
    if (this.#probe && attributes.id === this.#probe.id) this.#probe.answered.resolve();
    const routing = this.#router.route(this, element);
    if (routing) return routing.then(() => void this.#handled++);
    this.#handled++;
  }

  /** Asks for a sign of life. Resolves when the client has answered and has everything that was sent to it. */
  probe(): Promise<void> {
    const id = newId();
    this.#probe = { id, sentAt: performance.now(), answered: deferred() };
    const attributes = { type: "get", id, from: this.jid.domain, to: this.jid.full };
    if (this.#outbox.usesAcks) this.#outbox.requestAck();
    else this.send({ xml: tag("iq", attributes, tag("ping", { xmlns: NS.ping })) });
    return this.#probe.answered.promise;
  }

  /** Throws if the client is dead or stuck, and probes it if it has been silent. */
  check(now: number, { idleMs, stallTimeoutMs }: Limits): void {
    const unanswered = this.#probe && this.#probe.sentAt > this.heardAt ? this.#probe : undefined;
    if (this.#outbox.isStalled(now) || (unanswered && now - unanswered.sentAt > stallTimeoutMs)) {
      throw new StreamError("connection-timeout", `The client has taken or answered nothing for ${stallTimeoutMs} ms.`);
    }
    if (!unanswered && now - this.heardAt > idleMs) void this.probe();
  }

  /** Takes the session offline. Gives the last ack to write, once that is true. */
  async end(): Promise<string[]> {
    this.#ended = true;
    this.#probe?.answered.resolve();
    this.#router.unbind(this);
    const ack = this.#ack();
    await this.#commit;
    return this.#outbox.usesAcks && !this.#commitFailed ? [ack] : [];
  }

  #ack(): string {
    return `<a xmlns="${NS.acks}" h="${this.#handled >>> 0}"/>`;
  }

  #handleAcks(element: Element): void {
    const { name, attributes } = element;
    if (name === "enable" && !this.#outbox.usesAcks) {
      this.#handled = 0;
      this.#outbox.enableAcks();
    } else if (name === "r" && this.#outbox.usesAcks) {
      const ack = this.#ack();
      // A commit that fails closes the outbox first.
      if (this.#commit) void this.#commit.then(() => this.#outbox.write(ack));
      else this.#outbox.write(ack);
    } else if (name === "a" && this.#outbox.usesAcks) {
      if (!/^\d{1,10}$/.test(attributes.h ?? "")) throw new StreamError("bad-format", "An ack needs a count in h.");
      this.#outbox.acknowledge(Number(attributes.h));
      if (this.#outbox.isEmpty) this.#probe?.answered.resolve();
    } else if (name === "enable" || name === "resume") this.#outbox.write(acksRefused(element));
    else throw new StreamError("unsupported-stanza-type", "Acks must be enabled before they are used.");
  }
}
