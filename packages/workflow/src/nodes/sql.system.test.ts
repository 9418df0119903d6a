import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { postgresAvailable, startPostgres } from "../../../../test/servers/postgres.ts";
import { one } from "../../test/flows.ts";
import { sqlContract } from "../../test/sql-contract.ts";

describe.skipIf(!postgresAvailable())("the sql node on PostgreSQL", () => {
  let server;
  beforeAll(async () => {
    server = await startPostgres();
  });
  afterAll(() => server?.stop());
  const sql = (prompt, state, more, url = server.url) =>
    one({ type: "sql", prompt, context: { database: "env:DB", ...more } }, state, { env: { DB: url } });

  sqlContract(() => ({ database: "env:DB", options: { env: { DB: server.url } } }));

  test("casts and dollar quotes are left alone, and dates keep their day", async () => {
    const rows = await sql("SELECT :n::int + 1 AS n, $x$a;:b$x$ AS s, DATE '2024-03-01' AS d, :doc::jsonb AS doc", {
      n: 1,
      doc: { a: 1 },
    });
    expect(rows).toEqual([{ n: 2, s: "a;:b", d: "2024-03-01", doc: { a: 1 } }]);
  });

  test("a slow statement ends at its time limit", async () => {
    await expect(sql("SELECT pg_sleep(60)", {}, { timeout_seconds: 2 })).rejects.toThrow(/statement timeout|timed out/);
  });

  test("a wrong password fails the node without being shown", async () => {
    const url = Object.assign(new URL(server.url), { password: "not-the-password" }).href;
    const error = await sql("SELECT 1", {}, {}, url).catch((thrown) => thrown);
    expect(error.message).toMatch("password authentication failed");
    expect(error.message).not.toContain("not-the-password");
  });
});
