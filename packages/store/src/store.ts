import { ThreadbusError } from "@threadbus/core";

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

/** SQLite's order, which is that of UTF-8. JavaScript's differs from it only among these characters. */
const HIGH = /[\ud800-\uffff]/;

export function compareKeys(a: string, b: string): number {
  if (HIGH.test(a) && HIGH.test(b)) return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return a < b ? -1 : Number(a > b);
}

/** The lowest key that a page may begin with. */
export function startOf(prefix: string, after: string): string {
  return compareKeys(after, prefix) > 0 ? after : prefix;
}

/** A change, ready for a database. */
export interface Write {
  action: "put" | "remove" | "removePrefix";
  key: string;
  text: string | null;
  expiresAt: number | null;
}

/** A database would store another key in its place, which removing this one would then miss. */
function checked(key: string): string {
  if (key.isWellFormed() && !key.includes("\0")) return key;
  throw new ThreadbusError("invalid_input", "A key in a store must be well-formed text without NUL.");
}

/** Values are serialised at once: the caller may change them afterwards, and a bad one must fail its own commit alone. */
export function toWrite(change: Change): Write {
  if ("remove" in change) return { action: "remove", key: checked(change.remove), text: null, expiresAt: null };
  if ("removePrefix" in change)
    return { action: "removePrefix", key: checked(change.removePrefix), text: null, expiresAt: null };
  const expiry = Math.ceil(change.expiresAt ?? Infinity);
  const text = "json" in change ? change.json : (JSON.stringify(change.value) ?? "null");
  return { action: "put", key: checked(change.put), text, expiresAt: Number.isSafeInteger(expiry) ? expiry : null };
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
