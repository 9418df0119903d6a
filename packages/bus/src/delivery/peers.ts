import type { Change, Store } from "@threadbus/store";
import { Recent } from "./recent.ts";

const PREFIX = "peer/";
const CAPACITY = 10_000;
const LIFE_MS = 30 * 24 * 3_600_000;

/** Remembers which JIDs run Threadbus. They need no SPADE form, and a repeat does them no harm. */
export class Peers {
  readonly #known = new Recent<true>(CAPACITY, LIFE_MS);
  readonly #store: Store;
  readonly #onError: (error: unknown) => void;

  constructor(store: Store, onError: (error: unknown) => void) {
    this.#store = store;
    this.#onError = onError;
  }

  async load(): Promise<void> {
    for (const { key } of await this.#store.list(PREFIX, { limit: CAPACITY })) {
      this.#known.set(key.slice(PREFIX.length), true);
    }
  }

  knows(jid: string): boolean {
    return this.#known.get(jid) === true;
  }

  learn(jid: string): void {
    if (this.knows(jid)) return;
    this.#known.set(jid, true);
    this.#save({ put: PREFIX + jid, value: true, expiresAt: Date.now() + LIFE_MS });
  }

  /** Other software may have taken the address over. */
  forget(jid: string): void {
    if (!this.knows(jid)) return;
    this.#known.delete(jid);
    this.#save({ remove: PREFIX + jid });
  }

  #save(change: Change): void {
    this.#store.commit([change]).catch(this.#onError);
  }
}
