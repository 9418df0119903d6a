import type { Write } from "./store.ts";

/** Writes that wait for one transaction, in order, without those that a later one makes needless. */
export class Batch {
  /** The writes that were added, dropped or not, and the length of their values. */
  count = 0;
  characters = 0;
  readonly #writes = new Map<string, Write>();
  readonly #removals: Write[] = [];

  add(write: Write): void {
    // No key holds a NUL, so a prefix is never mistaken for one.
    const name = write.action === "removePrefix" ? `\0${write.key}` : write.key;
    this.#writes.delete(name);
    this.#writes.set(name, write);
    this.count++;
    this.characters += write.text?.length ?? 0;
    if (write.action === "removePrefix") this.#removals.push(write);
  }

  /** The last write that concerns a key. */
  latest(key: string): Write | undefined {
    if (!this.#removals.some((removal) => key.startsWith(removal.key))) return this.#writes.get(key);
    return [...this.writes()].findLast((write) =>
      write.action === "removePrefix" ? key.startsWith(write.key) : key === write.key,
    );
  }

  writes(): Iterable<Write> {
    return this.#writes.values();
  }
}
