import { AsyncLocalStorage } from "node:async_hooks";
import { randomBytes } from "node:crypto";
import {
  after,
  type Deferred,
  deferred,
  deriveId,
  formatTraceparent,
  type Journal,
  type Json,
  parseTraceparent,
  type StepOptions,
  type ThreadbusError,
  type TraceContext,
} from "@threadbus/core";
import { type Change, type Store, storedJournal } from "@threadbus/store";
import type { Activity, OpenSpan, Span } from "../activity.ts";
import type { Job } from "../delivery/job.ts";
import type { Outbox } from "../delivery/outbox.ts";
import type { Message } from "../message.ts";
import { type ValueOptions, valueChange } from "../values.ts";
import { bare } from "../wire/envelope.ts";
import type { Slots } from "./slots.ts";

/** A handler's work on one message. Its `step`s are recorded, so that an `idempotent` handler resumes after them. */
export interface Turn extends Journal {
  /** Aborted when the request is cancelled or expires, or the agent stops. */
  readonly signal: AbortSignal;
  /** When the request expires, in milliseconds since 1970. */
  readonly deadline: number;
  /** The same on every run of this turn, and on no other's. */
  readonly idempotencyKey: string;
  /** Sends a piece of the answer ahead, if the requester listens. */
  stream(text: string): void;
  /** Declares the text streamed so far void. */
  restartStream(): void;
  /** Tells a listening requester what is going on. */
  progress(data: Json): void;
  /** Like the agent's `set`, but takes effect together with the reply, or not at all. */
  set(key: string, value: unknown, options?: ValueOptions): void;
  /** @internal Runs once the reply is committed. */
  afterReply(callback: () => unknown): void;
  /**
   * @internal Declares that until the time `until`, the calling step does nothing but wait for answers, so that the
   * turn may be dropped from memory and resumed when one comes. Returns a function that takes this back.
   */
  idle(until: number): () => void;
  /** @internal Shows a stretch of the turn in the operators' timeline. */
  span(kind: Span["kind"], name: string): OpenSpan | undefined;
}

/** One run of one agent. */
export interface Owner {
  readonly agent: object;
}

/** On whose behalf the current code runs. This is how a request made inside a turn is known to be part of it. */
export interface Scope {
  owner: Owner;
  /** Absent in a behaviour's own loop. */
  turn?: RunningTurn;
  /** Outside any turn: the message for which the code acts as a turn would. */
  standIn?: Pick<Message, "chain" | "user"> | undefined;
  /** The journal's step, or the empty string outside any. */
  step?: string;
  /** How many messages this step has sent to each JID. */
  sent?: Map<string, number>;
}

export const scopes = new AsyncLocalStorage<Scope>();

/** The current scope, if it is one of `owner`'s. */
export function scopeOf(owner: Owner): Scope | undefined {
  const scope = scopes.getStore();
  return scope?.owner === owner ? scope : undefined;
}

export interface TurnParts {
  owner: Owner;
  activity: Activity;
  self: string;
  store: Store;
  outbox: Outbox;
  slots: Slots;
  /** The turn may have become `parked`, or ceased to be. */
  onChange(turn: RunningTurn): void;
}

export class RunningTurn implements Turn {
  readonly job: Job;
  /** Present once it has been dropped from memory. Resolves when it is to be resumed. */
  dormant: Deferred<void> | undefined;
  /** Its own span, if anyone looks. It lasts through the times that the turn is out of memory. */
  own: OpenSpan | undefined;
  readonly changes: Change[] = [];
  readonly callbacks: (() => unknown)[] = [];
  readonly #controller: AbortController;
  readonly #parts: TurnParts;
  readonly #resumable: boolean;
  #journal: Journal | undefined;
  #key: string | undefined;
  #attempt: number;
  #holdsSlot = true;
  #ended = false;
  #waits: { reject(reason: unknown): void }[] = [];
  /** The steps in progress, and those that have declared themselves idle. */
  #steps: string[] = [];
  #idle: { step: string | undefined; until: number }[] = [];
  #toolSpans: OpenSpan[] = [];
  #questions = 0;
  #effects = 0;

  /** The turn is given a slot, and gives it back in `end`. */
  constructor(job: Job, parts: TurnParts, resumable: boolean) {
    this.#resumable = resumable;
    this.job = job;
    this.#controller = job.controller;
    this.#parts = parts;
    // A resumed turn does not know how far its attempts had got, but the clock is past them.
    this.#attempt = job.resumed ? Date.now() : 1;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get deadline(): number {
    return this.job.deadline;
  }

  get idempotencyKey(): string {
    this.#key ??= deriveId(this.#parts.self, this.job.key);
    return this.#key;
  }

  /** For the messages that it sends. */
  get traceparent(): string {
    return formatTraceparent(this.#place);
  }

  /** A request that names no trace starts one. */
  get #place(): TraceContext {
    if (this.own) return this.own;
    const { trace = this.idempotencyKey, sampled = true } = parseTraceparent(this.job.traceparent) ?? {};
    return { trace, id: this.idempotencyKey.slice(0, 16), sampled };
  }

