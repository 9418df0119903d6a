import { copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratch } from "../../../test/scratch.ts";
import { openDatabase, openStore, storedJournal } from "./index.ts";
import { connect } from "./sqlite.ts";

async function open(path, owner = "a@host") {
  const store = await openStore({ path, owner });
  onTestFinished(() => store.close());
  return store;
}

describe.each([
  ["memory", () => open(undefined)],
  ["a file", () => open(join(scratch(), "new folder", "state.db"))],
])("a store in %s", (_, create) => {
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

  test("hides rows that have expired", async () => {
    const store = await create();
    await store.commit([
      { put: "old", value: 1, expiresAt: Date.now() - 1 },
      { put: "new", value: 2, expiresAt: Date.now() + 60_000.5 },
    ]);
    expect(await store.get("old")).toBeUndefined();
    expect(await store.list("")).toEqual([{ key: "new", value: 2 }]);
  });
});

describe("a store file", () => {
  test("keeps each owner's rows apart and across a restart, readable by its user alone", async () => {
    const path = join(scratch(), "team.db");
    const [a, b] = [await open(path, "a"), await open(path, "b")];
    const unawaited = a.commit([{ put: "k", value: "of a" }]);
    await a.close();
    await unawaited;
    expect(await b.get("k")).toBeUndefined();
    expect(await (await open(path, "a")).get("k")).toBe("of a");
    expect(statSync(path).mode & 0o077).toBe(0);
  });

  test("is whole by itself once closed, so that a copy of it is a backup", async () => {
    const [path, copy] = [join(scratch(), "state.db"), join(scratch(), "copy.db")];
    const store = await open(path);
    await store.commit([{ put: "k", value: "kept" }]);
    await store.close();
    copyFileSync(path, copy);
    expect(await (await open(copy)).get("k")).toBe("kept");
  });

  test("refuses a second user of one owner's rows", async () => {
    const path = join(scratch(), "team.db");
    await open(path);
    await expect(open(path)).rejects.toMatchObject({ code: "conflict" });
  });

  test("deletes expired rows as new ones are written", async () => {
    const path = join(scratch(), "state.db");
    const store = await open(path);
    for (let round = 0; round < 20; round++) {
      await store.commit(Array.from({ length: 100 }, (_, i) => ({ put: `${round}/${i}`, value: 0, expiresAt: 1 })));
    }
    const database = await connect(path);
    onTestFinished(() => database.close());
    expect(database.prepare("SELECT count(*) AS n FROM records").get().n).toBeLessThanOrEqual(200);
  });

  test("is migrated step by step, and refused untouched when it is from a newer release", async () => {
    const path = join(scratch(), "notes.db");
    const first = ["CREATE TABLE notes (text); INSERT INTO notes VALUES ('kept')"];
    const schema = (migrations) => ({ name: "notebook", applicationId: 7, migrations });
    (await openDatabase(path, schema(first))).close();
    const migrated = await openDatabase(path, schema([...first, "ALTER TABLE notes ADD tag DEFAULT 'none'"]));
    expect(migrated.prepare("SELECT * FROM notes").all()).toEqual([{ text: "kept", tag: "none" }]);
    migrated.close();
    const before = readFileSync(path);
    await expect(openDatabase(path, schema(first))).rejects.toThrow(/newer Threadbus/);
    await expect(open(path)).rejects.toThrow(/another kind/);
    expect(readFileSync(path)).toEqual(before);
  });

  test("that is no database is named in the error and left alone", async () => {
    const path = join(scratch(), "letter.txt");
    writeFileSync(path, "Dear reader, ".repeat(100));
    await expect(open(path)).rejects.toMatchObject({ code: "store_failed", message: expect.stringContaining(path) });
    expect(readFileSync(path, "utf8")).toBe("Dear reader, ".repeat(100));
  });
});

describe("a resumed journal", () => {
  const journals = async () => {
    const store = await open(undefined);
    return [false, true].map((resumed) => storedJournal(store, { prefix: "j/", id: "run", resumed }));
  };

  test("gives a finished step's result without running it", async () => {
    const [first, resumed] = await journals();
    await first.step("charge", () => ({ receipt: 7 }));
    await first.step("nothing", () => undefined);
    expect(await resumed.step("charge", () => expect.unreachable())).toEqual({ receipt: 7 });
    expect(await resumed.step("nothing", () => expect.unreachable())).toBeUndefined();
  });

  test("reports an interrupted step as unknown, or repeats it with the same key if it is idempotent", async () => {
    const [first, resumed] = await journals();
    const cutOff = (name, options) =>
      new Promise((began) => first.step(name, (key) => new Promise(() => began(key)), options));
    await cutOff("email");
    const key = await cutOff("lookup", { idempotent: true });
    await expect(resumed.step("email", () => expect.unreachable())).rejects.toMatchObject({ code: "outcome_unknown" });
    expect(await resumed.step("lookup", (again) => again, { idempotent: true })).toBe(key);
  });
});
