import { deriveId, newId } from "@threadbus/core";
import type { Change } from "@threadbus/store";
import { toMessage } from "../message.ts";
import type { Incoming } from "../wire/envelope.ts";
import type { Call } from "./call.ts";
import { labels } from "./call-index.ts";
import type { Calls, CallsParts } from "./calls.ts";
import { type Closed, closedKey } from "./closed.ts";
import { Exchanges, SENT_AS } from "./exchanges.ts";
import { closeInConsole } from "./late.ts";
import { codesIn, withoutCode } from "./questions.ts";
import { Recent } from "./recent.ts";
import { spadeFailure } from "./spade-failure.ts";

const DAY_MS = 24 * 3_600_000;
/** Other software sets no deadline. */
const DEADLINE_MS = DAY_MS;
/** SPADE-LLM's retrieval tool gives up after 30 s, and takes a later reply for the answer to its next query. */
const SPADE_RETRIEVAL_MS = 29_000;
/** Notices to one sender before a minute's silence; software that answers every notice must not be fed. */
const MAX_NOTICES = 20;

export interface ForeignParts extends CallsParts {
  calls: Calls;
  /** Takes a message that answers no open request, and commits `changes` with it. */
  deliver(incoming: Incoming, changes: Change[]): Promise<void> | undefined;
}

/** Works out what a message from other software is: an answer, a late answer, a repeat or a new request. */
export class Foreign {
  readonly exchanges: Exchanges;
  readonly #parts: ForeignParts;
  readonly #notices = new Recent<number>(10_000, 60_000);
  #session = newId();
  #sorted: Promise<unknown> = Promise.resolve();

  constructor(parts: ForeignParts) {
    this.#parts = parts;
    this.exchanges = new Exchanges(parts.settings.maxSpadeExchanges);
  }

  newSession(): void {
    this.#session = newId();
  }

  /** Resolves when the message is stored. Messages are sorted one at a time, but their commits overlap. */
  async receive(incoming: Incoming): Promise<void> {
    this.#parts.link.session?.hurry();
    const sorted = this.#sorted.then(() => this.#sort(incoming));
    this.#sorted = sorted.catch(() => undefined);
    await (await sorted).stored;
  }

  /** Whether the sender may be told once more that something went wrong. */
  mayNotify(sender: string): boolean {
    const count = this.#notices.get(sender) ?? 0;
    if (count < MAX_NOTICES) this.#notices.set(sender, count + 1);
    return count < MAX_NOTICES;
  }

