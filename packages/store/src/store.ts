/** One change to a store. */
export type Change =
  /** Writes plain JSON. The row is gone from `expiresAt` on (milliseconds since 1970), or never. */
  | { put: string; value: unknown; expiresAt?: number }
  /** The same, for a caller that has the value's text already. */
  | { put: string; json: string; expiresAt?: number }
  | { remove: string }
  | { removePrefix: string };

export interface Row<T> {
  key: string;
  value: T;
}

/**
 * The durable state of one owner, an agent or the server: JSON values under ordered keys.
 * Keys are well-formed text without NUL; derive them with `deriveId` from text that could be anything.
 * Reads see what has been committed and has not expired, and calls of `get` resolve in order.
 * The owner vouches for the type `T` of what it wrote.
 */
export interface Store {
  get<T>(key: string): Promise<T | undefined>;
  /** The rows whose keys start with `prefix`, in key order, beyond the key `after`. */
  list<T>(prefix: string, page?: { after?: string; limit?: number }): Promise<Row<T>[]>;
  /** Applies all the changes or none, and resolves once they are durable. Commits apply in call order. */
  commit(changes: Change[]): Promise<void>;
  /** Finishes pending commits and releases the store. */
  close(): Promise<void>;
}

/** Sorts after every character, so `prefix + LAST` bounds the keys that start with `prefix`. */
export const LAST = "\u{10ffff}";

/** A change, ready for a database. */
export interface Write {
  action: "put" | "remove" | "removePrefix";
  key: string;
  text: string | null;
  expiresAt: number | null;
}

/** Values are serialised at once: the caller may change them afterwards, and a bad one must fail its own commit alone. */
export function toWrite(change: Change): Write {
  if ("remove" in change) return { action: "remove", key: change.remove, text: null, expiresAt: null };
  if ("removePrefix" in change)
    return { action: "removePrefix", key: change.removePrefix, text: null, expiresAt: null };
  const expiry = Math.ceil(change.expiresAt ?? Infinity);
  const text = "json" in change ? change.json : (JSON.stringify(change.value) ?? "null");
  return { action: "put", key: change.put, text, expiresAt: Number.isSafeInteger(expiry) ? expiry : null };
}

const SWEEP_EVERY_CHANGES = 128;
const SWEEP_ROWS = 512;

/** Expired rows are deleted along with writes, in more than the number written, so no timer is needed. */
export class Sweep {
  #changes = SWEEP_EVERY_CHANGES;

  /** How many rows to delete with a batch of this size. */
  after(changes: number): number {
    this.#changes += changes;
    if (this.#changes < SWEEP_EVERY_CHANGES) return 0;
    const rows = this.#changes + SWEEP_ROWS;
    this.#changes = 0;
    return rows;
  }
}
