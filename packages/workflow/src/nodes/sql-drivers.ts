// One transaction on SQLite or PostgreSQL. Each gives the last statement's rows, or how many rows were changed.
import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import {
  abortable,
  codeOf,
  importOptional,
  type Json,
  type JsonObject,
  messageOf,
  sleep,
  ThreadbusError,
} from "@threadbus/core";
import { plain } from "../engine/values.ts";

export interface BoundStatement {
  text: string;
  values: Json[];
}

interface Job {
  statements: BoundStatement[];
  readOnly: boolean;
  maxRows: number;
  timeoutMs: number;
  signal: AbortSignal;
}

type Result = JsonObject[] | { changes: number };

/** PostgreSQL's ids for the types that its driver would turn into text, or into a time in this machine's zone. */
const [INT8, DATE, TIMESTAMP] = [20, 1082, 1114];

function refusal(cause: unknown): ThreadbusError {
  if (cause instanceof ThreadbusError) return cause;
  const message = `The database reports: ${messageOf(cause) || codeOf(cause)}. Nothing was changed.`;
  return new ThreadbusError("tool_failed", message, { cause });
}

function tooMany({ maxRows }: Job): ThreadbusError {
  return new ThreadbusError("too_large", `The result has more than ${maxRows} rows. Add a LIMIT, or raise max_rows.`);
}

function rowOf(row: object): JsonObject {
  const cell = (value: unknown): Json => {
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    return value instanceof Uint8Array ? Buffer.from(value).toString("base64") : plain(value, "A cell");
  };
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [name, cell(value)]));
}

/** A whole number must not arrive as a real, or `id = :id` fails on a text column. */
function forSqlite(value: Json): string | number | bigint | null {
  if (typeof value === "boolean" || Number.isSafeInteger(value)) return BigInt(value as number | boolean);
  return typeof value === "object" && value !== null ? JSON.stringify(value) : (value as string | number | null);
}

export async function onSqlite(path: string, job: Job): Promise<Result> {
  const { DatabaseSync } = await import("@photostructure/sqlite");
  if (!job.readOnly) await mkdir(dirname(path), { recursive: true });
  const transact = (): Result => {
    const database = new DatabaseSync(path, { readOnly: job.readOnly });
    try {
      database.exec(job.readOnly ? "BEGIN" : "BEGIN IMMEDIATE");
      let rows: JsonObject[] | undefined;
      for (const { text, values } of job.statements) {
        const statement = database.prepare(text);
        statement.setReadBigInts(true);
        rows = statement.columns().length > 0 ? [] : undefined;
        if (!rows) statement.run(...values.map(forSqlite));
        else
          for (const row of statement.iterate(...values.map(forSqlite)))
            if (rows.push(rowOf(row)) > job.maxRows) throw tooMany(job);
      }
      const { changes } = database.prepare("SELECT total_changes() AS changes").get();
      database.exec("COMMIT");
      return rows ?? { changes };
    } finally {
      if (database.isTransaction) database.exec("ROLLBACK");
      database.close();
    }
  };
  // SQLite's own wait for a lock would hold up the whole process.
  for (const deadline = Date.now() + job.timeoutMs; ; await sleep(50, job.signal)) {
    try {
      return transact();
    } catch (error) {
      if (!/database is locked/.test(messageOf(error)) || Date.now() > deadline) throw refusal(error);
    }
  }
}

export async function onPostgres(connectionString: string, job: Job): Promise<Result> {
  const { default: pg } = await importOptional("pg", "A sql node on PostgreSQL", () => import("pg"));
  const { timeoutMs, signal } = job;
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: timeoutMs, statement_timeout: timeoutMs });
  client.setTypeParser(INT8, BigInt);
  for (const type of [DATE, TIMESTAMP]) client.setTypeParser(type, String);
  // A broken connection also fails the query in hand, which reports it.
  client.on("error", () => {});
  // The server's own limit is of no use when the server has gone silent.
  const wait = <T>(work: Promise<T>): Promise<T> =>
    abortable(work, AbortSignal.any([signal, AbortSignal.timeout(timeoutMs + 1000)]));
  const execute = ({ text, values }: BoundStatement) =>
    new Promise<{ rows: JsonObject[] | undefined; changes: number }>((resolve, reject) => {
      const rows: JsonObject[] = [];
      const query = new pg.Query(text, values);
      query.on("row", (row) => (rows.length < job.maxRows ? rows.push(rowOf(row)) : reject(tooMany(job))));
      query.on("error", reject);
      query.on("end", ({ fields, rowCount, command }) =>
        resolve({ rows: fields.length > 0 ? rows : undefined, changes: command === "SELECT" ? 0 : (rowCount ?? 0) }),
      );
      client.query(query);
    });
  let committing = false;
  try {
    await wait(client.connect());
    await wait(client.query(job.readOnly ? "BEGIN READ ONLY" : "BEGIN"));
    let [rows, changes]: [JsonObject[] | undefined, number] = [undefined, 0];
    for (const statement of job.statements) {
      const result = await wait(execute(statement));
      [rows, changes] = [result.rows, changes + result.changes];
    }
    committing = !job.readOnly;
    await wait(client.query("COMMIT"));
    return rows ?? { changes };
  } catch (cause) {
    if (!committing || cause instanceof pg.DatabaseError) throw refusal(cause);
    throw new ThreadbusError(
      "outcome_unknown",
      "The connection broke during the commit, which may or may not have happened.",
      { cause },
    );
  } finally {
    // Ending the connection rolls back whatever is open.
    void client.end();
  }
}
