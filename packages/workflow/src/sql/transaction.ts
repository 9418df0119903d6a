// One transaction on any database. It gives the last statement's rows, or how many rows were changed.
import { abortable, after, codeOf, type Json, type JsonObject, messageOf, ThreadbusError } from "@threadbus/core";
import { plain } from "../engine/values.ts";

/** Lets a database that keeps the time limit itself be the one to report it. */
const GRACE_MS = 1000;

export interface BoundStatement {
  text: string;
  values: Json[];
}

export interface Job {
  statements: BoundStatement[];
  readOnly: boolean;
  maxRows: number;
  /** For the connection, and for each statement. */
  timeoutMs: number;
  signal: AbortSignal;
}

/** `rows` is absent for a statement without columns. It may stop at one row more than the job's `maxRows`. */
export type Executed = { rows: object[] | undefined; changes: number };

export interface Connection {
  /** Connects, and begins a transaction. */
  begin(): Promise<unknown>;
  /** Rejects with a `refusal` when the database says no, and with any other error when its answer is not known. */
  execute(statement: BoundStatement): Promise<Executed>;
  /** Stops whatever is running, and rolls back what is not committed. */
  close(): Promise<unknown> | undefined;
}

export function refusal(cause: unknown): ThreadbusError {
  const message = `The database reports: ${messageOf(cause) || codeOf(cause)}. Nothing was changed.`;
  return new ThreadbusError("tool_failed", message, { cause });
}

export async function transact(connection: Connection, job: Job): Promise<JsonObject[] | { changes: number }> {
  let committing = false;
  try {
    await inTime(connection.begin(), job);
    let rows: JsonObject[] | undefined;
    let changes = 0;
    for (const statement of job.statements) {
      const executed = await inTime(connection.execute(statement), job);
      if (executed.rows && executed.rows.length > job.maxRows) {
        const message = `The result has more than ${job.maxRows} rows. Add a LIMIT, or raise max_rows.`;
        throw new ThreadbusError("too_large", message);
      }
      rows = executed.rows?.map(rowOf);
      changes += executed.changes;
    }
    committing = !job.readOnly;
    await inTime(connection.execute({ text: "COMMIT", values: [] }), job);
    return rows ?? { changes };
  } catch (cause) {
    if (!committing || codeOf(cause) === "tool_failed") throw cause instanceof ThreadbusError ? cause : refusal(cause);
    const message = "The database did not answer the commit, which may or may not have happened. Check its data.";
    throw new ThreadbusError("outcome_unknown", message, { cause });
  } finally {
    await connection.close();
  }
}

function inTime<T>(work: Promise<T>, { timeoutMs, signal }: Job): Promise<T> {
  let disarm: () => void;
  const timed = new Promise<T>((resolve, reject) => {
    const message = `The database took over ${timeoutMs} ms. Nothing was changed. Narrow the query, or raise timeout_seconds.`;
    disarm = after(timeoutMs + GRACE_MS, () => reject(new ThreadbusError("timeout", message)));
    work.then(resolve, reject);
  });
  return abortable(timed, signal).finally(() => disarm());
}

function rowOf(row: object): JsonObject {
  const cell = (value: unknown): Json => {
    if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    return value instanceof Uint8Array ? Buffer.from(value).toString("base64") : plain(value, "A cell");
  };
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [name, cell(value)]));
}
