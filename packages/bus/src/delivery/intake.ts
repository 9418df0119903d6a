import { ThreadbusError, tryParseJid } from "@threadbus/core";
import type { Change } from "@threadbus/store";
import type { Element } from "@xmpp/xml";
import { conditionOf } from "../link/stream.ts";
import { type Message, toMessage } from "../message.ts";
import { decode } from "../wire/decode.ts";
import type { Incoming } from "../wire/envelope.ts";
import type { Joined, Side } from "./assembly.ts";
import type { Calls, CallsParts } from "./calls.ts";
import { Foreign } from "./foreign.ts";
import type { Inbox } from "./inbox.ts";
import { answerTo } from "./job.ts";
import { tellIfLate } from "./late.ts";

const CHUNK_LIFE_MS = 24 * 3_600_000;

export interface IntakeParts extends CallsParts {
  calls: Calls;
  inbox: Inbox;
  ignores: ((incoming: Incoming) => boolean | Promise<boolean>) | undefined;
  /** Takes an answer for which no request is open. It starts no turn. */
  stray(message: Message): void;
}

/** Sends each arriving message to the side that it concerns. Answers are matched before anything is queued. */
export class Intake {
  readonly foreign: Foreign;
  readonly #parts: IntakeParts;

  constructor(parts: IntakeParts) {
    this.#parts = parts;
    this.foreign = new Foreign({ ...parts, deliver: (incoming, changes) => this.#deliver(incoming, changes) });
  }

  /** Returns a promise if there is something to store first. */
  receive(stanza: Element): Promise<void> | undefined {
    if (stanza.attrs.type === "error") return this.#bounce(stanza);
    const incoming = decode(stanza);
    if (!incoming) return undefined;
    const sort = (ignored: boolean): Promise<void> | undefined => (ignored ? undefined : this.#sort(incoming));
    const ignored = this.#parts.ignores?.(incoming) ?? false;
    return ignored instanceof Promise ? ignored.then(sort) : sort(ignored);
  }

  #sort(incoming: Incoming): Promise<void> | undefined {
    const { calls, inbox, peers, settings, traces, report } = this.#parts;
    const { kind, sender, origin, chunk } = incoming;
    if (!chunk && kind !== "ack" && kind !== "probe" && kind !== "delta") traces.record("received", sender, incoming);
    const allowed = settings.allows(sender);
    if (origin !== "threadbus") {
      if (origin === "spade") peers.forget(sender);
      return this.foreign.receive(incoming);
    }
    const asks = kind === "request" || kind === "inform" || kind === "probe" || kind === "cancel";
    const call = asks ? undefined : calls.find(sender, incoming.id);
    if (allowed || call) peers.learn(sender);
    calls.heard(sender, call);
    if (kind === "reply" && !chunk?.part && (!call || call.settled)) tellIfLate(this.#parts, incoming).catch(report);

    if (call && chunk) {
      calls.progressed(call);
      // `busy` would say that the request never ran. The next probe fetches the answer again.
      const refuse = ({ code, message }: ThreadbusError): Promise<void> | undefined =>
        code === "busy" ? undefined : calls.settle(call, { code, text: message });
      const take = (whole: Joined): Promise<void> | undefined => calls.receive(call, whole.incoming, whole.changes);
      return this.#join("answering", incoming, call.record.request.deadline, take, refuse);
    }
    if (call) return calls.receive(call, incoming);
    if (!allowed) return chunk?.part || kind === "cancel" ? undefined : this.#deliver(incoming, []);
    if (kind === "probe") return inbox.probe(incoming);
    if (kind === "cancel") return inbox.cancel(incoming);
    if (!asks && kind !== "reply" && kind !== "error") return undefined;
    if (!chunk) return this.#deliver(incoming, []);
    const expiresAt = Math.min(incoming.deadline ?? Infinity, Date.now() + CHUNK_LIFE_MS);
    const take = (whole: Joined): Promise<void> | undefined => this.#deliver(whole.incoming, whole.changes);
    return this.#join(asks ? "asking" : "answering", incoming, expiresAt, take, (error) =>
      asks ? inbox.refuse(incoming, error) : undefined,
    );
  }

  #join(
    side: Side,
    incoming: Incoming,
    expiresAt: number,
    take: (whole: Joined) => Promise<void> | undefined,
    refuse: (error: ThreadbusError) => Promise<void> | undefined,
  ): Promise<void> | undefined {
    const joined = this.#parts.assembly.add(side, incoming, expiresAt);
    if (joined instanceof ThreadbusError) return refuse(joined);
    if (joined instanceof Promise) return joined;
    this.#parts.traces.record("received", incoming.sender, joined.incoming);
    return take(joined);
  }

  /** Takes a whole message that answers no open request. */
  #deliver(incoming: Incoming, changes: Change[]): Promise<void> | undefined {
    const { settings, inbox, outbox, store, stray } = this.#parts;
    const { kind, sender, origin } = incoming;
    const asks = kind === "request" || kind === "inform" || kind === "probe";
    if (settings.allows(sender)) {
      if (asks) return inbox.accept(incoming, changes);
      stray(toMessage(incoming));
      return changes.length > 0 ? store.commit(changes) : undefined;
    }
    if (!asks || (origin !== "threadbus" && !this.foreign.mayNotify(sender))) return undefined;
    // Nothing is stored or queued for a stranger. A refusal that is lost is given again when they probe.
    const error = new ThreadbusError(
      "forbidden",
      `${settings.self} takes no messages from ${sender}. Add the sender to its \`allow\` list.`,
    );
    const refusal = answerTo(toMessage(kind === "probe" ? { ...incoming, kind: "request" } : incoming), error);
    if (refusal) outbox.signal(refusal);
    return undefined;
  }

  #bounce(stanza: Element): undefined {
    const { calls, settings } = this.#parts;
    const peer = tryParseJid(stanza.attrs.from)?.bare ?? "";
    const condition = conditionOf(stanza.getChild("error"));
    const call = calls.find(peer, stanza.attrs.id);
    const probed = calls.find(peer, /^probe:(.*)/.exec(stanza.attrs.id)?.[1] ?? "");
    if (call) calls.bounced(call, condition, "request");
    else if (probed) calls.bounced(probed, condition, "probe");
    // Only requests and informs go out under their own id; the rest is sent again as needed.
    else if (!/^[a-z]+\d*:/.test(stanza.attrs.id))
      settings.logger.warn({ peer, condition }, "the server returned a message");
    return undefined;
  }
}
