import { ThreadbusError } from "@threadbus/core";
import type { QueryResultRow } from "pg";
import { type Change, LAST, type Row, type Store, Sweep, startOf, toWrite, type Write } from "../store.ts";
import { Connection } from "./connection.ts";

/** A holder counts as dead when it has been silent this long, and as long again after another has noticed. */
const LEASE = "3 seconds";
const RENEW_MS = 1000;

export interface SharedStoreOptions {
  url: string;
  owner: string;
  /** The name of the lease to take. One process at a time holds a name; another gets `conflict`. */
  holder: string;
  /** The lease is gone, or a statement has failed for good. It is called before any read or commit fails. */
  onLost?(error: ThreadbusError): void;
}

/** A store in PostgreSQL that several processes use at once. Each commits under a lease, and never after losing it. */
export interface SharedStore extends Store {
  /** Revokes the owner's expired leases, and gives the holders of the rest. One that is absent can commit no more. */
  holders(): Promise<string[]>;
}

/** In two stages, since after an outage of the database every lease has expired, though no holder has died. */
const REVOKE = `
  WITH noticed AS (
    UPDATE threadbus_leases SET overdue = true, expires_at = now() + interval '${LEASE}'
    WHERE owner = $1 AND NOT overdue AND expires_at < now())
  DELETE FROM threadbus_leases WHERE owner = $1 AND overdue AND expires_at < now()`;
const ALIVE = "(expires_at IS NULL OR expires_at > $2)";

export async function openSharedStore(options: SharedStoreOptions): Promise<SharedStore> {
  const { url, owner, holder } = options;
  const connection = await Connection.open(url);
  try {
    await connection.query(REVOKE, () => [owner]);
    const [lease] = await connection.query<{ fence: string }>(
      `INSERT INTO threadbus_leases (owner, holder, expires_at) VALUES ($1, $2, clock_timestamp() + $3::interval)
       ON CONFLICT DO NOTHING RETURNING fence`,
      () => [owner, holder, LEASE],
    );
    if (lease) return new PostgresStore(connection, options, lease.fence);
    throw new ThreadbusError("conflict", `Another process holds the lease "${holder}" of ${owner}. Stop it first.`);
  } catch (error) {
    await connection.close();
    throw error;
  }
}

/** Commits that are made while a statement runs share the next one, and so do reads. */
class PostgresStore implements SharedStore {
  readonly #connection: Connection;
  readonly #options: SharedStoreOptions;
  readonly #fence: string;
  readonly #renewal: NodeJS.Timeout;
  readonly #sweep = new Sweep();
  #batches = 0;
  #writing: { writes: Write[]; done: Promise<void> } | undefined;
  #reading: { keys: string[]; done: Promise<Map<string, string>> } | undefined;
  #ended: ThreadbusError | undefined;
  #closed: Promise<void> | undefined;

  constructor(connection: Connection, options: SharedStoreOptions, fence: string) {
    this.#connection = connection;
    this.#options = options;
    this.#fence = fence;
    // Every commit renews the lease. A failure is told through `onLost`.
    this.#renewal = setInterval(() => this.commit([]).catch(() => undefined), RENEW_MS);
  }

  async get<T>(key: string): Promise<T | undefined> {
    if (this.#ended) throw this.#ended;
    if (!this.#reading) {
      const keys: string[] = [];
      const found = this.#query<Row<string>>(
        `SELECT key, value FROM threadbus_records WHERE owner = $1 AND ${ALIVE} AND key = ANY ($3)`,
        () => {
          this.#reading = undefined;
          return [this.#options.owner, Date.now(), keys];
        },
      );
      this.#reading = { keys, done: found.then((rows) => new Map(rows.map((row) => [row.key, row.value]))) };
    }
    this.#reading.keys.push(key);
    const text = (await this.#reading.done).get(key);
    return text === undefined ? undefined : JSON.parse(text);
  }

  async list<T>(prefix: string, { after = "", limit }: { after?: string; limit?: number } = {}): Promise<Row<T>[]> {
    const rows = await this.#query<Row<string>>(
      `SELECT key, value FROM threadbus_records
       WHERE owner = $1 AND ${ALIVE} AND key >= $3 AND key < $4 AND key <> $5 ORDER BY key LIMIT $6`,
      () => [this.#options.owner, Date.now(), startOf(prefix, after), prefix + LAST, after, limit],
    );
    return rows.map(({ key, value }) => ({ key, value: JSON.parse(value) }));
  }

  async commit(changes: Change[]): Promise<void> {
    if (this.#ended) throw this.#ended;
    const writes = changes.map(toWrite);
    this.#writing ??= this.#nextBatch();
    for (const write of writes) this.#writing.writes.push(write);
    return this.#writing.done;
  }

  async holders(): Promise<string[]> {
    const owner = (): string[] => [this.#options.owner];
    await this.#query(REVOKE, owner);
    const rows = await this.#query("SELECT holder FROM threadbus_leases WHERE owner = $1", owner);
    return rows.map((row) => row.holder);
  }

  close(): Promise<void> {
    this.#closed ??= this.#close();
    return this.#closed;
  }

  async #close(): Promise<void> {
    this.#end(new ThreadbusError("store_failed", `${this.#connection.what} has been closed.`));
    // A lease that cannot be given back expires.
    await this.#connection
      .query("DELETE FROM threadbus_leases WHERE fence = $1", () => [this.#fence])
      .catch(() => undefined);
    await this.#connection.close();
  }

  #nextBatch(): { writes: Write[]; done: Promise<void> } {
    const writes: Write[] = [];
    const applied = this.#connection.query(
      "SELECT threadbus_commit($1, $2, $3, $4, $5, $6, $7, $8, $9) AS held",
      () => {
        this.#writing = undefined;
        const column = (name: keyof Write): unknown[] => writes.map((write) => write[name]);
        // JSON holds no line break. As lines, large values need none of the escaping that an array would give them.
        const columns = [column("action"), column("key"), column("text").join("\n"), column("expiresAt")];
        return [this.#fence, ++this.#batches, LEASE, ...columns, Date.now(), this.#sweep.after(writes.length)];
      },
    );
    const done = applied.then(([row]) => {
      if (row?.held) return;
      throw new ThreadbusError(
        "conflict",
        `This process was silent too long, and the work of ${this.#options.owner} has passed to another.`,
      );
    });
    return { writes, done: done.catch(this.#lose) };
  }

  /** A read that failed alone would fail or strand a turn which another holder can finish. */
  #query<Result extends QueryResultRow>(text: string, values: () => unknown[]): Promise<Result[]> {
    return this.#connection.query<Result>(text, values).catch(this.#lose);
  }

  readonly #lose = (error: ThreadbusError): never => {
    if (this.#end(error)) this.#options.onLost?.(error);
    throw error;
  };

  /** Returns false if it had ended already. */
  #end(reason: ThreadbusError): boolean {
    if (this.#ended) return false;
    this.#ended = reason;
    clearInterval(this.#renewal);
    this.#connection.hurry();
    return true;
  }
}