  async #sort(incoming: Incoming): Promise<{ stored?: Promise<void> | undefined }> {
    const { store, calls, settings, deliver } = this.#parts;
    const { id, from, sender, thread, body, origin } = incoming;
    // Such ids may repeat. Only the very same stanza, handed back by the server after an earlier session, is a repeat.
    const seen = `seen/${deriveId(from, id, thread ?? "", body)}`;
    if (id && incoming.heldSince && ((await store.get(seen)) ?? this.#session) !== this.#session) return {};
    const changes: Change[] = id ? [{ put: seen, value: this.#session, expiresAt: Date.now() + DAY_MS }] : [];

    const answer = (call: Call): { stored: Promise<void> } => {
      const { request, question } = call.record;
      const text = question ? withoutCode(body, question.code) : body;
      if (question && text === "")
        return { stored: this.#notify(incoming, `Write your answer after ${question.code}.`, changes) };
      const reply = toMessage({ ...incoming, kind: "reply", id: request.id, thread: request.thread, body: text });
      const settled = calls.settle(call, spadeFailure(incoming) ?? { reply }, changes);
      return { stored: settled.then(() => closeInConsole(this.#parts, call)) };
    };
    const named = this.#named(incoming);
    if (named) return answer(named);

    if (origin === "spade") {
      const late = thread !== undefined && (await store.get(closedKey(labels.thread(sender, thread))));
      const toNotice = incoming.metadata[SENT_AS] === "notice";
      if (late || toNotice || /^retrieval_(response|error)$/.test(incoming.metadata.message_type ?? "")) {
        return { stored: deliver({ ...incoming, kind: "reply" }, []) };
      }
      if (this.exchanges.isLoop(incoming)) {
        settings.logger.warn({ sender, thread }, "broke off a run of exchanges with a SPADE agent");
        const notice = `${settings.maxSpadeExchanges} exchanges in a row look like two agents answering each other, so this one is not answered. Send it again to go on.`;
        return { stored: this.#notify(incoming, notice, changes) };
      }
    } else if (incoming.kind === "request") {
      const verdict = await this.#fromPerson(incoming, changes);
      if (typeof verdict === "string") return { stored: this.#notify(incoming, verdict, changes) };
      if (verdict) return answer(verdict);
    }
    const hasty = origin === "spade" && thread === undefined && incoming.metadata.message_type === "retrieval";
    const deadline = hasty ? (incoming.heldSince ?? Date.now()) + SPADE_RETRIEVAL_MS : Date.now() + DEADLINE_MS;
    return { stored: deliver({ ...incoming, id: newId(), deadline }, changes) };
  }

  /** The open request that a message names, by its id, its thread or its code. */
  #named({ id, inReplyTo, sender, thread, body }: Incoming): Call | undefined {
    const { calls } = this.#parts;
    const byId = calls.find(sender, inReplyTo ?? id);
    if (byId && !byId.settled) return byId;
    const byCode = [...codesIn(body), thread ?? ""]
      .map((code) => calls.index.oldest(labels.code(sender, code)))
      .find(Boolean);
    const byThread = thread === undefined ? undefined : calls.index.oldest(labels.thread(sender, thread));
    // Some chat apps put every message on the last thread that they saw, so a person's code says more than it.
    if (byThread?.record.question && codesIn(body).length > 0) return byCode;
    return byThread ?? byCode;
  }

  /** The question that a person's message answers, or what to tell them, or nothing if it is a new request. */
  async #fromPerson({ sender, thread, body }: Incoming, changes: Change[]): Promise<Call | string | undefined> {
    const { store, calls } = this.#parts;
    const lapsedKey = closedKey(labels.peer(sender));
    const threadKey = closedKey(labels.thread(sender, thread ?? ""));
    const codeKeys = [...codesIn(body), thread ?? ""].map((code) => closedKey(labels.code(sender, code)));
    const [lapsed, byThread, ...byCode] = await Promise.all(
      [lapsedKey, threadKey, ...codeKeys].map((key) => store.get<Closed>(key)),
    );
    const open = calls.index.find(labels.peer(sender));
    const unanswered = byThread?.reason === "answered" ? undefined : byThread;
    const closed = byCode.find(Boolean) ?? unanswered ?? (open.size === 0 ? lapsed : undefined);
    if (closed) {
      // Committed before the next message is sorted, which makes that one a new request.
      const forget = [threadKey, ...(closed.code === lapsed?.code ? [lapsedKey] : [])];
      await store.commit([...changes.splice(0), ...forget.map((remove) => ({ remove }))]);
      const fate = { answered: "has been answered already", expired: "has expired", withdrawn: "was withdrawn" };
      return `The question${closed.code ? ` ${closed.code}` : ""} ${fate[closed.reason]}, so your answer was not used.`;
    }
    const [oldest] = open;
    const certain = !lapsed && !oldest?.record.question?.needsCode && codesIn(body).length === 0;
    if (open.size === 1 && certain) return oldest;
    const questions = [...open].filter((call) => call.record.question);
    if (questions.length === 0) return undefined;
    const lines = questions.slice(0, 10).map(({ record }) => record.request.body.slice(0, 120).split("\n")[0]);
    const more = questions.length > lines.length ? [`…and ${questions.length - lines.length} more.`] : [];
    return ["Which question is this for? Send your answer again, beginning with its code.", ...lines, ...more].join(
      "\n",
    );
  }

  /** A notice carries no tag, so that SPADE-LLM's agents do not answer it. */
  #notify({ from, sender, thread, origin }: Incoming, body: string, changes: Change[]): Promise<void> {
    const { outbox, store } = this.#parts;
    if (!this.mayNotify(sender)) return store.commit(changes);
    const notice = { kind: "inform", id: newId(), to: from, body, metadata: {}, reader: origin } as const;
    const envelope = origin === "chat" ? { ...notice, thread } : { ...notice, metadata: { [SENT_AS]: "notice" } };
    return outbox.post(envelope, { expiresAt: Date.now() + DAY_MS, durable: true, changes });
  }
}
