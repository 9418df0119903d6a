import { ThreadbusError } from "@threadbus/core";
import type { Job } from "../delivery/job.ts";
import type { Message } from "../message.ts";
import { cutOff, failureOf } from "../turns/failure.ts";
import type { Scheduler } from "../turns/scheduler.ts";
import { ActiveBehaviour } from "./active.ts";
import type { Behaviour, Host } from "./behaviour.ts";
import { RequestBehaviour } from "./request.ts";

export interface DispatcherParts extends Host {
  self: string;
  behaviours: ReadonlySet<Behaviour>;
  scheduler: Scheduler;
}

/**
 * Decides who gets a message. Every matching mailbox gets it. At most one handler does: the first whose template
 * matches, or else, if no mailbox's template matched either, the first without a template.
 */
export class Dispatcher {
  readonly #parts: DispatcherParts;
  /** In how many mailboxes a job lies. */
  readonly #holders = new WeakMap<Job, number>();
  #holding = false;

  constructor(parts: DispatcherParts) {
    this.#parts = parts;
  }

  /** From now on, new jobs stay in the store for the next start. */
  hold(): void {
    this.#holding = true;
  }

  /** Without `toMailboxes`, the job is known to be a handler's and its copies have been given out. */
  dispatch(job: Job, { toMailboxes = true } = {}): void {
    if (this.#holding) return;
    const { self, report } = this.#parts;
    try {
      const refusal = this.#assign(job, toMailboxes);
      if (refusal) void job.finish(refusal);
    } catch (error) {
      report(error, job.message);
      void job.finish(failureOf(error, self, job));
    }
  }

  /** An answer goes to mailboxes only, so that it never starts a turn. */
  stray(message: Message): void {
    try {
      for (const behaviour of this.#mailboxes(message)) behaviour.mailbox.offer({ message });
    } catch (error) {
      this.#parts.report(error, message);
    }
  }

  /** Finds other takers for what an ended behaviour leaves in its mailbox. */
  reassign(behaviour: Behaviour): void {
    if (!(behaviour instanceof ActiveBehaviour)) return;
    for (const { job } of behaviour.mailbox.empty()) {
      if (!job || job.closed || job.began) continue;
      const holders = (this.#holders.get(job) ?? 1) - 1;
      this.#holders.set(job, holders);
      if (holders === 0) this.dispatch(job);
    }
  }

  #live(message: Message): Behaviour[] {
    return [...this.#parts.behaviours].filter(
      ({ state, matches }) => state !== "done" && state !== "killed" && (!matches || matches(message)),
    );
  }

  #mailboxes(message: Message, live = this.#live(message)): ActiveBehaviour[] {
    return live.filter((behaviour) => behaviour instanceof ActiveBehaviour).filter((behaviour) => behaviour.listening);
  }

  #assign(job: Job, toMailboxes: boolean): ThreadbusError | undefined {
    const { self, scheduler } = this.#parts;
    const { message } = job;
    const live = this.#live(message);
    const mailboxes = toMailboxes ? this.#mailboxes(message, live) : [];
    const handlers = live.filter((behaviour) => behaviour instanceof RequestBehaviour);
    const claimed = mailboxes.some((behaviour) => behaviour.matches);
    const handler = handlers.find((behaviour) => behaviour.matches) ?? (claimed ? undefined : handlers[0]);
    if (handler) {
      if (!job.resumed) for (const behaviour of mailboxes) behaviour.mailbox.offer({ message });
      scheduler.add({ job, handle: handler.handle, idempotent: handler.idempotent });
      return undefined;
    }
    if (job.began) return cutOff(self);
    if (mailboxes.length === 0) {
      return new ThreadbusError(
        "no_handler",
        `No behaviour of ${self} takes this message. Check its metadata against the templates.`,
      );
    }
    const holders = mailboxes.filter((behaviour) => behaviour.mailbox.offer({ message, job })).length;
    this.#holders.set(job, holders);
    if (holders > 0) return undefined;
    return new ThreadbusError("busy", `The mailbox of ${self} is full. Try again later, with a new id.`);
  }
}
