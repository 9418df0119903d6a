import { type Deferred, deferred, messageOf, ThreadbusError } from "@threadbus/core";
import { lockOwner } from "./lock.ts";
import { closeDatabase, databaseOpener } from "./sqlite.ts";
import { SCHEMA, Tables } from "./sqlite-tables.ts";
import { type Change, compareKeys, type Row, type Store, toWrite, type Write } from "./store.ts";

/** Recent commits are folded into the table once their keys and values have this many characters. */
const RECENT_CHARACTERS = 512 * 1024;
/** A file's are folded after this long at the latest, since until then it holds what they have removed. */
const RECENT_MS = 10_000;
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
  #foldTimer: NodeJS.Timeout | undefined;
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

  async list<T>(prefix: string, { after = "", limit = Infinity } = {}): Promise<Row<T>[]> {
    const newer = [...this.#recent.values()].filter(({ key }) => key.startsWith(prefix) && compareKeys(key, after) > 0);
    const rows = this.#attempt("read", () => this.#tables?.list(prefix, after, limit, this.#recent) ?? []);
    for (const write of newer) {
      const value = textOf(write);
      if (value !== undefined) rows.push({ key: write.key, value });
    }
    if (newer.length > 0) rows.sort((a, b) => compareKeys(a.key, b.key));
    return rows.slice(0, limit).map(({ key, value }) => ({ key, value: JSON.parse(value) }));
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
    if (this.#file) this.#foldLog();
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
    if (this.#file && writes.length > 0) this.#foldTimer ??= setTimeout(() => this.#foldLog(), RECENT_MS).unref();
  }

  #foldLog(): void {
    clearTimeout(this.#foldTimer);
    this.#foldTimer = undefined;
    try {
      if (this.#recent.size > 0) this.#fold([]);
    } catch {
      // The log keeps them for the next fold.
    }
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
