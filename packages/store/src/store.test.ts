import { copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../../test/scratch.ts";
import { storeContract } from "../test/contract.ts";
import { openDatabase, openStore, storedJournal } from "./index.ts";
import { connect } from "./sqlite.ts";
import { Tables } from "./sqlite-tables.ts";

async function open(path, owner = "a@host") {
  const store = await openStore({ path, owner });
  onTestFinished(() => store.close());
  return store;
}

describe.each([
  ["memory", () => open(undefined)],
  ["a file", () => open(join(scratch(), "new folder", "state.db"))],
])("a store in %s", (_, create) => storeContract(create));

/** The files as a crash would leave them. */
function snapshot(path) {
  const copy = join(scratch(), "crashed.db");
  for (const ending of ["", "-wal"]) copyFileSync(path + ending, copy + ending);
  return copy;
}

test.for(["memory", "a file"])("in %s, reads agree with a plain map across folds and crashes", async (kind) => {
  const key = fc.string({ unit: fc.constantFrom("a", "b", '"', "\uffee", "😀"), minLength: 1, maxLength: 2 });
  const change = fc.oneof(
    { weight: 8, arbitrary: fc.record({ put: key, value: fc.nat(), expiresAt: fc.constantFrom(undefined, 1, 9e12) }) },
    { weight: 4, arbitrary: fc.record({ remove: key }) },
    { weight: 1, arbitrary: fc.record({ removePrefix: key }) },
    { weight: 1, arbitrary: fc.constant({ put: "~large", value: "x".repeat(300_000), expiresAt: 1 }) },
  );
  const step = fc.record({ changes: fc.array(change, { maxLength: 5 }), after: key, limit: fc.nat(4) });
  const agree = async (steps) => {
    const path = kind === "memory" ? undefined : join(scratch(), "state.db");
    const [store, model] = [await open(path), new Map()];
    const rows = () =>
      [...model].map(([key, value]) => ({ key, value })).sort((a, b) => Buffer.from(a.key).compare(Buffer.from(b.key)));
    for (const { changes, after, limit } of steps) {
      await Promise.all(changes.map((one) => store.commit([one])));
      for (const { put, value, expiresAt, remove, removePrefix } of changes) {
        for (const old of model.keys()) if (old === (put ?? remove) || old.startsWith(removePrefix)) model.delete(old);
        if (put && expiresAt !== 1) model.set(put, value);
      }
      const beyond = rows().filter(({ key }) => Buffer.from(key).compare(Buffer.from(after)) > 0);
      expect(await store.list("", { after, limit })).toEqual(beyond.slice(0, limit));
      expect(await store.list("a")).toEqual(rows().filter(({ key }) => key.startsWith("a")));
      expect(await store.get(after)).toBe(model.get(after));
    }
    if (path) expect(await (await open(snapshot(path))).list("")).toEqual(rows());
    await store.close();
    if (path) expect(await (await open(path)).list("")).toEqual(rows());
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { maxLength: 25, size: "max" }), agree), { numRuns: 25 });
});

