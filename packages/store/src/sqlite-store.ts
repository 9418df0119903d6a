import { type Deferred, deferred, messageOf, ThreadbusError } from "@threadbus/core";
import { lockOwner } from "./lock.ts";
import { closeDatabase, databaseOpener } from "./sqlite.ts";
import { SCHEMA, Tables } from "./sqlite-tables.ts";
import { type Change, type Row, type Store, toWrite, type Write } from "./store.ts";

/** Recent commits are folded into the table once their keys and values have this many characters. */
const RECENT_CHARACTERS = 512 * 1024;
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
  const open = await databaseOpener(path, SCHEMA);
  if (path === undefined) return new SqliteStore(() => new Tables(open(), owner));
  const database = open();
  let unlock: (() => void) | undefined;
  try {
    unlock = await lockOwner(path, owner);
    return new SqliteStore(() => new Tables(database, owner), { path, unlock });
  } catch (error) {
    database.close();
    unlock?.();
    throw error;
  }
}

/** A prefix cannot be removed from the recent commits alone, so it weighs enough to have them folded. */
function weightOf(writes: Write[]): number {
  let weight = 0;
  for (const { action, key, text } of writes) {
    weight += action === "removePrefix" ? Infinity : key.length + (text?.length ?? 0);
  }
  return weight;
}

/** The writes in order, without those that a later one makes needless. */
function lastOf(writes: Write[]): Write[] {
  const last = new Map<string, Write>();
  for (const write of writes) {
    // No key holds a NUL, so a prefix is never mistaken for one.
    const name = write.action === "removePrefix" ? `\0${write.key}` : write.key;
    last.delete(name);
    last.set(name, write);
  }
  return [...last.values()];
}

const textOf = ({ text, expiresAt }: Write): string | undefined =>
  text !== null && (expiresAt ?? Infinity) > Date.now() ? text : undefined;
/** SQLite's order, which is that of UTF-8. */
const compare = (a: string, b: string): number => Buffer.compare(Buffer.from(a), Buffer.from(b));

/**
 * Most rows live for milliseconds, so recent commits stay in memory, and only what is left of them is folded into the
 * table. A file has them in its log meanwhile: commits made in one turn of the event loop share one row and one sync.
 */
class SqliteStore implements Store {
  readonly #open: () => Tables;
  readonly #file: { path: string; unlock(): void } | undefined;
  /** A store in memory has none until it first folds. */
  #tables: Tables | undefined;
  readonly #recent = new Map<string, Write>();
  #weight = 0;
  #pending: { writes: Write[]; written: Deferred<void> } | undefined;
  #closed = false;

  constructor(open: () => Tables, file?: { path: string; unlock(): void }) {
    this.#open = open;
    this.#file = file;
    if (!file) return;
    this.#attempt("read", () => {
      this.#tables = open();
      const logged = this.#tables.logged();
      this.#remember(logged, weightOf(logged));
    });
  }

  async get<T>(key: string): Promise<T | undefined> {
    const write = this.#recent.get(key);
    const text = write ? textOf(write) : this.#attempt("read", () => this.#tables?.get(key));
    return text === undefined ? undefined : JSON.parse(text);
  }

  async list<T>(prefix: string, { after = "", limit = -1 } = {}): Promise<Row<T>[]> {
    const newer = [...this.#recent.values()].filter(({ key }) => key.startsWith(prefix) && compare(key, after) > 0);
    const read = () => this.#tables?.list(prefix, after, limit < 0 ? limit : limit + newer.length) ?? [];
    const rows = this.#attempt("read", read).filter(({ key }) => !this.#recent.has(key));
    for (const write of newer) {
      const value = textOf(write);
      if (value !== undefined) rows.push({ key: write.key, value });
    }
    if (newer.length > 0) rows.sort((a, b) => compare(a.key, b.key));
    return rows.slice(0, limit < 0 ? undefined : limit).map(({ key, value }) => ({ key, value: JSON.parse(value) }));
  }

  commit(changes: Change[]): Promise<void> {
    let writes: Write[];
    try {
      writes = changes.map(toWrite);
    } catch (error) {
      return Promise.reject(error);
    }
    if (!this.#pending) {
      const weight = weightOf(writes);
      // In memory there is no sync to share.
      if (!this.#file && !this.#closed && this.#weight + weight < RECENT_CHARACTERS) {
        this.#remember(writes, weight);
        return DONE;
      }
      this.#pending = { writes: [], written: deferred() };
      setImmediate(() => this.#flush());
    }
    for (const write of writes) this.#pending.writes.push(write);
    return this.#pending.written.promise;
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#flush();
    try {
      if (this.#file && this.#recent.size > 0) this.#fold([]);
    } catch {
      // The log has them.
    }
    try {
      this.#attempt("written", () => this.#tables && closeDatabase(this.#tables.database));
    } finally {
      this.#closed = true;
      this.#recent.clear();
      this.#file?.unlock();
    }
  }

  #flush(): void {
    const pending = this.#pending;
    if (!pending) return;
    this.#pending = undefined;
    try {
      this.#attempt("written", () => this.#write(lastOf(pending.writes)));
      pending.written.resolve();
    } catch (error) {
      pending.written.reject(error);
    }
  }

  #write(writes: Write[]): void {
    const weight = weightOf(writes);
    if (!this.#file || this.#weight + weight >= RECENT_CHARACTERS) this.#fold(writes);
    else if (writes.length > 0) {
      this.#tables?.append(writes);
      this.#remember(writes, weight);
    }
  }

  #remember(writes: Write[], weight: number): void {
    for (const write of writes) this.#recent.set(write.key, write);
    this.#weight += weight;
  }

  #fold(writes: Write[]): void {
    this.#tables ??= this.#open();
    this.#tables.fold(lastOf([...this.#recent.values(), ...writes]));
    this.#recent.clear();
    this.#weight = 0;
  }

  #attempt<T>(verb: "read" | "written", work: () => T): T {
    const failure = `The store ${this.#file?.path ?? "in memory"} cannot be ${verb}`;
    if (this.#closed) throw new ThreadbusError("store_failed", `${failure}. It has been closed.`);
    try {
      return work();
    } catch (cause) {
      const message = `${failure} (${messageOf(cause)}). Check the disk's space and health.`;
      throw new ThreadbusError("store_failed", message, { cause });
    }
  }
}
