import { after, backoff, sleep, ThreadbusError } from "@threadbus/core";
import type { Change } from "@threadbus/store";
import { type Message, toMessage } from "../message.ts";
import { MAX_PENDING_BYTES, MAX_TIMEOUT_MS } from "../settings.ts";
import { SMALLEST_STANZA_BYTES } from "../wire/encode.ts";
import { bare, type Incoming, MAX_MESSAGE_BYTES, MAX_THREAD_LENGTH, type Outgoing, sizeOf } from "../wire/envelope.ts";
import type { CallsParts } from "./calls.ts";
import { answerTo, INBOX, inboxKey, Job, type JobRecord, keyOf, type Result } from "./job.ts";

const BEGUN = "begun/";
const DONE = "done/";
/** A request that takes longer is acknowledged, which spares the requester a probe. */
const ACK_AFTER_MS = 500;
/** For a Threadbus message that names no deadline. */
const DEFAULT_DEADLINE_MS = 3_600_000;

interface Done {
  answer?: Outgoing | undefined;
  expiresAt: number;
}

export interface InboxParts extends CallsParts {
  /** Gives a job to the behaviours. */
  dispatch(job: Job): void;
  /** A job has failed, so what it asked of others is no longer wanted. */
  abandoned(job: Job): void;
  mayNotify(sender: string): boolean;
  /** Such a message is never refused for lack of room. */
  isErrand: ((message: Message) => boolean) | undefined;
  /** A SPADE agent is about to be sent an answer. */
  answered(message: Message): void;
}

class OpenJob extends Job {
  readonly bytes: number;
  readonly #inbox: Inbox;
  stored: Promise<void> | undefined;
  disarm: () => void = () => {};

  constructor(inbox: Inbox, record: JobRecord, resumed: boolean) {
    super(record, resumed);
    this.#inbox = inbox;
    this.bytes = sizeOf(record.message);
  }

  begin(once: boolean): Promise<boolean> {
    return this.#inbox.begin(this, once);
  }

  finish(result: Result, changes?: Change[]): Promise<boolean> {
    return this.#inbox.finish(this, result, changes);
  }

  override close(reason?: ThreadbusError): void {
    this.disarm();
    super.close(reason);
  }
}

/** The responder's side of delivery: stores each request, has it run once, and answers a repeat from the store. */
export class Inbox {
  readonly #parts: InboxParts;
  readonly #open = new Map<string, OpenJob>();
  readonly #stopped = new AbortController();
  #bytes = 0;
  #sequence = 0;

  constructor(parts: InboxParts) {
    this.#parts = parts;
  }

  async load(): Promise<void> {
    const { store } = this.#parts;
    const begun = new Set((await store.list(BEGUN)).map(({ key }) => key.slice(BEGUN.length)));
    const records = (await store.list<JobRecord>(INBOX)).map(({ value }) => value);
    for (const record of records.sort((a, b) => a.sequence - b.sequence)) {
      const job = this.#track(new OpenJob(this, record, true));
      job.began = begun.has(job.key);
      this.#sequence = record.sequence;
    }
  }

