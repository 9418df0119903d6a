// What a newer release wrote is refused, and stays as it is for that release.
import { hash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Agent, KnowledgeBase, LongTermMemory, startConsole, startServer, Workflow } from "threadbus";
import { expect, test } from "vitest";
import { testServer } from "../../packages/server/test/client.ts";
import { failure, run } from "../cli/command.ts";
import { scratch } from "../scratch.ts";
import { booking, embedder, releases, runSql, unpack } from "./scene.ts";

const REFUSAL = /from a newer Threadbus .*Upgrade Threadbus\./;
const copy = () => unpack(releases().at(-1), scratch());

function contentsOf(folder) {
  const digest = (path) => (statSync(path).isFile() ? hash("sha256", readFileSync(path)) : "folder");
  // SQLite's own files stay until the driver has let go of the database.
  const names = readdirSync(folder, { recursive: true }).filter((name) => !/-(wal|shm)$/.test(name));
  return Object.fromEntries(names.map((name) => [name, digest(join(folder, name))]));
}

/** A folder in which one file claims a later format. */
function withNewer(name) {
  const folder = copy();
  runSql(join(folder, name), "PRAGMA user_version = 1000");
  return { folder, path: join(folder, name), before: contentsOf(folder) };
}

test.each([
  [
    "an agent",
    "agents.db",
    async (store) => new Agent({ ...(await (await testServer()).account("a")), store }).start(),
  ],
  ["the console", "agents.db", async (store) => startConsole({ ...(await consoleLink()), port: 0, store })],
  ["the server", "server.db", (store) => startServer({ port: 0, store })],
  ["a knowledge base", "index.db", (path) => KnowledgeBase.open({ path, embedder })],
  ["a memory", "memory.db", (path) => new LongTermMemory({ path, embedder }).list()],
])("%s refuses a newer %s, and leaves its folder as it was", async (_, name, open) => {
  const { folder, path, before } = withNewer(name);
  await expect(open(path)).rejects.toMatchObject({ code: "store_failed", message: expect.stringMatching(REFUSAL) });
  expect(contentsOf(folder)).toEqual(before);
});

async function consoleLink() {
  const { domain, service, ca } = await testServer();
  return { domain, service, ca };
}

test.each([
  ["workflow resume paused approve --runs runs", "runs/paused/run.db"],
  ["account add cat --store server.db", "server.db"],
])("`threadbus %s` refuses a newer %s, and leaves its folder as it was", async (command, name) => {
  const { folder, before } = withNewer(name);
  expect(await run(command.split(" "), { cwd: folder })).toEqual(failure(1, REFUSAL));
  expect(contentsOf(folder)).toEqual(before);
});

test("a workflow refuses a newer checkpoint", async () => {
  const folder = copy();
  const { file, modules } = booking(folder);
  const checkpoint = { ...JSON.parse(readFileSync(join(folder, "checkpoint.json"), "utf8")), version: 1000 };
  const resumed = (await Workflow.load(file, { modules })).resume(checkpoint, { action: "approve" });
  await expect(resumed).rejects.toThrow(/newer/);
});
