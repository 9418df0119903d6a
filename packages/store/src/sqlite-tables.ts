// One owner's part of a store's database. `records` holds the rows. `log` holds the latest commits until they are folded
// into `records`. A commit has a line for each change: the key, and for a put the expiry and the value, as JSON between tabs.
import { type Database, type Schema, transaction } from "./sqlite.ts";
import { LAST, type Row, Sweep, startOf, type Write } from "./store.ts";

export const SCHEMA: Schema = {
  name: "store",
  applicationId: 0x54425354, // "TBST"
  migrations: [
    `CREATE TABLE records (owner TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, expires_at INTEGER) STRICT;
     CREATE UNIQUE INDEX records_by_key ON records (owner, key);
     CREATE INDEX records_by_expiry ON records (expires_at) WHERE expires_at IS NOT NULL;`,
    "CREATE TABLE log (sequence INTEGER PRIMARY KEY, owner TEXT NOT NULL, changes TEXT NOT NULL) STRICT",
  ],
};

function prepare(database: Database) {
  const alive = "(expires_at IS NULL OR expires_at > ?)";
  return {
    get: database.prepare(`SELECT value FROM records WHERE owner = ? AND key = ? AND ${alive}`),
    list: database.prepare(
      `SELECT key, value FROM records
       WHERE owner = ? AND key >= ? AND key < ? AND key <> ? AND ${alive} ORDER BY key`,
    ),
    put: database.prepare(
      `INSERT INTO records VALUES (?, ?, ?, ?)
       ON CONFLICT (owner, key) DO UPDATE SET value = excluded.value, expires_at = excluded.expires_at`,
    ),
    remove: database.prepare("DELETE FROM records WHERE owner = ? AND key IN (SELECT value FROM json_each(?))"),
    removePrefix: database.prepare("DELETE FROM records WHERE owner = ? AND key >= ? AND key < ?"),
    sweep: database.prepare(
      "DELETE FROM records WHERE rowid IN (SELECT rowid FROM records WHERE expires_at <= ? LIMIT ?)",
    ),
    append: database.prepare("INSERT INTO log (owner, changes) VALUES (?, ?)"),
    logged: database.prepare("SELECT changes FROM log WHERE owner = ? ORDER BY sequence"),
    clearLog: database.prepare("DELETE FROM log WHERE owner = ?"),
  };
}

/** JSON text holds no tab or line end. */
function lineOf({ key, text, expiresAt }: Write): string {
  return text === null ? JSON.stringify(key) : `${JSON.stringify(key)}\t${expiresAt}\t${text}`;
}

function writeOf(line: string): Write {
  const [key = "", expiresAt = "null", text = null] = line.split("\t");
  return { action: text === null ? "remove" : "put", key: JSON.parse(key), text, expiresAt: JSON.parse(expiresAt) };
}

export class Tables {
  readonly database: Database;
  readonly #owner: string;
  readonly #sql: ReturnType<typeof prepare>;
  readonly #sweep = new Sweep();

  constructor(database: Database, owner: string) {
    this.database = database;
    this.#owner = owner;
    this.#sql = prepare(database);
  }

  get(key: string): string | undefined {
    return this.#sql.get.get(this.#owner, key, Date.now())?.value;
  }

  /** Up to `limit` rows, apart from those whose keys are `outdated`. */
  list(prefix: string, after: string, limit: number, outdated: ReadonlyMap<string, unknown>): Row<string>[] {
    const rows: Row<string>[] = [];
    for (const row of this.#sql.list.iterate(this.#owner, startOf(prefix, after), prefix + LAST, after, Date.now())) {
      if (!outdated.has(row.key) && rows.push(row) >= limit) break;
    }
    return rows;
  }

  /** Commits puts and removals as one row, which touches a page or two where `records` would need several for each. */
  append(writes: Write[]): void {
    this.#sql.append.run(this.#owner, writes.map(lineOf).join("\n"));
  }

  logged(): Write[] {
    return this.#sql.logged.all(this.#owner).flatMap(({ changes }) => changes.split("\n").map(writeOf));
  }

  /** Commits the writes to `records` and empties the log, which they must include. Each key is among them once. */
  fold(writes: Write[]): void {
    const [sql, owner] = [this.#sql, this.#owner];
    transaction(this.database, () => {
      const removed: string[] = [];
      for (const { action, key, text, expiresAt } of writes) {
        if (action === "put") sql.put.run(owner, key, text, expiresAt);
        else if (action === "remove") removed.push(key);
        else sql.removePrefix.run(owner, key, key + LAST);
      }
      sql.remove.run(owner, JSON.stringify(removed));
      sql.clearLog.run(owner);
      const expired = this.#sweep.after(writes.length);
      if (expired > 0) sql.sweep.run(Date.now(), expired);
    });
  }
}
