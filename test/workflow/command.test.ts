import { expect, test } from "vitest";
import { folderWith } from "../cli/command.ts";
import { json } from "./command.ts";

test("the command runs a file to its pause, and resumes it", async () => {
  const cwd = folderWith({ "a.csv": "Graph,Node,Type,Output\nG,Ask,input,name\n" });
  const { thread_id } = await json(["run", "a.csv"], { cwd });
  expect(await json(["resume", thread_id, "-d", "Ana"], { cwd })).toMatchObject({ code: 0, outputs: { name: "Ana" } });
});
