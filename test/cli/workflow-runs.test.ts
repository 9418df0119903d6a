import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { failure, folderWith, run } from "./command.ts";

test("a run takes only its own files with it, and a mistyped choice leaves it waiting", async () => {
  const cwd = folderWith({
    "a.csv":
      'Graph,Node,Type,Output,Context\nG,Pick,human,colour,"{""interaction_type"":""choice"",""options"":[""red"",""blue""]}"\n',
    "work/reports/march.txt": "Mine.",
  });
  const workflow = (...args) => run(["workflow", ...args, "--runs", "work"], { cwd });
  await workflow("run", "a.csv", "--id", "reports");
  const mistyped = await workflow("resume", "reports", "--data", "bleu");
  expect(mistyped).toEqual(failure(2, /Pick waits for a choice.*red, blue/));
  expect((await workflow("resume", "reports", "--data", "blue")).stdout).toContain("colour: blue");
  expect(readdirSync(join(cwd, "work/reports"))).toEqual(["march.txt"]);
});
