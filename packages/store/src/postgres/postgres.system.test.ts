import { randomUUID } from "node:crypto";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { postgresAvailable, startPostgres } from "../../../../test/servers/postgres.ts";
import { storeContract } from "../../test/contract.ts";
import { openSharedStore } from "./shared-store.ts";

describe.skipIf(!postgresAvailable())("a store in PostgreSQL", () => {
  let postgres;
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres?.stop());

  async function open(options) {
    const store = await openSharedStore({ url: postgres.url, owner: randomUUID(), holder: "one", ...options });
    onTestFinished(() => store.close());
    return store;
  }

  async function sql(text, url = postgres.url) {
    const client = new pg.Client(url);
    await client.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  }

  storeContract(open);

  test("gives a lease to one holder at a time, and shares an owner's rows among its holders", async () => {
    const owner = randomUUID();
    const [one, two] = [await open({ owner }), await open({ owner, holder: "two" })];
    await expect(open({ owner })).rejects.toMatchObject({ code: "conflict" });
    await one.commit([{ put: "k", value: 1 }]);
    expect([await two.get("k"), await (await open()).get("k")]).toEqual([1, undefined]);
    await one.close();
    expect(await two.holders()).toEqual(["two"]);
  });

  test("commits nothing for a holder whose lease has passed to another", async () => {
    const [owner, log] = [randomUUID(), []];
    const old = await open({ owner, onLost: ({ code }) => log.push(code) });
    await sql(`DELETE FROM threadbus_leases WHERE owner = '${owner}'`);
    const successor = await open({ owner });
    await old.commit([{ put: "k", value: "stale" }]).catch(() => log.push("refused"));
    await old.close();
    expect([log, await successor.get("k"), await successor.holders()]).toEqual([
      ["conflict", "refused"],
      undefined,
      ["one"],
    ]);
  });

  test("gives a holder whose lease has expired time to renew it, and revokes it if it does not", async () => {
    const owner = randomUUID();
    const [one, two] = [await open({ owner }), await open({ owner, holder: "two" })];
    await sql(`INSERT INTO threadbus_leases (owner, holder, expires_at) VALUES ('${owner}', 'dead', now());
      UPDATE threadbus_leases SET expires_at = now() - interval '1 hour' WHERE owner = '${owner}'`);
    expect((await one.holders()).toSorted()).toEqual(["dead", "one", "two"]);
    await expect.poll(async () => (await two.holders()).toSorted()).toEqual(["one", "two"]);
  });

  test("ends as a whole when a read fails for good", async () => {
    const lost = [];
    const store = await open({ onLost: ({ code }) => lost.push(code) });
    await expect(store.get("\0")).rejects.toMatchObject({ code: "store_failed" });
    expect(lost).toEqual(["store_failed"]);
    await expect(store.commit([])).rejects.toMatchObject({ code: "store_failed" });
  });

  test("goes on through a crash of the database server", async () => {
    const store = await open();
    await store.commit([{ put: "before", value: 1 }]);
    await Promise.all([postgres.restart(), store.commit([{ put: "during", value: 2 }])]);
    expect((await store.list("")).map(({ value }) => value)).toEqual([1, 2]);
  });

  test("deletes expired rows as new ones are written", async () => {
    const store = await open();
    for (let round = 0; round < 10; round++) {
      await store.commit(Array.from({ length: 100 }, (_, i) => ({ put: `${round}/${i}`, value: 0, expiresAt: 1 })));
    }
    expect(
      Number((await sql("SELECT count(*) FROM threadbus_records WHERE expires_at = 1"))[0].count),
    ).toBeLessThanOrEqual(200);
  });

  test("is set up once by processes that start together, and refused when it is from a newer release", async () => {
    await sql("CREATE DATABASE fresh");
    const url = postgres.url.replace(/postgres$/, "fresh");
    await Promise.all([1, 2, 3].map(() => open({ url })));
    await sql("UPDATE threadbus_version SET version = 99", url);
    await expect(open({ url })).rejects.toThrow(/newer Threadbus/);
  });

  test("that refuses the password is named without it", async () => {
    const error = await open({ url: postgres.url.replace(/:[^:]*@/, ":hunter2@") }).catch((thrown) => thrown);
    expect(error).toMatchObject({
      code: "store_failed",
      message: expect.stringMatching(/127\.0\.0\.1.*password authentication failed/),
    });
    expect(error.message).not.toContain("hunter2");
  });
});
