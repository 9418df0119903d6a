import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { LLMAgent } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../scratch.ts";
import { failure, folderWith, launch, ROOT, run } from "./command.ts";

test("server, account, ask and chat work together, and each mistake gets one line", async () => {
  const cwd = scratch();
  const server = launch(["server", "--port", "0"], { cwd });
  const service = await server.line();
  const mine = await run(["account", "add", "Me"], { cwd });
  await run(["account", "add", "bot", "--password-stdin"], { cwd, input: "\ufeffbot's secret\r\n" });
  expect(readFileSync(join(cwd, ".threadbus/.gitignore"), "utf8")).toBe("*\n");
  const recite = ({ messages }) =>
    messages
      .filter(({ role }) => role === "user")
      .map(({ content }) => content)
      .join("|");
  const ca = readFileSync(join(cwd, ".threadbus/ca.pem"), "utf8");
  const bot = new LLMAgent({
    jid: "bot@localhost",
    password: "bot's secret",
    service,
    ca,
    provider: new ScriptedProvider(recite),
  });
  onTestFinished(() => bot.stop());
  await bot.start();

  const env = {
    THREADBUS_JID: "me@localhost",
    THREADBUS_PASSWORD: mine.stdout.trim(),
    THREADBUS_SERVICE: service,
    THREADBUS_CA: "",
  };
  const as = (args, options) => run(args, { cwd, ...options, env: { ...env, ...options?.env } });
  expect(await as(["ask", "bot@localhost", "two", "words", "--thread", "t"])).toEqual({
    code: 0,
    stdout: "two words\n",
    stderr: "",
  });
  expect(await as(["chat", "bot", "--thread", "t"], { input: "a\nb\n" })).toEqual({
    code: 0,
    stdout: "two words|a\ntwo words|a|b\n",
    stderr: "",
  });
  expect(JSON.parse((await as(["ask", "bot", "-", "--json"], { input: "piped" })).stdout).body).toBe("piped");

  expect(await as(["ask", "nobody", "hi"])).toEqual(failure(1, /no agent at nobody@localhost/));
  expect(await as(["chat", "nobody"], { input: "hi\n" })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/no agent at/),
  });
  expect(await as(["ask", "bot", "hi"], { env: { THREADBUS_PASSWORD: "wrong" } })).toEqual(
    failure(1, /refused me@localhost.*Check the password/),
  );
  expect(await as(["ask", "bot", "hi"], { cwd: scratch() })).toEqual(failure(1, /certificate.*not trusted/));
  expect(await run(["ask", "bot", "hi"])).toEqual(failure(2, /--team FILE.*THREADBUS_JID/));
  expect(await run(["server", "--port", new URL(service).port])).toEqual(failure(1, /port is in use/));

  await bot.stop();
  await run(["account", "remove", "bot"], { cwd });
  expect((await run(["account", "list"], { cwd })).stdout).toBe("me\n");
  server.child.kill("SIGTERM");
  expect((await server.ended).code).toBe(0);
  expect(await as(["ask", "bot", "hi"])).toEqual(failure(1, /Cannot reach.*Check that it is running/));
}, 120_000);

test.each([
  [["ask", "bot", " "], "", /question is empty/],
  [["ask", "bot", "hi", "--team", "t.yaml", "--service", "xmpp://127.0.0.1"], "", /names its own server/],
  [["account", "add", "bot", "--password-stdin"], "x".repeat(5000), /over the limit of 4,096 bytes/],
  [["account", "list"], "", /no server store at/],
  [["up", "--only", "server", "other.yaml"], "", /Put other.yaml before it/],
])("%j is refused in one line", async (args, input, pattern) => {
  expect(await run(args, { input })).toEqual(failure(2, pattern));
});

test.skipIf(!existsSync("/dev/full"))("a result that cannot be written is a failure", () => {
  const full = openSync("/dev/full", "w");
  onTestFinished(() => closeSync(full));
  const options = { stdio: ["ignore", full, "pipe"], encoding: "utf8" };
  const { status, stderr } = spawnSync(process.execPath, [join(ROOT, "bin/threadbus.js"), "--version"], options);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*ENOSPC/)]);
});

test("--help loads commander and no other library, and none of the runtime", async () => {
  const hook = `import { writeSync } from "node:fs";
    export const load = (url, context, next) => (writeSync(2, url + "\\n"), next(url, context));`;
  const cwd = folderWith({
    "hook.mjs": hook,
    "register.mjs": 'import { register } from "node:module"; register("./hook.mjs", import.meta.url);',
  });
  const { stdout, stderr } = await run(["--help"], { cwd, env: { NODE_OPTIONS: "--import ./register.mjs" } });
  expect(stdout).toContain("Usage: threadbus");
  const files = stderr.split("\n").filter((url) => url.startsWith("file:") && !url.includes("/commander/"));
  const own = /\/(bin\/threadbus|dist\/(cli|arguments-[\w-]+))\.js$/;
  expect([files.length > 1, files.filter((url) => !own.test(url))]).toEqual([true, []]);
});

test("ingest keeps an index up to date, and search shows source, heading and score", async () => {
  const cwd = folderWith({
    "docs/tea.md": "# Tea\n\n## Brewing\n\nSteep oolong for three minutes.\n",
    "docs/old.txt": "Oolong is sold out.",
  });
  expect(await run(["search", "oolong"], { cwd })).toEqual(failure(2, /threadbus ingest/));
  expect((await run(["ingest", "docs"], { cwd })).stdout).toMatch(/2 added.*holds 2 documents/);
  rmSync(join(cwd, "docs/old.txt"));
  expect(JSON.parse((await run(["ingest", "docs", "--json"], { cwd })).stdout)).toMatchObject({
    unchanged: ["tea.md"],
    removed: ["old.txt"],
  });
  expect((await run(["search", "steeping", "oolong?"], { cwd })).stdout).toMatch(
    /^1\. tea\.md › Brewing \(score [\d.]+\)\n.*three minutes\.\n$/,
  );
}, 60_000);
