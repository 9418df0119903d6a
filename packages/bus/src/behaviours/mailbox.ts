import { abortable, after, type Deferred, deferred, throwIfAborted } from "@threadbus/core";
import type { Job } from "../delivery/job.ts";
import type { Message } from "../message.ts";

/** A message in a mailbox. Without a job, it is only a copy to look at. */
export interface Letter {
  message: Message;
  job?: Job | undefined;
}

/** A bounded queue of the messages that a behaviour has yet to receive. */
export class Mailbox {
  readonly #capacity: number;
  #letters: Letter[] = [];
  #arrival: Deferred<void> | undefined;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get size(): number {
    return this.#letters.length;
  }

  /** Returns false when the mailbox is full. */
  offer(letter: Letter): boolean {
    if (this.size >= this.#capacity) this.#letters = this.#letters.filter(({ job }) => !job?.signal.aborted);
    if (this.size >= this.#capacity) return false;
    this.#letters.push(letter);
    this.#arrival?.resolve();
    this.#arrival = undefined;
    return true;
  }

  /** The next letter that has not been cancelled or expired, or nothing after `timeoutMs`. */
  async take(timeoutMs: number, signal: AbortSignal): Promise<Letter | undefined> {
    const until = performance.now() + timeoutMs;
    for (;;) {
      throwIfAborted(signal);
      const letter = this.#letters.shift();
      if (letter && !letter.job?.signal.aborted) return letter;
      if (letter) continue;
      if (performance.now() >= until) return undefined;
      const arrival = this.#arrival ?? deferred<void>();
      this.#arrival = arrival;
      const disarm = after(until - performance.now(), () => {
        if (this.#arrival === arrival) this.#arrival = undefined;
        arrival.resolve();
      });
      await abortable(arrival.promise, signal).finally(disarm);
    }
  }

  empty(): Letter[] {
    return this.#letters.splice(0);
  }
}
