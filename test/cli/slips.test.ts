// A newcomer's first mistakes. Each gets one line, which says what to do.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { failure, folderWith, ROOT, run } from "./command.ts";

test("a checkout that is not built says how to build it", async () => {
  const cwd = folderWith({ "bin/threadbus.mjs": readFileSync(join(ROOT, "bin/threadbus.js")) });
  expect(await run(["init"], { script: join(cwd, "bin/threadbus.mjs") })).toEqual(failure(1, /not built.*npm start/));
});

test.for([
  ["demo --ask two words", /Put a value with spaces in quotes/],
  ["ask Hello?", /Usage: threadbus ask .*<agent> <text/],
  ["workflow reply.csv", /`threadbus workflow --help` lists/],
])("`%s` is refused with a remedy", async ([line, pattern]) => {
  expect(await run(line.split(" "))).toEqual(failure(2, pattern));
});

test("a flag that npm start kept for itself is not passed over", async () => {
  const env = { npm_lifecycle_event: "start", npm_package_name: "threadbus", npm_config_docs: "true" };
  expect(await run(["demo", "handbook"], { env })).toEqual(failure(2, /npm start -- --docs/));
});

test("the handbook answers the question that the manual asks", async () => {
  const { stdout } = await run(["demo", "--model", "none", "--ask", "Do you ship abroad?"]);
  expect(stdout).toContain("We ship parts abroad");
});

test("a model without its vendor is told how Ollama's are named", async () => {
  expect(await run(["demo", "--model", "qwen3", "--ask", "Hi"])).toEqual(failure(1, /ollama\/qwen3/));
});

test("search in a team's folder names the team's index", async () => {
  const cwd = folderWith({ ".threadbus/knowledge/handbook.db": "" });
  expect(await run(["search", "tea"], { cwd })).toEqual(failure(2, /--index \.threadbus\/knowledge\/handbook\.db/));
});

test("a state folder that cannot be made is named", async () => {
  const cwd = folderWith({ "team.yaml": "stateDir: file/state\nagents: { bot: { kind: external } }\n", file: "" });
  expect(await run(["up"], { cwd })).toEqual(failure(1, /state cannot be written \(ENOTDIR\)\. Check/));
});

test("a workflow whose default model has no key fails once, and points to --model", async () => {
  const cwd = folderWith({ "a.csv": "Graph,Node,Type,Output,Prompt\nG,Draft,llm,draft,Say hello.\n" });
  expect(await run(["workflow", "run", "a.csv"], { cwd })).toEqual(failure(1, /ANTHROPIC_API_KEY.*--model/));
});