  /** It waits for another agent or a person. */
  get waiting(): boolean {
    return this.#waits.length > 0;
  }

  /** It waits for a person, and stopping it would cut off no effect. */
  get parked(): boolean {
    return this.#questions > 0 && this.#effects === 0;
  }

  /** It is parked, and nothing else in it is going on. */
  get mayRest(): boolean {
    if (this.#idle.length === 0 || !this.parked || this.signal.aborted || this.job.closed) return false;
    return this.#steps.every((name) => this.#idle.some(({ step }) => step === name));
  }

  idle(until: number): () => void {
    if (!this.#resumable) return () => {};
    const entry = { step: scopes.getStore()?.step, until };
    this.#idle = this.#idle.concat(entry);
    this.#parts.onChange(this);
    return () => {
      this.#idle = this.#idle.filter((other) => other !== entry);
    };
  }

  /** Unwinds the handler as a stop would, which leaves its requests open. */
  rest(reason: ThreadbusError): void {
    const dormant = deferred<void>();
    const until = Math.min(...this.#idle.map((entry) => entry.until));
    if (until < this.deadline) void dormant.promise.then(after(until - Date.now(), dormant.resolve));
    this.dormant = dormant;
    this.job.interrupt(reason);
    for (const wait of this.#waits) wait.reject(reason);
  }

  /** Keeps the turn from resting until `work` is done. */
  async during<T>(name: string, work: () => Promise<T>, effect = 0): Promise<T> {
    this.#steps = this.#steps.concat(name);
    this.#effects += effect;
    try {
      return await work();
    } finally {
      this.#steps = this.#steps.toSpliced(this.#steps.indexOf(name), 1);
      this.#effects -= effect;
      this.#parts.onChange(this);
    }
  }

  run<T>(work: () => T, step = ""): T {
    return scopes.run({ owner: this.#parts.owner, turn: this, step }, work);
  }

  step<T>(name: string, work: (key: string) => T | Promise<T>, options?: StepOptions): Promise<T> {
    const { job } = this;
    this.#journal ??= storedJournal(this.#parts.store, {
      prefix: job.journalPrefix,
      onRow: (key) => job.noteJournalRow(key),
      id: this.idempotencyKey,
      resumed: job.resumed,
      expiresAt: job.deadline + 60_000,
      signal: this.signal,
    });
    const journal = this.#journal;
    const step = (): Promise<T> => journal.step(name, (key) => this.run(() => work(key), name), options);
    return this.during(name, step, options?.idempotent ? 0 : 1);
  }

  /** Waits for the outcome of a request without holding a slot. */
  away<T>(outcome: Promise<T>, question: boolean): Promise<T> {
    const wait = deferred<T>();
    this.#waits = this.#waits.concat(wait);
    this.#questions += Number(question);
    this.#giveSlot();
    this.#parts.onChange(this);
    void outcome.then(async (value) => {
      this.#waits = this.#waits.filter((other) => other !== wait);
      this.#questions -= Number(question);
      this.dormant?.resolve();
      if (!this.waiting && !this.#ended && !this.dormant) await this.#takeSlot();
      wait.resolve(value);
    });
    return wait.promise;
  }

  end(): void {
    this.#ended = true;
    for (const span of this.#toolSpans.splice(0)) span.end(this.signal.reason);
    this.#giveSlot();
  }

  stream(text: string): void {
    this.#delta(text, undefined);
  }

  restartStream(): void {
    this.#attempt++;
    this.#delta("", undefined);
  }

  progress(data: Json): void {
    this.#delta("", data);
  }

  set(key: string, value: unknown, options?: ValueOptions): void {
    this.changes.push(valueChange(key, value, options));
  }

  afterReply(callback: () => unknown): void {
    this.callbacks.push(callback);
  }

  span(kind: Span["kind"], name: string): OpenSpan | undefined {
    const { activity, self: agent } = this.#parts;
    if (!activity.watched) return undefined;
    const { trace, id } = this.#place;
    if (kind === "turn")
      return activity.begin({ trace, id, agent, kind, name }, parseTraceparent(this.job.traceparent));
    const span = activity.begin({ trace, id: randomBytes(8).toString("hex"), agent, kind, name }, this.#place);
    if (kind === "tool") this.#toolSpans.push(span);
    return span;
  }

  #delta(body: string, data: Json | undefined): void {
    const { job } = this;
    if (!job.stream || job.closed || this.dormant) return;
    this.#parts.outbox.signal(bare("delta", job.message.id, job.replyTo, { body, data, attempt: this.#attempt }));
  }

  async #takeSlot(): Promise<void> {
    await this.#parts.slots.take(true);
    const needless = this.#holdsSlot || this.waiting || this.#ended;
    if (needless) this.#parts.slots.give();
    else this.#holdsSlot = true;
  }

  #giveSlot(): void {
    if (!this.#holdsSlot) return;
    this.#holdsSlot = false;
    this.#parts.slots.give();
  }
}
