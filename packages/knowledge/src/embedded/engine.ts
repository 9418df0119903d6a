import { closeDatabase, type Database, openDatabase, type Schema, transaction } from "@threadbus/store";
import { type Change, type Chunk, type Hit, metadataOf, type Probe, type Selection, searchedText } from "../chunks.ts";
import { queryTerms, termsOf } from "../search/keywords.ts";
import { dot } from "../search/vectors.ts";
import { packTerms } from "./postings.ts";
import { Ranker } from "./ranker.ts";

const SCHEMA: Schema = {
  name: "knowledge base",
  applicationId: 0x54424b42, // "TBKB"
  migrations: [
    // Rows never change and ids are never used again, so a reader catches up from the last id that it saw.
    // Users' text is kept as JSON, because the driver would end it at a NUL.
    `CREATE TABLE chunks (
       id INTEGER PRIMARY KEY AUTOINCREMENT, document TEXT NOT NULL, origin TEXT,
       metadata TEXT NOT NULL, terms TEXT NOT NULL, vector BLOB, chunk TEXT NOT NULL
     ) STRICT;
     CREATE INDEX chunks_by_document ON chunks (document);
     CREATE INDEX chunks_by_origin ON chunks (origin) WHERE origin IS NOT NULL;
     CREATE TABLE records (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;`,
  ],
};

/** The scan's rounding may swap near ties, so this many more are scored exactly. */
const NEAR_TIES = 16;
const SELECTED = "document IN (SELECT value FROM json_each(?)) OR origin IN (SELECT value FROM json_each(?))";

function prepare(database: Database) {
  return {
    insert: database.prepare("INSERT INTO chunks VALUES (NULL, ?, ?, ?, ?, ?, ?)"),
    remove: database.prepare(`DELETE FROM chunks WHERE ${SELECTED} RETURNING id`),
    read: database.prepare(`SELECT chunk, vector FROM chunks WHERE ${SELECTED} ORDER BY id`),
    text: database.prepare("SELECT chunk FROM chunks WHERE id = ?"),
    one: database.prepare("SELECT chunk, vector FROM chunks WHERE id = ?"),
    since: database.prepare(
      "SELECT id, document, metadata, terms, vector FROM chunks WHERE id > ? ORDER BY id LIMIT 1000",
    ),
    ids: database.prepare("SELECT json_group_array(id) AS ids FROM chunks INDEXED BY chunks_by_document"),
    list: database.prepare("SELECT document FROM chunks GROUP BY document ORDER BY min(id) LIMIT ? OFFSET ?"),
    count: database.prepare("SELECT count(DISTINCT document) AS count FROM chunks"),
    records: database.prepare("SELECT key, value FROM records WHERE key GLOB ?"),
    recordsByKey: database.prepare("SELECT key, value FROM records WHERE key IN (SELECT value FROM json_each(?))"),
    setRecord: database.prepare("INSERT OR REPLACE INTO records VALUES (?, ?)"),
    removeRecord: database.prepare("DELETE FROM records WHERE key = ?"),
    version: database.prepare("PRAGMA data_version"),
  };
}

const selected = ({ documents = [], origins = [] }: Selection) => [JSON.stringify(documents), JSON.stringify(origins)];

function toVector(blob: Uint8Array | null): Float32Array | undefined {
  if (!blob) return undefined;
  const ownsBuffer = blob.byteLength === blob.buffer.byteLength;
  return new Float32Array((ownsBuffer ? blob : new Uint8Array(blob)).buffer);
}

/**
 * The embedded index, as its thread runs it. SQLite holds the truth, and other processes may write to it;
 * the ranker is a copy that is made at the first search and brought up to date before each one.
 */
export class Engine {
  readonly #database: Database;
  readonly #sql: ReturnType<typeof prepare>;
  #ranker = new Ranker();
  #lastRow = 0;
  #version: number | undefined;

  static async open(path: string | undefined): Promise<Engine> {
    return new Engine(await openDatabase(path, SCHEMA));
  }

  private constructor(database: Database) {
    // Deleted text is overwritten, so that what a user had forgotten is not left in the file.
    database.exec("PRAGMA secure_delete = ON; PRAGMA cache_size = -16000");
    this.#database = database;
    this.#sql = prepare(database);
  }

