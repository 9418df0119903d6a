import { after, newId, sleep, ThreadbusError } from "@threadbus/core";
import type { Call } from "../delivery/call.ts";
import { labels } from "../delivery/call-index.ts";
import type { Job } from "../delivery/job.ts";
import type { OrderParts } from "../delivery/orders.ts";
import type { Presence } from "../presence.ts";
import { failureOf } from "../turns/failure.ts";
import type { Placer } from "../turns/scheduler.ts";
import { bare } from "../wire/envelope.ts";
import { type Assignment, PLACED, ROWS, rowOf, type StoredResult } from "./guest.ts";

/** A turn older than this is waiting for someone, and is no load. */
const LOAD_MS = 60_000;
const RETRY_MS = 500;

/** A member's name is both its resource and its lease. */
interface Placed {
  member: string;
  id: string;
}

/** The front's side of sharing the work: gives each turn to the least busy replica, and to another if that one dies. */
export class Placement implements Placer {
  readonly #parts: () => OrderParts;
  readonly #presence: Presence;
  /** The member in this process, whose share the front runs itself. */
  readonly #own: string;
  readonly #load = new Map<string, number>();
  readonly #calls = new Map<Call, string>();
  #members: string[];

  constructor(parts: () => OrderParts, presence: Presence, own: string, members: string[]) {
    this.#parts = parts;
    this.#presence = presence;
    this.#own = own;
    this.#members = members;
  }

  /** Takes the members that hold a lease. The others can commit nothing any more, so their turns are free to move. */
  update(members: string[]): void {
    this.#members = members;
    for (const [call, member] of this.#calls) {
      if (!members.includes(member))
        void this.#parts().calls.settle(call, { code: "stopped", text: "The replica is gone." });
    }
  }

  has(member: string): boolean {
    return this.#members.includes(member);
  }

  isWaiting(job: Job): boolean {
    return [...this.#parts().calls.index.find(labels.parent(job.key))].some((call) => !this.#calls.has(call));
  }

  async run(job: Job, runHere: () => Promise<void>): Promise<void> {
    const { store, settings, report } = this.#parts();
    try {
      let placed = job.resumed ? await store.get<Placed>(job.journalPrefix + ROWS.placed) : undefined;
      while (!job.closed) {
        const member = placed?.member ?? this.#choose();
        const unload = this.#count(member);
        try {
          if (!placed && member === this.#own) return await runHere();
          if (!placed) {
            placed = { member, id: PLACED + newId() };
            await store.commit([rowOf(job, ROWS.placed, placed)]);
          }
          await this.#follow(job, placed);
        } finally {
          unload();
        }
        if (!job.closed) await this.#collect(job);
        placed = undefined;
      }
    } catch (error) {
      if (job.closed) return;
      report(error);
      await job.finish(failureOf(error, settings.self, job));
    }
  }

  /** A member that is draining, or has lost its link, shows no presence. */
  #choose(): string {
    const { self } = this.#parts().settings;
    const load = (member: string): number => this.#load.get(member) ?? 0;
    return this.#members
      .filter((member) => this.#presence.isAvailable(self, `${self}/${member}`))
      .reduce((best, member) => (load(member) < load(best) ? member : best), this.#own);
  }

  #count(member: string): () => void {
    const add = (change: number): void => {
      const load = (this.#load.get(member) ?? 0) + change;
      if (load > 0) this.#load.set(member, load);
      else this.#load.delete(member);
    };
    let counted = true;
    const unload = (): void => {
      disarm();
      if (counted) add(-1);
      counted = false;
    };
    const disarm = after(LOAD_MS, unload);
    add(1);
    return unload;
  }

  /** Returns only when the member is certain not to be running the turn any more. */
  async #follow(job: Job, { member, id }: Placed): Promise<void> {
    const { calls, settings } = this.#parts();
    const { self } = settings;
    const data: Assignment = { key: job.key, resumed: job.resumed, began: job.began };
    const { deadline } = job;
    const request = { ...bare("request", id, `${self}/${member}`, { data }), deadline, thread: id };
    while (!job.closed && this.#members.includes(member)) {
      // As the job's child, the call is cancelled with it.
      const call = calls.open({ request, peer: self, parent: job.key, expiresAt: deadline, errand: true }, false);
      this.#calls.set(call, member);
      const outcome = await call.outcome.promise;
      this.#calls.delete(call);
      if ("reply" in outcome) return;
      if (!job.closed && this.#members.includes(member)) await sleep(RETRY_MS);
      if (outcome.code === "busy") return;
    }
  }

  /** Finishes the job with the member's result. Without one, the job is readied to resume from its journal. */
  async #collect(job: Job): Promise<void> {
    const read = <T>(name: string): Promise<T | undefined> => this.#parts().store.get<T>(job.journalPrefix + name);
    const [result, began] = await Promise.all([read<StoredResult>(ROWS.result), read<true>(ROWS.began)]);
    if (result) {
      const { content, failure, changes } = result;
      await job.finish(failure ? new ThreadbusError(failure.code, failure.text) : content, changes);
    } else if (!job.closed) {
      job.began ||= began === true;
      job.interrupt(new ThreadbusError("stopped", "The turn moves to another replica."));
    }
  }
}
