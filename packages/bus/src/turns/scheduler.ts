import { abortable, codeOf, type Deferred, deferred, type Logger, ThreadbusError } from "@threadbus/core";
import type { OpenSpan } from "../activity.ts";
import type { Job } from "../delivery/job.ts";
import { callSafely } from "../events.ts";
import type { Message, Reply } from "../message.ts";
import { contentOf, cutOff, failureOf } from "./failure.ts";
import { Slots } from "./slots.ts";
import { RunningTurn, type Turn, type TurnParts } from "./turn.ts";

/** Answers a message. Returning nothing gives a waiting requester an empty reply, and anyone else none. */
// biome-ignore lint/suspicious/noConfusingVoidType: a handler may end without a return statement
export type Handler = (message: Message, turn: Turn) => Reply | void | Promise<Reply | void>;

export interface Task {
  job: Job;
  handle: Handler;
  idempotent: boolean;
}

/** The turns of one conversation. */
interface Lane {
  queue: Task[];
  current?: Pick<RunningTurn, "job" | "waiting" | "parked"> | undefined;
}

/** Decides which replica runs a turn. */
export interface Placer {
  /** Resolves when the job is closed, or `runHere` has ended. */
  run(job: Job, runHere: () => Promise<void>): Promise<void>;
  /** Whether the job's turn waits for another agent or a person. */
  isWaiting(job: Job): boolean;
}

export interface SchedulerParts extends Pick<TurnParts, "owner" | "activity" | "self" | "store" | "outbox"> {
  maxConcurrency: number;
  logger: Logger;
  placer: Placer | undefined;
  report(error: unknown, message?: Message): void;
}

const isPromiseLike = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === "function";

/** Runs the turns of a conversation in order, and conversations side by side. */
export class Scheduler {
  readonly #parts: SchedulerParts & TurnParts;
  readonly #lanes = new Map<string, Lane>();
  /** Turns that only wait for people, longest first. Beyond `maxConcurrency` of them, they leave memory. */
  readonly #idle = new Set<RunningTurn>();
  readonly #restReason = new ThreadbusError("stopped", "The turn is set aside until a person answers.");
  #sweeping = false;
  #paused = false;
  #changed: Deferred<void> | undefined;

  constructor(parts: SchedulerParts) {
    this.#parts = { ...parts, slots: new Slots(parts.maxConcurrency), onChange: (turn) => this.#note(turn) };
  }

  add(task: Task): void {
    const { message } = task.job;
    const lane = this.#lanes.get(message.conversation);
    if (!lane) {
      const fresh = { queue: [task] };
      this.#lanes.set(message.conversation, fresh);
      void this.#drive(message.conversation, fresh);
    } else if (message.kind === "request" && lane.current?.waiting && this.#descends(message, lane.current)) {
      const chain = [...message.chain, this.#parts.self].join(" → ");
      const text = `The request came back to a conversation that is waiting for it: ${chain}. Break the circle.`;
      void task.job.finish(new ThreadbusError("loop", text));
    } else {
      // Jobs that end while they wait behind a long turn must not pile up.
      if (lane.queue.length % 256 === 255) lane.queue = lane.queue.filter(({ job }) => !job.closed);
      lane.queue.push(task);
    }
  }

  get load(): { running: number; waiting: number; queued: number } {
    const load = { running: 0, waiting: 0, queued: 0 };
    for (const { current, queue } of this.#lanes.values()) {
      load[current ? (current.waiting ? "waiting" : "running") : "queued"]++;
      load.queued += queue.length;
    }
    return load;
  }

  /** Starts no more turns. */
  pause(): void {
    this.#paused = true;
  }

  /** Resolves when every turn has ended or waits for a person. */
  async settled(): Promise<void> {
    for (;;) {
      this.#changed = deferred();
      // The next turn of a conversation starts just after the last has ended.
      await new Promise(setImmediate);
      if ([...this.#lanes.values()].every(({ current }) => !current || current.parked)) return;
      await this.#changed.promise;
    }
  }

  #note(turn: RunningTurn): void {
    this.#changed?.resolve();
    if (turn.mayRest) this.#idle.add(turn);
    else this.#idle.delete(turn);
    if (this.#sweeping || this.#idle.size <= this.#parts.maxConcurrency) return;
    this.#sweeping = true;
    // By then, whatever an answer has set going in a turn has reached its next step or request.
    setImmediate(() => {
      this.#sweeping = false;
      for (const oldest of this.#idle) {
        if (this.#idle.size <= this.#parts.maxConcurrency) break;
        this.#idle.delete(oldest);
        if (oldest.mayRest) oldest.rest(this.#restReason);
      }
    });
  }

  #descends({ chain }: Message, turn: { job: Job }): boolean {
    return [...turn.job.message.chain, this.#parts.self].every((jid, index) => chain[index] === jid);
  }

  async #drive(conversation: string, lane: Lane): Promise<void> {
    const { placer } = this.#parts;
    for (let task = lane.queue.shift(); task; task = lane.queue.shift()) {
      await (placer && !this.#paused ? this.#place(task, lane, placer) : this.#runHere(task, lane));
      lane.current = undefined;
      this.#changed?.resolve();
    }
    this.#lanes.delete(conversation);
  }

  #place(task: Task, lane: Lane, placer: Placer): Promise<void> {
    const { job } = task;
    lane.current = {
      job,
      // On another replica it goes on, whatever becomes of this one.
      parked: true,
      get waiting() {
        return placer.isWaiting(job);
      },
    };
    return placer.run(job, () => this.#runHere(task, lane));
  }

  async #runHere(task: Task, lane: Lane): Promise<void> {
    const { slots, onChange } = this.#parts;
    let turn: RunningTurn | undefined;
    let span: OpenSpan | undefined;
    do {
      const slot = slots.take(turn !== undefined);
      if (slot) await slot;
      turn = new RunningTurn(task.job, this.#parts, task.idempotent);
      lane.current = turn;
      if (!this.#paused && !task.job.closed) {
        span ??= turn.span("turn", task.job.message.sender);
        turn.own = span;
        await this.#run(task, turn);
      }
      turn.end();
      if (turn.dormant) await turn.dormant.promise;
    } while (turn.dormant);
    const { message, reason } = task.job;
    span?.end(reason);
    const about = {
      request: message.id,
      thread: message.thread,
      sender: message.sender,
      outcome: codeOf(reason) ?? "ok",
    };
    this.#parts.logger.info(about, "a turn ended");
    onChange(turn);
  }

  async #run({ job, handle, idempotent }: Task, turn: RunningTurn): Promise<void> {
    const { self, report } = this.#parts;
    if (job.began && !idempotent) return void (await job.finish(cutOff(self)));
    try {
      if (!(await job.begin(!idempotent))) return;
      const start = () => turn.run(() => handle(job.message, turn));
      const work = turn.own ? turn.own.within(start) : start();
      // A handler that ignores its signal is left behind; it can commit nothing any more.
      const reply = isPromiseLike(work) ? await abortable(Promise.resolve(work), turn.signal) : work;
      const content = reply === undefined || reply === null ? undefined : contentOf(reply);
      if (await job.finish(content, turn.changes)) for (const callback of turn.callbacks) callSafely(callback, report);
    } catch (error) {
      if (job.closed || turn.dormant) return;
      report(error, job.message);
      await job.finish(failureOf(error, self, job));
    }
  }
}