  /** Takes up what the last run left unfinished, in its order of arrival. */
  resume(): void {
    for (const job of [...this.#open.values()]) this.#start(job);
  }

  find(message: Message): Job | undefined {
    return this.#open.get(keyOf(message));
  }

  jobs(): Job[] {
    return [...this.#open.values()];
  }

  isOpen(key: string): boolean {
    return this.#open.get(key)?.closed === false;
  }

  /** Resolves once the message is stored, or has been answered as a repeat. */
  async accept(incoming: Incoming, changes: Change[]): Promise<void> {
    const { settings, store } = this.#parts;
    const deadline = incoming.deadline ?? Date.now() + DEFAULT_DEADLINE_MS;
    if (incoming.origin === "threadbus") {
      const earlier = await this.recall(incoming);
      // The same request may have been accepted while the store was being read.
      const known = earlier ?? this.#open.get(keyOf(incoming));
      if (known) return this.#repeat(incoming, known, changes);
    }
    const { stream, traceparent } = incoming;
    const message = toMessage(incoming, settings.trusts(incoming.sender));
    const record: JobRecord = { message, deadline, sequence: ++this.#sequence, stream, traceparent };
    const job = this.#track(new OpenJob(this, record, false));
    const refusal = this.#refusal(job);
    if (refusal) return void (await job.finish(refusal, changes));
    job.stored = store.commit([
      ...changes,
      { put: inboxKey(job.key), value: record, expiresAt: this.#expiry(deadline) },
    ]);
    this.#start(job);
    try {
      await job.stored;
    } catch (error) {
      // It is not acknowledged either, so the server delivers it again.
      job.close(error as ThreadbusError);
      this.#forget(job);
      throw error;
    }
  }

  /** The open job or the stored result under a message's id. */
  async recall(incoming: Incoming): Promise<OpenJob | Done | undefined> {
    const key = keyOf(incoming);
    const open = this.#open.get(key);
    // Read in either case, so that messages come out of here in the order that they went in.
    const done = await this.#parts.store.get<Done>(DONE + key);
    return done ?? open;
  }

  async probe(incoming: Incoming): Promise<void> {
    const { outbox, assembly } = this.#parts;
    const { id, from, sender } = incoming;
    const known = (await this.recall(incoming)) ?? this.#open.get(keyOf(incoming));
    if (known) await this.#repeat(incoming, known, []);
    else outbox.signal(bare("missing", id, from, { gaps: assembly.gaps("asking", sender, id) }));
  }

  /** A cancel that overtakes its request leaves a result behind, which the request then meets. */
  async cancel(incoming: Incoming): Promise<void> {
    const error = new ThreadbusError("cancelled", `${incoming.sender} cancelled the request.`);
    await this.refuse(incoming, error);
  }

  /** Ends the request that `incoming` names with an error, whether or not it has arrived. */
  async refuse(incoming: Incoming, error: ThreadbusError): Promise<void> {
    const known = (await this.recall(incoming)) ?? this.#open.get(keyOf(incoming));
    if (known && !(known instanceof OpenJob)) return;
    // That there is no room for a repeat says nothing about the request that is running.
    if (known && error.code !== "cancelled") return;
    const message = toMessage({ ...incoming, kind: "request" });
    const deadline = incoming.deadline ?? Date.now() + DEFAULT_DEADLINE_MS;
    await (known ?? this.#track(new OpenJob(this, { message, deadline, sequence: 0 }, false))).finish(error);
  }

  async begin(job: OpenJob, once: boolean): Promise<boolean> {
    const mark = once && !job.began && !job.closed;
    job.began ||= mark;
    const marked =
      mark && this.#parts.store.commit([{ put: BEGUN + job.key, value: true, expiresAt: this.#expiry(job.deadline) }]);
    // Commits that share a transaction share its promise.
    await (marked && marked !== job.stored ? Promise.all([job.stored, marked]) : job.stored);
    return !job.closed;
  }

  async finish(job: OpenJob, result: Result, extra: Change[] = []): Promise<boolean> {
    if (job.closed) return false;
    const { outbox, store, report, mayNotify, abandoned } = this.#parts;
    const { key, message } = job;
    const failure = result instanceof Error ? result : undefined;
    job.close(failure);
    if (failure) abandoned(job);

    const expiresAt = this.#expiry(job.deadline);
    const muted = failure && message.origin !== "threadbus" && !mayNotify(message.sender);
    const answer = muted ? undefined : answerTo(message, result, job.replyTo);
    if (answer && message.origin === "spade") this.#parts.answered(message);
    const changes: Change[] = [...extra, { remove: inboxKey(key) }, ...job.journalRemoval()];
    if (job.began) changes.push({ remove: BEGUN + key });
    if (message.origin === "threadbus") {
      const done: Done = { answer: message.kind === "request" ? answer : undefined, expiresAt };
      changes.push({ put: DONE + key, value: done, expiresAt });
    }
    // Only a committed answer is sent, so a full disk delays it until there is room again.
    let committed = false;
    for (let attempt = 0; !committed && !this.#stopped.signal.aborted; attempt++) {
      try {
        await (answer ? outbox.post(answer, { expiresAt, durable: true, changes }) : store.commit(changes));
        committed = true;
      } catch (error) {
        report(error);
        await sleep(backoff(attempt, 500, 30_000), this.#stopped.signal).catch(() => undefined);
      }
    }
    this.#forget(job);
    return committed;
  }

  /** Leaves the open jobs in the store for the next start. */
  stop(reason: ThreadbusError): void {
    this.#stopped.abort(reason);
    for (const job of this.#open.values()) if (!job.closed) job.close(reason);
  }

  #refusal({ message, deadline, bytes }: OpenJob): ThreadbusError | undefined {
    const { self, maxHops, maxPending } = this.#parts.settings;
    if (deadline <= Date.now()) {
      return new ThreadbusError(
        "timeout",
        `The request reached ${self} after its deadline. If it was just sent, check both clocks.`,
      );
    }
    if (deadline > Date.now() + 2 * MAX_TIMEOUT_MS) {
      return new ThreadbusError("invalid_input", "The request's deadline is years away. Keep it within one year.");
    }
    if (message.chain.length > maxHops) {
      const chain = [...message.chain.slice(0, 2 * maxHops), self].join(" → ");
      return new ThreadbusError(
        "loop",
        `The request has made more than ${maxHops} hops: ${chain}. Break the circle, or raise maxHops.`,
      );
    }
    // A question's own wording comes on top of what its sender was allowed.
    if (bytes > MAX_MESSAGE_BYTES + 1024 || (message.thread?.length ?? 0) > MAX_THREAD_LENGTH) {
      return new ThreadbusError("too_large", "The message is over 8 MiB, or its thread over 1,024 characters.");
    }
    if (this.#open.size <= maxPending && this.#bytes <= MAX_PENDING_BYTES) return undefined;
    if (this.#parts.isErrand?.(message)) return undefined;
    return new ThreadbusError(
      "busy",
      `${self} has too much unanswered and did not take the request. Try again later, with a new id.`,
    );
  }

  #start(job: OpenJob): void {
    const { settings, dispatch } = this.#parts;
    if (this.#stopped.signal.aborted) {
      job.close(this.#stopped.signal.reason);
      return;
    }
    const expire = (): void =>
      void job.finish(new ThreadbusError("timeout", `${settings.self} did not finish by the deadline.`));
    const awaitDeadline = (): void => {
      job.disarm = after(job.deadline - Date.now(), expire);
    };
    const { origin, kind } = job.message;
    const left = job.deadline - Date.now();
    if (left <= 0) {
      expire();
      return;
    }
    if (origin === "threadbus" && kind === "request") {
      job.disarm = after(Math.min(ACK_AFTER_MS, left / 2), () => {
        awaitDeadline();
        void this.#acknowledge(job);
      });
    } else awaitDeadline();
    dispatch(job);
  }

  async #acknowledge(job: OpenJob): Promise<void> {
    // The caller of `accept` reports a failed commit.
    const stored = await Promise.resolve(job.stored).then(
      () => true,
      () => false,
    );
    if (stored && job.message.kind === "request") this.#parts.outbox.signal(bare("ack", job.message.id, job.replyTo));
  }

  async #repeat(incoming: Incoming, known: OpenJob | Done, extra: Change[]): Promise<void> {
    const { outbox, store } = this.#parts;
    const changes = [...extra];
    if (known instanceof OpenJob) {
      known.replyTo = incoming.from;
      await Promise.all([known.stored, changes.length > 0 && store.commit(changes)]);
      return this.#acknowledge(known);
    }
    // A requester that comes back with a later deadline must not find the id forgotten before it.
    const expiresAt = this.#expiry(Math.min(incoming.deadline ?? 0, Date.now() + MAX_TIMEOUT_MS));
    if (expiresAt > known.expiresAt)
      changes.push({ put: DONE + keyOf(incoming), value: { ...known, expiresAt }, expiresAt });
    const answer = known.answer && { ...known.answer, to: incoming.from };
    // A large answer that is still on its way must not be started over by every probe.
    if (answer && !(incoming.kind === "probe" && outbox.holds(answer) && sizeOf(answer) > SMALLEST_STANZA_BYTES)) {
      await outbox.post(answer, { expiresAt: Math.max(expiresAt, known.expiresAt), changes, gaps: incoming.gaps });
    } else if (changes.length > 0) await store.commit(changes);
  }

  #expiry(deadline: number): number {
    const now = Date.now();
    return Math.min(Math.max(deadline, now), now + 2 * MAX_TIMEOUT_MS) + this.#parts.settings.retentionMs;
  }

  #track(job: OpenJob): OpenJob {
    this.#open.set(job.key, job);
    this.#bytes += job.bytes;
    return job;
  }

  #forget(job: OpenJob): void {
    if (this.#open.get(job.key) !== job) return;
    this.#open.delete(job.key);
    this.#bytes -= job.bytes;
  }
}
