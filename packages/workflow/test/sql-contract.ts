import { expect, test } from "vitest";
import { one } from "./flows.ts";

/** What the sql node does on any database. `place` gives the `database` option, and the workflow's options. */
export function sqlContract(place) {
  async function table() {
    const { database, options } = place();
    const sql = (prompt, state, more) => one({ type: "sql", prompt, context: { database, ...more } }, state, options);
    await sql("DROP TABLE IF EXISTS people; CREATE TABLE people (id BIGINT PRIMARY KEY, name TEXT)");
    return sql;
  }

  test("values are bound, whatever they hold, and colons in strings and comments are not parameters", async () => {
    const sql = await table();
    const name = "x'); DROP TABLE people; -- :id ? $1";
    expect(await sql("INSERT INTO people VALUES (:id, :name), (2, 'a;:b') -- :c;", { id: 1, name })).toEqual({
      changes: 2,
    });
    expect(await sql("SELECT * FROM people ORDER BY id")).toEqual([
      { id: 1, name },
      { id: 2, name: "a;:b" },
    ]);
    expect(await sql("SELECT count(*) FROM people WHERE id = :id OR id > :id", { id: 1 }, { result: "value" })).toBe(2);
  });

  test("the statements of a node take effect together or not at all", async () => {
    const sql = await table();
    await expect(sql("INSERT INTO people VALUES (1, 'a'); INSERT INTO people VALUES (1, 'b')")).rejects.toThrow(
      "Nothing was changed",
    );
    expect(await sql("SELECT * FROM people")).toEqual([]);
  });

  test("a number too large for JSON arrives as text", async () => {
    const sql = await table();
    expect(
      await sql("INSERT INTO people VALUES (9007199254740993, NULL) RETURNING id, name", {}, { result: "row" }),
    ).toEqual({ id: "9007199254740993", name: null });
  });

  test("a result past max_rows fails the node and undoes its changes", async () => {
    const sql = await table();
    const failure = sql("INSERT INTO people VALUES (1, 'a'), (2, 'b'); SELECT * FROM people", {}, { max_rows: 1 });
    await expect(failure).rejects.toMatchObject({ code: "too_large" });
    expect(await sql("SELECT * FROM people")).toEqual([]);
  });
}
