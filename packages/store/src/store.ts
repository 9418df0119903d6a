/** One change to a store. */
export type Change =
  /** Writes plain JSON. The row is gone from `expiresAt` on (milliseconds since 1970), or never. */
  { put: string; value: unknown; expiresAt?: number } | { remove: string } | { removePrefix: string };

export interface Row<T> {
  key: string;
  value: T;
}

/**
 * The durable state of one owner, an agent or the server: JSON values under ordered keys.
 * Keys are well-formed text without NUL; derive them with `deriveId` from text that could be anything.
 * Reads see what has been committed and has not expired, and resolve in call order.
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
