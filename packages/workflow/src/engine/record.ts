// What a run has done so far: from the checkpoint that it resumes, or through its journal.
//
// A step ends when its work does, while its result is still on the way to the disk. So the result of one effect
// shares a write with the start mark of the next, and a row of pure steps shares one too. Three waits keep this safe:
// - Work that is not pure begins only once every earlier result is written, since it may depend on any of them.
// - Pure work begins only once the results that cannot be had again for free are written, in case it ends the process.
// - The run ends only once all is written.
import { deferred, type Journal, type Json } from "@threadbus/core";
import type { Secrets } from "./secrets.ts";

/** `pure` work has no effect, `idempotent` work may be repeated, and an `effect` may not. */
export type Safety = "pure" | "idempotent" | "effect";

/** A step's result as it is kept. */
export type Entry = { value: Json; masked?: true };

type Work<T> = (idempotencyKey: string) => T | Promise<T>;

export class RunRecord {
  readonly #id: string;
  readonly #journal: Journal | undefined;
  readonly #secrets: Secrets;
  readonly #entries: Map<string, Entry>;
  /** A write that has failed stays here, and so fails every later wait. */
  readonly #unwritten = new Set<Promise<unknown>>();
  #unwrittenImpure = 0;

  constructor(id: string, journal: Journal | undefined, secrets: Secrets, earlier?: Record<string, Entry>) {
    this.#id = id;
    this.#journal = journal;
    this.#secrets = secrets;
    this.#entries = new Map(earlier && Object.entries(earlier));
  }

  get entries(): Record<string, Entry> {
    return Object.fromEntries(this.#entries);
  }

  async step<T extends Json>(name: string, safety: Safety, work: Work<T>): Promise<T> {
    let entry = this.#entries.get(name);
    if (!entry) {
      if (this.#journal) entry = await this.#journaled(this.#journal, name, safety, work);
      else entry = this.#entry(await work(`${this.#id}/${name}`));
      this.#entries.set(name, entry);
    }
    return (entry.masked ? this.#secrets.unmask(entry.value) : entry.value) as T;
  }

  /** Waits until the journal holds every finished step. */
  async settle(): Promise<void> {
    if (this.#unwritten.size > 0) await Promise.all(this.#unwritten);
  }

  #journaled(journal: Journal, name: string, safety: Safety, work: Work<Json>): Promise<Entry> {
    const impure = Number(safety !== "pure");
    const ended = deferred<Entry>();
    const run = async (key: string): Promise<Entry> => {
      if (impure || this.#unwrittenImpure > 0) await this.settle();
      const entry = this.#entry(await work(key));
      this.#unwritten.add(written);
      this.#unwrittenImpure += impure;
      ended.resolve(entry);
      return entry;
    };
    const written: Promise<Entry> = journal.step(name, run, { idempotent: safety !== "effect" });
    written.then((entry) => {
      if (this.#unwritten.delete(written)) this.#unwrittenImpure -= impure;
      else ended.resolve(entry);
    }, ended.reject);
    return ended.promise;
  }

  #entry(value: Json): Entry {
    return this.#secrets.any ? { value: this.#secrets.mask(value), masked: true } : { value };
  }
}
