import { once } from "node:events";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { json } from "node:stream/consumers";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { program, python } from "../installed.ts";
import { postgresAvailable, startPostgres } from "../servers/postgres.ts";
import { builder } from "./image.ts";
import { composeConfig, Project } from "./project.ts";

const ALL = { COMPOSE_PROFILES: "ejabberd,postgres,chroma" };
const TIMEOUT = { timeout: 600_000 };
const compose = program("docker-compose");

describe.skipIf(!compose)("docker-compose.yml", () => {
  test("is valid, publishes on loopback only, pins its images, bounds its logs and holds no secret", async () => {
    const [plain, all] = await Promise.all([composeConfig(), composeConfig(ALL)]);
    expect(Object.keys(plain)).toEqual(["assistant", "console", "docs", "models", "ollama", "prosody", "secrets"]);
    expect(Object.keys(all).filter((name) => !plain[name])).toEqual(["chroma", "ejabberd", "postgres", "replica"]);
    const services = Object.values(all);
    expect(services.flatMap(({ ports = [] }) => ports)).toEqual(Array(3).fill(expect.stringMatching(/^127\.0\.0\.1:/)));
    for (const { image, build, environment = {}, logging } of services) {
      expect(logging.options).toHaveProperty("max-size");
      if (!build) expect(image).toMatch(/:\d/);
      expect(Object.entries(environment).filter(([key, value]) => /(KEY|PASSWORD|TOKEN)$/.test(key) && value)).toEqual(
        [],
      );
    }
  });
});

