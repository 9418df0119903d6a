import { expect, test } from "vitest";

/** What every store does. `create` opens an empty one for the running test. */
export function storeContract(create) {
  test("gives back any JSON, whatever characters it holds", async () => {
    const store = await create();
    const value = { text: "\0\x1b\r\n\ud800\uffff'; DROP TABLE records;--", list: [1, null, { deep: true }] };
    await store.commit([{ put: "k", value }]);
    expect(await store.get("k")).toEqual(value);
    expect(await store.get("other")).toBeUndefined();
  });

  test("lists and removes by prefix, in key order and by pages", async () => {
    const store = await create();
    await store.commit(["a/2", "a/1", "a/😀", "a0", "a%/1"].map((key) => ({ put: key, value: key })));
    const keys = async (...args) => (await store.list(...args)).map((row) => row.value);
    expect(await keys("a/")).toEqual(["a/1", "a/2", "a/😀"]);
    expect(await keys("a/", { after: "a/1", limit: 1 })).toEqual(["a/2"]);
    await store.commit([{ removePrefix: "a/" }, { remove: "a0" }]);
    expect(await keys("")).toEqual(["a%/1"]);
  });

  test("gives the same page before and after a prefix is removed, wherever its cursor lies", async () => {
    const store = await create();
    await store.commit([{ put: "b/1", value: 1 }]);
    const sizes = () => Promise.all(["a", "b/1", "c"].map(async (after) => (await store.list("b/", { after })).length));
    expect(await sizes()).toEqual([1, 0, 0]);
    await store.commit([{ removePrefix: "other/" }]);
    expect(await sizes()).toEqual([1, 0, 0]);
  });

  test.for(["a\0b", "a\ud800"])("refuses the key %j, which a database would change", async (key) => {
    const store = await create();
    for (const change of [{ put: key, value: 1 }, { remove: key }, { removePrefix: key }]) {
      await expect(store.commit([change])).rejects.toMatchObject({ code: "invalid_input" });
    }
  });

  test("applies commits in call order, and a bad value fails only its own commit", async () => {
    const store = await create();
    const results = await Promise.allSettled([
      store.commit([{ put: "k", value: 1 }]),
      store.commit([
        { put: "half", value: 1 },
        { put: "bad", value: 1n },
      ]),
      store.commit([{ put: "k", value: 2 }]),
    ]);
    expect(results.map((result) => result.status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
    expect(await store.list("")).toEqual([{ key: "k", value: 2 }]);
  });

  test("shows the last of several changes to a key, however many others come between", async () => {
    const store = await create();
    for (const others of [0, 2000]) {
      const filler = Array.from({ length: others }, (_, index) => ({ put: `other/${index}`, value: index }));
      await store.commit([{ put: "a/old", value: 0 }, { put: "gone", value: 0 }, ...filler]);
      await store.commit([{ put: "a/1", value: 1 }, { removePrefix: "a/" }, { put: "a/2", value: 2 }]);
      await store.commit([{ removePrefix: "b/" }, { put: "b/1", value: 1 }, { removePrefix: "b/" }]);
      await store.commit([{ put: "gone", value: 1 }, { remove: "gone" }, { remove: "k" }, { put: "k", value: others }]);
      const read = () => Promise.all(["a/old", "a/1", "a/2", "b/1", "gone", "k"].map((key) => store.get(key)));
      const expected = [undefined, undefined, 2, undefined, undefined, others];
      expect(await read()).toEqual(expected);
      expect(await store.list("a/")).toEqual([{ key: "a/2", value: 2 }]);
      expect(await read()).toEqual(expected);
    }
  });

  test("lets timers run between the commits of an endless writer", async () => {
    const store = await create();
    let fired = false;
    setTimeout(() => (fired = true));
    let commits = 0;
    while (!fired && commits++ < 1_000_000) await store.commit([{ put: "k", value: 1 }]);
    expect(fired).toBe(true);
  });

  test("hides rows that have expired", async () => {
    const store = await create();
    await store.commit([
      { put: "old", value: 1, expiresAt: Date.now() - 1 },
      { put: "new", value: 2, expiresAt: Date.now() + 60_000.5 },
    ]);
    expect(await store.get("old")).toBeUndefined();
    expect(await store.list("")).toEqual([{ key: "new", value: 2 }]);
  });

  test("resolves reads in the order that they were made, also among commits", async () => {
    const [store, order] = [await create(), []];
    const read = (index) => [
      store.get(`${index}`).then(() => order.push(index)),
      store.commit([{ put: "k", value: index }]),
    ];
    await Promise.all([0, 1, 2, 3].flatMap(read));
    expect([order, await store.get("k")]).toEqual([[0, 1, 2, 3], 3]);
  });

  test("keeps a value of many megabytes", async () => {
    const [store, value] = [await create(), '"\\😀'.repeat(2_000_000)];
    await store.commit([{ put: "k", value }]);
    expect((await store.get("k")) === value).toBe(true);
  });

  test("refuses commits once it is closed", async () => {
    const store = await create();
    await store.close();
    await expect(store.commit([{ put: "k", value: 1 }])).rejects.toMatchObject({ code: "store_failed" });
  });
}
