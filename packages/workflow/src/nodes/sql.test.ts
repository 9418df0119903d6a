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