describe("a store file", () => {
  test("keeps one owner's latest commits when another's are folded", async () => {
    const path = join(scratch(), "team.db");
    const [a, b] = [await open(path, "a"), await open(path, "b")];
    await Promise.all([a.commit([{ put: "k", value: "of a" }]), b.commit([{ put: "k", value: "of b" }])]);
    await a.close();
    const crashed = snapshot(path);
    expect([await (await open(crashed, "a")).get("k"), await (await open(crashed, "b")).get("k")]).toEqual([
      "of a",
      "of b",
    ]);
  });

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
      await store.commit(
        Array.from({ length: 100 }, (_, i) => ({ put: `${round}/${i}`, value: "x".repeat(3000), expiresAt: 1 })),
      );
    }
    const database = await connect(path);
    onTestFinished(() => database.close());
    const count = (table) => database.prepare(`SELECT count(*) AS n FROM ${table}`).get().n;
    expect(count("records")).toBeLessThanOrEqual(200);
    expect(count("log")).toBeLessThanOrEqual(1);
  });

  test("does not keep what was removed while nothing more is written, even after a crash", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => vi.useRealTimers());
    const path = join(scratch(), "state.db");
    const store = await open(path);
    await store.commit([{ put: "folded", value: "secret" }, { removePrefix: "other/" }]);
    await store.commit([{ put: "logged", value: "secret" }]);
    await store.commit([{ remove: "folded" }, { remove: "logged" }, { put: "kept", value: 1 }]);
    const crashed = snapshot(path);
    await open(crashed);
    vi.advanceTimersByTime(10_000);
    for (const file of [path, crashed]) {
      const database = await connect(file);
      onTestFinished(() => database.close());
      const texts = database.prepare("SELECT value FROM records UNION ALL SELECT changes FROM log").all();
      expect(texts).toEqual([{ value: "1" }]);
    }
  });

  test("reads no more rows for a page than it needs, and lets go of the file", async () => {
    const path = join(scratch(), "team.db");
    const [store, other] = [await open(path), await open(path, "other")];
    const puts = (start) => Array.from({ length: 100 }, (_, i) => ({ put: `${start}${100 + i}`, value: i }));
    await store.commit([...puts("a"), { removePrefix: "other/" }]);
    await store.commit([...puts("b"), { remove: "a100" }]);
    const list = vi.spyOn(Tables.prototype, "list");
    onTestFinished(() => list.mockRestore());
    expect((await store.list("", { limit: 2 })).map(({ key }) => key)).toEqual(["a101", "a102"]);
    expect(list.mock.results[0].value.filter(({ key }) => key.startsWith("a"))).toHaveLength(2);
    // A read that was left open would make this store's next write fail.
    await other.commit([{ put: "k", value: 1 }]);
    await store.commit([{ put: "k", value: 2 }]);
  });

  test("opens after a crash, whatever values its log holds", async () => {
    const path = join(scratch(), "state.db");
    const store = await open(path);
    const odd = ['{"remove":"a"}', ',"value":', "\\", "\u2028}", '"'.repeat(200_000)];
    await store.commit(odd.map((text) => ({ put: text.slice(0, 20), value: { put: text, value: [{}] } })));
    const database = await connect(path);
    onTestFinished(() => database.close());
    // How deep a value can be serialised depends on the stack that is left.
    const text = "[".repeat(20_000) + "]".repeat(20_000);
    new Tables(database, "a@host").append([{ action: "put", key: "deep", text, expiresAt: null }]);
    const reopened = await open(snapshot(path));
    expect(await reopened.get("deep")).toHaveLength(1);
    await reopened.commit([{ remove: "deep" }]);
    expect(await reopened.list("")).toEqual(await store.list(""));
  });

  test("loses nothing to a fold that fails, and goes on once there is room", async () => {
    const path = join(scratch(), "state.db");
    const [store, database] = [await open(path), await connect(path)];
    onTestFinished(() => database.close());
    await store.commit([{ put: "a/before", value: 1 }]);
    database.exec("CREATE TRIGGER full_disk BEFORE DELETE ON log BEGIN SELECT raise(FAIL, 'disk is full'); END");
    const folding = [{ removePrefix: "a/" }, { put: "b/refused", value: 2 }];
    await expect(store.commit(folding)).rejects.toMatchObject({ code: "store_failed" });
    await store.commit([{ put: "b/after", value: 3 }]);
    const keys = async (of) => (await of.list("")).map(({ key }) => key);
    expect(await keys(store)).toEqual(["a/before", "b/after"]);
    await store.close();
    const reopened = await open(path);
    expect(await keys(reopened)).toEqual(["a/before", "b/after"]);
    database.exec("DROP TRIGGER full_disk");
    await reopened.commit(folding);
    expect(await keys(reopened)).toEqual(["b/after", "b/refused"]);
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
