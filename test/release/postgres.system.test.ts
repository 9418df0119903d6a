import { readFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { Agent } from "threadbus";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { testServer } from "../../packages/server/test/client.ts";
import { postgresAvailable, startPostgres } from "../servers/postgres.ts";
import { testAgents } from "./agents.ts";
import { dump } from "./dump.ts";
import { FIXTURES, notesOf, releases } from "./scene.ts";

describe.skipIf(!postgresAvailable())("a PostgreSQL store", () => {
  let postgres;
  let databases = 0;
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres?.stop());

  async function execute(url, sql) {
    const client = new pg.Client(url);
    await client.connect();
    await client.query(sql).finally(() => client.end());
  }

  /** The URL of a new database with what the release wrote. */
  async function restore(release) {
    const name = `restored_${++databases}`;
    const url = postgres.url.replace(/\w+$/, name);
    await execute(postgres.url, `CREATE DATABASE ${name}`);
    await execute(url, readFileSync(join(FIXTURES, release, "postgres.sql"), "utf8"));
    return url;
  }

  describe.each(releases())("written by %s", (release) => {
    testAgents(release, notesOf(release).postgres, () => restore(release));
  });

  test("of a newer release is refused, and stays as it was", async () => {
    const store = await restore(releases().at(-1));
    await execute(store, "UPDATE threadbus_version SET version = 1000");
    const before = dump(store);
    const agent = new Agent({ ...(await (await testServer()).account("desk")), store });
    const message = expect.stringMatching(/from a newer Threadbus .*Upgrade Threadbus\./);
    await expect(agent.start()).rejects.toMatchObject({ code: "store_failed", message });
    expect(dump(store)).toBe(before);
  });
});
