import { type Deferred, deferred, messageOf, ThreadbusError } from "@threadbus/core";
import { Batch } from "./batch.ts";
import { lockOwner } from "./lock.ts";
import { closeDatabase, type Database, openDatabase, type Schema, transaction } from "./sqlite.ts";
import { type Change, LAST, type Row, type Store, Sweep, toWrite } from "./store.ts";

const SCHEMA: Schema = {
  name: "store",
  applicationId: 0x54425354, // "TBST"
  migrations: [
    `CREATE TABLE records (owner TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, expires_at INTEGER) STRICT;
     CREATE UNIQUE INDEX records_by_key ON records (owner, key);
     CREATE INDEX records_by_expiry ON records (expires_at) WHERE expires_at IS NOT NULL;`,
  ],
};

/** A store in memory writes to its database once this many changes, or characters, are waiting. */
const WRITE_BEHIND_CHANGES = 1024;
const WRITE_BEHIND_CHARACTERS = 256 * 1024;
const DONE = Promise.resolve();

export interface StoreOptions {
  /** A SQLite file, which several owners may share. Without it the rows live in memory until `close`. */
  path?: string | undefined;
  /** Whose rows these are. One process at a time may open an owner's rows; a second gets `conflict`. */
  owner: string;
}

export async function openStore({ path, owner }: StoreOptions): Promise<Store> {
  if (path !== undefined && (typeof path !== "string" || path === "" || /^[a-z][a-z\d+]+:\/\//i.test(path))) {
    throw new ThreadbusError("invalid_input", "The store must be the path of a SQLite file, such as agent.db.");
  }
  const database = await openDatabase(path, SCHEMA);
  try {
    const unlock = path === undefined ? undefined : await lockOwner(path, owner);
    return new SqliteStore(database, owner, path, unlock);
  } catch (error) {
    database.close();
    throw error;
  }
}

function prepare(database: Database) {
  const alive = "(expires_at IS NULL OR expires_at > ?)";
  return {
    get: database.prepare(`SELECT value FROM records WHERE owner = ? AND key = ? AND ${alive}`),
    list: database.prepare(
      `SELECT key, value FROM records
       WHERE owner = ? AND key >= ? AND key < ? AND key <> ? AND ${alive} ORDER BY key LIMIT ?`,
    ),
    put: database.prepare(
      `INSERT INTO records VALUES (?, ?, ?, ?)
       ON CONFLICT (owner, key) DO UPDATE SET value = excluded.value, expires_at = excluded.expires_at`,
    ),
    remove: database.prepare("DELETE FROM records WHERE owner = ? AND key = ?"),
    removePrefix: database.prepare("DELETE FROM records WHERE owner = ? AND key >= ? AND key < ?"),
    sweep: database.prepare(
      "DELETE FROM records WHERE rowid IN (SELECT rowid FROM records WHERE expires_at <= ? LIMIT ?)",
    ),
  };
}

/**
 * Commits made in one turn of the event loop share one transaction, and so one sync to disk.
 * In memory there is no sync to wait for: a commit counts at once, and short-lived rows never reach the database.
 */
class SqliteStore implements Store {
  readonly #database: Database;
  readonly #owner: string;
  readonly #path: string | undefined;
  readonly #unlock: (() => void) | undefined;
  readonly #sql: ReturnType<typeof prepare>;
  #batch = new Batch();
  #written: Deferred<void> | undefined;
  readonly #sweep = new Sweep();

  constructor(database: Database, owner: string, path: string | undefined, unlock: (() => void) | undefined) {
    this.#database = database;
    this.#owner = owner;
    this.#path = path;
    this.#unlock = unlock;
    this.#sql = prepare(database);
  }

  async get<T>(key: string): Promise<T | undefined> {
    const write = this.#path === undefined ? this.#batch.latest(key) : undefined;
    if (write)
      return write.text !== null && (write.expiresAt ?? Infinity) > Date.now() ? JSON.parse(write.text) : undefined;
    const row = this.#attempt("read", () => this.#sql.get.get(this.#owner, key, Date.now()));
    return row ? JSON.parse(row.value) : undefined;
  }

  async list<T>(prefix: string, { after = "", limit = -1 } = {}): Promise<Row<T>[]> {
    if (this.#path === undefined) this.#flush();
    const from = after.startsWith(prefix) ? after : prefix;
    const read = () => this.#sql.list.all(this.#owner, from, prefix + LAST, after, Date.now(), limit);
    return this.#attempt("read", read).map((row) => ({ key: row.key, value: JSON.parse(row.value) }));
  }

  commit(changes: Change[]): Promise<void> {
    const batch = this.#batch;
    try {
      for (const write of changes.map(toWrite)) batch.add(write);
    } catch (error) {
      return Promise.reject(error);
    }
    if (!this.#written) {
      const roomy = batch.count < WRITE_BEHIND_CHANGES && batch.characters < WRITE_BEHIND_CHARACTERS;
      if (this.#path === undefined && roomy && this.#database.isOpen) return DONE;
      this.#written = deferred();
      setImmediate(() => this.#flush());
    }
    return this.#written.promise;
  }

  async close(): Promise<void> {
    if (!this.#database.isOpen) return;
    this.#flush();
    try {
      this.#attempt("written", () => closeDatabase(this.#database));
    } finally {
      this.#unlock?.();
    }
  }

  #flush(): void {
    const [batch, written] = [this.#batch, this.#written];
    if (!written && batch.count === 0) return;
    this.#batch = new Batch();
    this.#written = undefined;
    const [sql, owner] = [this.#sql, this.#owner];
    const apply = (): void => {
      for (const { action, key, text, expiresAt } of batch.writes()) {
        if (action === "put") sql.put.run(owner, key, text, expiresAt);
        else if (action === "remove") sql.remove.run(owner, key);
        else sql.removePrefix.run(owner, key, key + LAST);
      }
      const expired = this.#sweep.after(batch.count);
      if (expired > 0) sql.sweep.run(Date.now(), expired);
    };
    try {
      this.#attempt("written", () => transaction(this.#database, apply));
      written?.resolve();
    } catch (error) {
      if (!written) throw error;
      written.reject(error);
    }
  }

  #attempt<T>(verb: "read" | "written", work: () => T): T {
    try {
      return work();
    } catch (cause) {
      const remedy = this.#database.isOpen ? "Check the disk's space and health." : "It has been closed.";
      const message = `The store ${this.#path ?? "in memory"} cannot be ${verb} (${messageOf(cause)}). ${remedy}`;
      throw new ThreadbusError("store_failed", message, { cause });
    }
  }
}
