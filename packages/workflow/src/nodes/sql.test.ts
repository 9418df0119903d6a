import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, load, one } from "../../test/flows.ts";
import { sqlContract } from "../../test/sql-contract.ts";

sqlContract(() => ({ database: "db/people.db", options: { dataDir: folderWith() } }));

test.each([
  ["SELECT '{name}'", "Write :name"],
  ["SELECT :nmae", 'Did you mean "name"?'],
  ["SELECT 1; /* x */ attach 'other.db' AS o", "ATTACH cannot be used"],
  ["ROLLBACK; DELETE FROM people", "ROLLBACK cannot be used"],
  ["-- nothing", "needs a statement"],
])("%s is refused on loading", async (prompt, message) => {
  await expect(load([{ type: "sql", inputs: "name", prompt, context: "database:a.db" }])).rejects.toThrow(message);
});

test("a database file stays inside the data folder", async () => {
  const row = { type: "sql", prompt: "SELECT 1", context: "database:../a.db" };
  await expect(one(row, {}, { dataDir: folderWith() })).rejects.toMatchObject({ code: "forbidden" });
});

const ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n";

async function notes() {
  const dataDir = folderWith();
  const row = (prompt, more) => ({ type: "sql", prompt, context: { database: "a.db", result: "value", ...more } });
  const sql = (prompt, more) => one(row(prompt, more), {}, { dataDir });
  await sql("CREATE TABLE notes (text)");
  return { dataDir, row, sql };
}

test("an endless query ends at its time limit, and what came before it is undone", async () => {
  const { sql } = await notes();
  // So much that it spills into the file, which the next reader must repair.
  const failure = sql(`INSERT INTO notes VALUES (zeroblob(8000000)); ${ENDLESS}`, { timeout_seconds: 0.5 });
  await expect(failure).rejects.toMatchObject({ code: "timeout", message: expect.stringMatching("timeout_seconds") });
  expect(await sql("SELECT count(*) FROM notes")).toBe(0);
});

test("other work goes on during an endless query, and cancelling its run frees the database", async () => {
  const { dataDir, row, sql } = await notes();
  const workflow = await load([row(`INSERT INTO notes VALUES ('a'); ${ENDLESS}`)], { dataDir });
  const stop = new AbortController();
  const running = workflow.run({}, { signal: stop.signal });
  await expect.poll(() => existsSync(join(dataDir, "a.db-journal"))).toBe(true);
  expect(await sql("SELECT count(*) FROM notes")).toBe(0);
  stop.abort();
  await expect(running).rejects.toMatchObject({ code: "cancelled" });
  expect(await sql("INSERT INTO notes VALUES ('b'); SELECT group_concat(text) FROM notes")).toBe("b");
});

test("more writers than there are processes each wait for their turn", async () => {
  const { sql } = await notes();
  await Promise.all(Array.from({ length: 12 }, (_, at) => sql(`INSERT INTO notes VALUES (${at})`)));
  expect(await sql("SELECT count(DISTINCT text) FROM notes")).toBe(12);
});

test("reading a database that is not there names it, and does not create it", async () => {
  const dataDir = folderWith();
  const row = { type: "sql", prompt: "SELECT 1", context: "database:a.db" };
  await expect(one(row, {}, { dataDir })).rejects.toThrow("There is no database a.db");
  expect(existsSync(join(dataDir, "a.db"))).toBe(false);
});