  replace(change: Change): void {
    const removed = transaction(this.#database, () => {
      const rows = this.#sql.remove.all(...selected(change));
      for (const { vector, ...chunk } of change.chunks ?? []) {
        const blob = vector ? new Uint8Array(vector.buffer, vector.byteOffset, vector.byteLength) : null;
        const [metadata, terms] = [JSON.stringify(metadataOf(chunk)), packTerms(termsOf(searchedText(chunk)))];
        this.#sql.insert.run(chunk.document, chunk.origin ?? null, metadata, terms, blob, JSON.stringify(chunk));
      }
      for (const [key, value] of change.records ?? []) {
        if (value === null) this.#sql.removeRecord.run(key);
        else this.#sql.setRecord.run(key, JSON.stringify(value));
      }
      return rows;
    });
    for (const { id } of removed) this.#ranker.remove(id);
  }

  read(selection: Selection): Chunk[] {
    const rows = this.#sql.read.all(...selected(selection));
    return rows.map((row) => ({ ...JSON.parse(row.chunk), vector: toVector(row.vector) }));
  }

  list(filter: Probe["filter"], offset = 0, limit = Number.MAX_SAFE_INTEGER): string[] {
    if (!filter) return this.#sql.list.all(limit, offset).map((row) => row.document);
    const entries = this.#ranking((ranker) => ranker.within(filter));
    return [...new Set(entries.map(({ document }) => document))].slice(offset, offset + limit);
  }

  count(filter: Probe["filter"]): number {
    return filter ? this.list(filter).length : this.#sql.count.get().count;
  }

  matching(query: string, probe: Probe): Hit[] {
    return this.#ranking((ranker) =>
      ranker
        .matching(queryTerms(query), probe)
        .map(({ row, score }) => ({ score, chunk: JSON.parse(this.#sql.text.get(row).chunk) })),
    );
  }

  nearest(query: Float32Array, { filter, k, withVectors }: Probe): Hit[] {
    const hits = this.#ranking((ranker) =>
      ranker.nearest(query, { filter, k: k + NEAR_TIES }).flatMap(({ row }) => {
        const stored = this.#sql.one.get(row);
        const vector = toVector(stored.vector);
        if (vector?.length !== query.length) return [];
        const chunk: Chunk = { ...JSON.parse(stored.chunk), vector: withVectors ? vector : undefined };
        return { chunk, row, score: Math.min(1, dot(query, vector)) };
      }),
    );
    return hits.sort((a, b) => b.score - a.score || a.row - b.row).slice(0, k);
  }

  records(which: string | string[]): Map<string, unknown> {
    const { records, recordsByKey } = this.#sql;
    const rows = typeof which === "string" ? records.all(`${which}*`) : recordsByKey.all(JSON.stringify(which));
    return new Map(rows.map(({ key, value }) => [key, JSON.parse(value)]));
  }

  close(): void {
    closeDatabase(this.#database);
  }

  /** Runs `work` on one snapshot of the file, with a ranker that matches it. */
  #ranking<T>(work: (ranker: Ranker) => T): T {
    this.#database.exec("BEGIN");
    try {
      this.#catchUp();
      return work(this.#ranker);
    } finally {
      if (this.#database.isTransaction) this.#database.exec("COMMIT");
    }
  }

  #catchUp(): void {
    let rows = this.#sql.since.all(this.#lastRow); // This first read fixes the snapshot.
    const version: number = this.#sql.version.get().data_version;
    if (version !== this.#version && this.#ranker.size > 0) {
      const alive = new Set<number>(JSON.parse(this.#sql.ids.get().ids));
      for (const row of this.#ranker.rows()) if (!alive.has(row)) this.#ranker.remove(row);
    }
    this.#version = version;
    if (this.#ranker.mostlyRemoved) {
      this.#ranker = new Ranker();
      this.#lastRow = 0;
      rows = this.#sql.since.all(0);
    }
    for (; rows.length > 0; rows = this.#sql.since.all(this.#lastRow)) {
      for (const { id, document, metadata, terms, vector } of rows) {
        this.#ranker.add({ row: id, document, metadata: JSON.parse(metadata) }, terms, toVector(vector));
        this.#lastRow = id;
      }
    }
  }
}
