// Each way in which a user gets Threadbus. All start from a copy of the work tree, which is itself left alone.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { launch, ROOT, run } from "../cli/command.ts";

const INSTALL_MS = 900_000;
const QUESTION = "How long do refunds take?";
const ANSWER = "five working days";

const home = mkdtempSync(join(tmpdir(), "threadbus-"));
const repository = join(home, "repository");
const clone = join(home, "my clone");
const tarball = join(home, `threadbus-${manifest.version}.tgz`);

/** The tester's registry and proxy settings, without what leads back to this checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(THREADBUS_|VITEST|GIT_|NODE_(ENV|PATH)$)/.test(name)),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  npm_config_audit: "false",
  npm_config_prefer_offline: "true",
};

/** Gives the standard output, or fails with all that was printed. */
function exec(cwd, program, ...args) {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env, timeout: INSTALL_MS }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

const tool = (cwd, name, ...args) => exec(cwd, join(ROOT, "node_modules/.bin", name), ...args);
const askDesk = () => exec(clone, "npm", "start", "--", "--model", "none", "--ask", QUESTION);

let packing;
function pack() {
  packing ??= exec(clone, "npm", "pack", "--json", "--pack-destination", home).then((json) => JSON.parse(json)[0]);
  return packing;
}

/** Stands where the command looks for Ollama, so that the tester's own is not found. */
async function noOllama() {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  return { OLLAMA_HOST: `127.0.0.1:${server.address().port}` };
}

beforeAll(async () => {
  const files = await exec(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  }
  const settings = ["user.name=Test", "user.email=test@localhost", "commit.gpgSign=false"];
  const git = (...args) => exec(repository, "git", ...settings.flatMap((setting) => ["-c", setting]), ...args);
  await git("init");
  await git("add", "--all");
  await git("commit", "--quiet", "--message", "The work tree");
  await git("clone", ".", clone);
});

afterAll(() => rmSync(home, { recursive: true, force: true }));

test("in a fresh clone, npm start is all that it takes", { timeout: INSTALL_MS }, async () => {
  expect(await askDesk()).toContain(ANSWER);
  expect(await exec(clone, "git", "status", "--porcelain")).toBe("");
});

describe("the tarball", { timeout: INSTALL_MS }, () => {
  test("holds the build and what the command reads, and no more", async () => {
    const paths = (await pack()).files.map(({ path }) => path);
    const built = /^dist\/([\w-]+\.js|ui\/.+|(index|testing|[\w-]+-[\w-]{8})\.d\.ts)$/;
    const handbook = readdirSync(join(ROOT, "examples/handbook")).map((name) => `examples/handbook/${name}`);
    const examples = [...handbook, "examples/help-desk.yaml", "examples/starter.yaml"];
    expect(new Set(paths.filter((path) => !built.test(path)))).toEqual(
      new Set(["LICENSE", "README.md", "bin/threadbus.js", "package.json", "team.schema.json", ...examples]),
    );
    expect(paths).toContain("dist/ui/licenses.md");
  });

  test("has types that need no library, show nothing internal, and keep each doc comment above its name", async () => {
    const files = (await pack()).files.filter(({ path }) => path.endsWith(".d.ts"));
    const types = files.map(({ path }) => readFileSync(join(clone, path), "utf8")).join("\n");
    expect(types).toContain("declare class Agent ");
    expect(types.match(/(from |import\()"(?!\.\/|node:).*|.*@internal.*|.*; \/\*\*.*/g)).toBeNull();
  });

  test("satisfies publint and attw", async () => {
    await pack();
    expect(await tool(home, "publint", "run", "--strict", tarball)).toContain("All good");
    expect(await tool(home, "attw", "--profile", "esm-only", tarball)).toContain("threadbus/testing");
  });
});

describe.each([
  ["the tarball", "project", () => pack().then(() => tarball)],
  ["git", "my new project", () => `git+${pathToFileURL(repository)}`],
])("installed from %s", (_source, folder, specifier) => {
  const cwd = join(home, folder);
  const here = { cwd, script: join(cwd, "node_modules/.bin/threadbus") };

  beforeAll(async () => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
    await exec(cwd, "npm", "install", await specifier(), `@types/node@${manifest.devDependencies["@types/node"]}`);
  }, INSTALL_MS);

  test("a program type-checks and runs with no optional peer", async () => {
    const peers = Object.keys(manifest.peerDependencies);
    expect(peers.filter((name) => existsSync(join(cwd, "node_modules", name)))).toEqual([]);
    cpSync(join(ROOT, "test/package/consumer.ts"), join(cwd, "consumer.ts"));
    const flags = "--strict --module nodenext --target es2023 --lib es2023 --types node";
    await tool(cwd, "tsc", ...flags.split(" "), "consumer.ts");
    expect(await run([], { cwd, script: "consumer.js" })).toEqual({
      code: 0,
      stdout: "The almanac says: High tide is at noon. true\n",
      stderr: "",
    });
  });

  test("demo answers, and serves the console with its assets", async () => {
    const demo = ["demo", "--model", "none"];
    expect(await exec(cwd, "npx", "--no", "--", "threadbus", ...demo, "--ask", QUESTION)).toContain(ANSWER);

    const link = await launch([...demo, "--port", "0"], here).line();
    const page = await (await fetch(link)).text();
    const assets = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => fetch(new URL(path, link)));
    const served = (await Promise.all(assets)).map(({ status, headers }) => `${status} ${headers.get("content-type")}`);
    expect(new Set(served.map((answer) => answer.split(";")[0]))).toEqual(
      new Set(["200 image/svg+xml", "200 text/css", "200 text/javascript"]),
    );
  });

  test("init writes a team, which up runs and ask reaches", async () => {
    const team = { ...here, env: await noOllama() };
    expect(await run(["init"], team)).toMatchObject({ code: 0 });
    const [, schema] = /\$schema=(.*)/.exec(readFileSync(join(cwd, "team.yaml"), "utf8"));
    expect(JSON.parse(readFileSync(join(cwd, schema), "utf8")).properties).toHaveProperty("agents");

    const up = launch(["up"], team);
    expect((await fetch(await up.line())).status).toBe(200);
    expect((await run(["ask", "assistant", QUESTION], team)).stdout).toContain(ANSWER);
    up.child.kill("SIGTERM");
    expect(await up.ended).toMatchObject({ code: 0 });
  });
});

test("npm install works in a clone that pnpm has set up, without Chroma's server", {
  timeout: INSTALL_MS,
}, async () => {
  await pack();
  await exec(clone, "npm", "install");
  expect(readdirSync(join(clone, "node_modules")).filter((name) => name.startsWith("chromadb"))).toEqual(["chromadb"]);
  expect(await askDesk()).toContain(ANSWER);
  expect(await exec(clone, "git", "status", "--porcelain")).toBe("");
});

test("npm start still works after npm has added a package to the clone", { timeout: INSTALL_MS }, async () => {
  await exec(clone, "npm", "install", "pg");
  expect(await exec(clone, "git", "status", "--porcelain")).toContain("package.json");
  expect(await askDesk()).toContain(ANSWER);
});
