import { deriveId, type Journal, type StepOptions, ThreadbusError } from "@threadbus/core";
import type { Store } from "./store.ts";

type Entry = { began: true } | { result?: unknown };

export interface JournalOptions {
  /** The journal's rows are the keys that start with this. Its owner removes them when the work is done. */
  prefix: string;
  /** Is told of each row before it is written. */
  onRow?(key: string): void;
  /** Sets this journal's idempotency keys apart from all others, in any store. */
  id: string;
  /** False for new work, which spares a read for each step. */
  resumed: boolean;
  expiresAt?: number;
  /** Once aborted, nothing more is run or recorded: an interrupted step's result is not to be trusted. */
  signal?: AbortSignal;
}

/** A journal whose steps are rows of a store. */
export function storedJournal(store: Store, options: JournalOptions): Journal {
  const { prefix, onRow, id, resumed, expiresAt, signal } = options;
  const taken = new Set<string>();
  return {
    async step<T>(name: string, work: (key: string) => T | Promise<T>, step?: StepOptions): Promise<T> {
      if (taken.has(name)) {
        throw new ThreadbusError("invalid_input", `Two steps are named "${name}". Give each step a name of its own.`);
      }
      taken.add(name);
      const key = deriveId(id, name);
      const record = (value: Entry): Promise<void> => {
        signal?.throwIfAborted();
        onRow?.(prefix + key);
        return store.commit([{ put: prefix + key, value, expiresAt }]);
      };
      const earlier = resumed ? await store.get<Entry>(prefix + key) : undefined;
      if (earlier && !("began" in earlier)) return earlier.result as T;
      if (!step?.idempotent) {
        if (earlier) {
          const message = `The step "${name}" was cut off half-way and may or may not have taken effect.`;
          throw new ThreadbusError("outcome_unknown", message);
        }
        await record({ began: true });
      }
      signal?.throwIfAborted();
      const result = await work(key);
      await record({ result });
      return result;
    },
  };
}