/** Ollama's API, whose model searches once and then repeats what it found. */
async function imitateOllama(port) {
  const server = createServer(async (request, response) => {
    const { input = [], messages = [], tools } = await json(request);
    const embed = (text) => ["refund", "warranty", "ship", ""].map((word) => Number(text.toLowerCase().includes(word)));
    const last = messages.at(-1);
    const search = { function: { name: "retrieve_documents", arguments: { query: last?.content } } };
    const said =
      last?.role === "user" && tools?.length ? { content: "", tool_calls: [search] } : { content: last?.content };
    const chat = { message: { role: "assistant", ...said }, done: true, done_reason: "stop" };
    response.end(
      `${JSON.stringify(request.url === "/api/embed" ? { embeddings: [input].flat().map(embed) } : chat)}\n`,
    );
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
}

describe.skipIf(!compose || !program("prosody") || !program("ejabberdctl"))("run without an engine", () => {
  let [folder, build, programs] = [];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "threadbus-compose-"));
    chmodSync(folder, 0o755);
    programs = join(folder, "programs");
    mkdirSync(programs);
    build = builder(join(folder, "images"));
    await build("threadbus");
  }, 900_000);

  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  async function project(name, variables) {
    const made = new Project(join(folder, name), await composeConfig(variables), build, programs);
    onTestFinished(() => made.stop());
    return made;
  }

  const ask = async (container) => (await container.exec("threadbus", "ask", "assistant", "Refund?")).stdout;

  /** Leaves the secrets as an editor on Windows might. */
  function edit(desk, domain) {
    const change = (file, how) => {
      const path = join(desk.folder, "volumes", file);
      writeFileSync(path, how(readFileSync(path, "utf8").trim()));
    };
    change("accounts/passwords/assistant", (password) => `\ufeff${password}\r\n`);
    change(`tls/${domain}.crt`, (certificate) => certificate);
  }

  test("no image runs as root, and ours has the optional peers but no tool of development", async () => {
    for (const stage of ["threadbus", "prosody", "ejabberd"]) expect((await build(stage)).user).toBe("1000:1000");
    const { root } = await build("threadbus");
    const has = (name) => existsSync(join(root, "opt/threadbus/node_modules", name));
    const wanted = ["pg", "chromadb", "typescript", "@anthropic-ai/sdk", "@google/genai"];
    expect([...wanted, "vitest", "tsdown", "playwright-core"].filter(has)).toEqual(wanted);
  });

  test("the models that are Ollama's and missing are downloaded", async () => {
    const log = join(folder, "pulled");
    writeFileSync(
      join(programs, "ollama"),
      `#!/bin/sh\ncase $1 in show) [ $2 = there ] ;; pull) echo $2 >>${log} ;; esac`,
      {
        mode: 0o755,
      },
    );
    for (const variables of [{}, { THREADBUS_MODEL: "openai/gpt-5-nano", THREADBUS_EMBEDDER: "ollama/there" }])
      await (await (await project("models", variables)).container("models")).complete();
    expect(readFileSync(log, "utf8")).toBe("qwen3:4b\nnomic-embed-text\n");
  });

  test("the help desk answers on Prosody, with secrets that are made once", TIMEOUT, async () => {
    const desk = await project("plain");
    await imitateOllama(await desk.port("ollama", 11434));
    const [secrets, prosody, docs, assistant, web] = await Promise.all(
      ["secrets", "prosody", "docs", "assistant", "console"].map((name) => desk.container(name)),
    );
    await secrets.complete();
    const files = ["accounts/passwords/you", "accounts/ca.pem", "tls/localhost.key", "postgres-password/password"];
    const paths = files.map((file) => join(desk.folder, "volumes", file));
    const contents = () => paths.map((path) => readFileSync(path, "utf8"));
    const first = contents();
    await secrets.complete();
    expect(contents()).toEqual(first);
    expect(paths.map((path) => statSync(path).mode & 0o777)).toEqual(Array(4).fill(0o600));
    edit(desk, "localhost");

    expect([await prosody.isHealthy(), await assistant.isHealthy()]).toEqual([false, false]);
    const server = await prosody.start();
    const [, running] = await Promise.all([docs.start(), assistant.start(), web.start()]);
    expect(await ask(web)).toContain("five working days");
    expect((await assistant.exec("threadbus", "doctor")).stdout).toMatch(/^ok +rate: /m);

    const origin = `http://127.0.0.1:${await desk.port("console", 8080)}`;
    const password = (await web.exec("cat", "/secrets/accounts/passwords/you")).stdout.trim();
    const signIn = await fetch(`${origin}/api/session`, {
      method: "POST",
      headers: { origin, "content-type": "application/json" },
      body: JSON.stringify({ jid: "you", password }),
    });
    expect(signIn.headers.get("set-cookie")).toContain("HttpOnly");

    await server.end(false);
    expect(server.child.exitCode).toBe(0);
    await expect.poll(assistant.isHealthy, { timeout: 60_000 }).toBe(false);
    await prosody.start();
    await expect.poll(assistant.isHealthy, { timeout: 60_000 }).toBe(true);
    await running.end(false);
    expect(running.child.exitCode).toBe(0);
  });

  const interpreter = python(["chromadb==1.5.9"]);

  test.skipIf(!interpreter || !postgresAvailable())(
    "the profiles move it to ejabberd, PostgreSQL and Chroma, where a replica stands in for the assistant",
    TIMEOUT,
    async () => {
      const desk = await project("profiles", { ...ALL, XMPP_DOMAIN: "desk.example" });
      await imitateOllama(await desk.port("ollama", 11434));
      symlinkSync(join(dirname(interpreter), "chroma"), join(programs, "chroma"));
      await (await desk.container("secrets")).complete();
      edit(desk, "desk.example");

      // What the image of PostgreSQL does with its variables.
      const postgres = await startPostgres();
      const admin = new pg.Client(postgres.url);
      onTestFinished(() => admin.end().then(postgres.stop));
      const { POSTGRES_USER, POSTGRES_DB, POSTGRES_PASSWORD_FILE } = (await desk.container("postgres")).env;
      await admin.connect();
      await admin.query(
        `CREATE ROLE ${POSTGRES_USER} LOGIN PASSWORD '${readFileSync(POSTGRES_PASSWORD_FILE, "utf8").trim()}'`,
      );
      await admin.query(`CREATE DATABASE ${POSTGRES_DB} OWNER ${POSTGRES_USER}`);
      desk.assign("postgres", 5432, new URL(postgres.url).port);

      const names = ["assistant", "replica", "ejabberd", "docs", "chroma"];
      const containers = await Promise.all(names.map((name) => desk.container(name)));
      // Nothing orders these: the agents wait for their services by themselves.
      const [assistant, , server] = await Promise.all(containers.map((container) => container.start()));
      expect(await ask(containers[1])).toContain("five working days");
      await assistant.end(true);
      await server.end(false);
      expect(server.child.exitCode).toBe(0);
      await containers[2].start();
      expect(await ask(containers[1])).toContain("five working days");

      const chroma = `http://127.0.0.1:${await desk.port("chroma", 8000)}/api/v2/tenants/default_tenant`;
      expect(await (await fetch(`${chroma}/databases/default_database/collections`)).text()).toContain('"handbook"');
      expect(existsSync(join(desk.folder, "volumes/state/agents"))).toBe(false);
    },
  );

  test("a replica refuses to run without the shared store", async () => {
    const desk = await project("flag", ALL);
    desk.services.replica.environment.PROFILES = "";
    await expect((await desk.container("replica")).complete()).rejects.toThrow(/Set COMPOSE_PROFILES=postgres/);
  });
});
