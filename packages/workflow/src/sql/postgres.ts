import { importOptional } from "@threadbus/core";
import { type Connection, type Job, refusal } from "./transaction.ts";

/** PostgreSQL's ids for the types that its driver would turn into text, or into a time in this machine's zone. */
const [INT8, DATE, TIMESTAMP] = [20, 1082, 1114];

export async function postgres(connectionString: string, { readOnly, maxRows, timeoutMs }: Job): Promise<Connection> {
  const { default: pg } = await importOptional("pg", "A sql node on PostgreSQL", () => import("pg"));
  const client = new pg.Client({ connectionString, connectionTimeoutMillis: timeoutMs, statement_timeout: timeoutMs });
  client.setTypeParser(INT8, BigInt);
  for (const type of [DATE, TIMESTAMP]) client.setTypeParser(type, String);
  // A broken connection also fails the query in hand, which reports it.
  client.on("error", () => {});
  return {
    begin: () => client.connect().then(() => client.query(readOnly ? "BEGIN READ ONLY" : "BEGIN")),
    execute: ({ text, values }) =>
      new Promise((resolve, reject) => {
        const rows: object[] = [];
        const query = new pg.Query(text, values);
        query.on("row", (row) => (rows.length > maxRows ? resolve({ rows, changes: 0 }) : rows.push(row)));
        query.on("error", (error) => reject(error instanceof pg.DatabaseError ? refusal(error) : error));
        query.on("end", ({ fields, rowCount, command }) =>
          resolve({ rows: fields.length > 0 ? rows : undefined, changes: command === "SELECT" ? 0 : (rowCount ?? 0) }),
        );
        client.query(query);
      }),
    // A server that has gone silent would keep this waiting.
    close: () => void client.end(),
  };
}
