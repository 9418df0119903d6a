import { copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratch } from "../../../test/scratch.ts";
import { storeContract } from "../test/contract.ts";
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
])("a store in %s", (_, create) => storeContract(create));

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
