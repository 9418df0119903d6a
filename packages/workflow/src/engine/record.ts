// What a run has done so far: from the checkpoint that it resumes, or through its journal.
import { deferred, type Journal, type Json } from "@threadbus/core";
import type { Secrets } from "./secrets.ts";

/** `pure` work has no effect, `idempotent` work may be repeated, and an `effect` may not. */
export type Safety = "pure" | "idempotent" | "effect";

/** A step's result as it is kept. */
export type Entry = { value: Json; masked?: true };

export class RunRecord {
  readonly #id: string;
  readonly #journal: Journal | undefined;
  readonly #secrets: Secrets;
  readonly #entries: Map<string, Entry>;
  #unwritten: Promise<unknown>[] = [];

  constructor(id: string, journal: Journal | undefined, secrets: Secrets, earlier: Record<string, Entry> = {}) {
    this.#id = id;
    this.#journal = journal;
    this.#secrets = secrets;
    this.#entries = new Map(Object.entries(earlier));
  }

  get entries(): Record<string, Entry> {
    return Object.fromEntries(this.#entries);
  }

  async step<T extends Json>(name: string, safety: Safety, work: (key: string) => T | Promise<T>): Promise<T> {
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
    const unwritten = this.#unwritten;
    if (unwritten.length === 0) return;
    const all = Promise.all(unwritten);
    this.#unwritten = [all];
    await all;
    if (this.#unwritten.length === 1 && this.#unwritten[0] === all) this.#unwritten = [];
  }

  /**
   * The run does not wait for the disk after a pure step, since nobody could tell if a crash made it run again.
   * It waits before the next step that is not pure, so a row of pure steps shares one write.
   */
  async #journaled(journal: Journal, name: string, safety: Safety, work: (key: string) => Json | Promise<Json>) {
    if (safety !== "pure") {
      await this.settle();
      return journal.step(name, async (key) => this.#entry(await work(key)), { idempotent: safety === "idempotent" });
    }
    const early = deferred<Entry>();
    const run = async (key: string): Promise<Entry> => {
      const entry = this.#entry(await work(key));
      this.#unwritten.push(written);
      early.resolve(entry);
      return entry;
    };
    const written: Promise<Entry> = journal.step(name, run, { idempotent: true });
    written.then(early.resolve, early.reject);
    return early.promise;
  }

  #entry(value: Json): Entry {
    return this.#secrets.any ? { value: this.#secrets.mask(value), masked: true } : { value };
  }
}
