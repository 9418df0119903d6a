// biome-ignore-all lint/suspicious/noTemplateCurlyInString: it is the syntax of team files.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Agent, startServer } from "threadbus";
import { describe, expect, onTestFinished, test } from "vitest";
import { openai } from "../../packages/llm/test/dialects.ts";
import { mcpServer } from "../../packages/llm/test/mcp-server.ts";
import { KEY, modelServer } from "../../packages/llm/test/model-server.ts";
import { program } from "../installed.ts";
import { scratch } from "../scratch.ts";
import { daemon } from "../servers/daemon.ts";
import { freePort } from "../servers/fixture.ts";
import { identityIn } from "../servers/identity.ts";
import { folderWith, ROOT, run } from "./command.ts";

/** The exit code, and each finding as `status: message` under its check. */
async function doctor(cwd, env) {
  const { code, stdout } = await run(["doctor", "--json"], { cwd, env });
  const { findings } = JSON.parse(stdout);
  return {
    code,
    ...Object.fromEntries(findings.map(({ check, status, message }) => [check, `${status}: ${message}`])),
  };
}

const like = (pattern) => expect.stringMatching(pattern);

async function embedded() {
  const server = await startServer({ port: 0 });
  onTestFinished(() => server.stop());
  return server;
}

test("a sound team passes, and the doctor leaves no file behind", async (context) => {
  const { baseUrl } = await modelServer(openai, ["OK"], context);
  const cwd = scratch();
  await run(["init"], { cwd });
  const before = readdirSync(cwd);
  const { code, stdout, stderr } = await run(["doctor"], {
    cwd,
    env: { OPENAI_API_KEY: KEY, OPENAI_BASE_URL: baseUrl },
  });
  expect({ code, stderr }).toEqual({ code: 0, stderr: "0 failures, 0 warnings.\n" });
  expect(stdout).toMatch(/^ok +model main: openai\/gpt-5-nano answers.$/m);
  expect(readdirSync(cwd)).toEqual(before);
});

test("each broken dependency is found in one run, with its remedy and without its secret", async (context) => {
  const server = await embedded();
  const [good, closed] = [await server.account("good"), await freePort()];
  await server.account("bad");
  const { baseUrl } = await modelServer(openai, ["OK"], context);
  const mcp = (await mcpServer({ read: () => "" })).options("http");
  const cwd = folderWith({
    "ca.pem": server.ca,
    "broken.mjs": "export default (",
    "not.db": "This is not a database, although it is long enough to be taken for one.".repeat(9),
    "flow.csv": "GraphName,Node,AgentType,Success_Next\nG,A,echo,Nowhere\n",
    "team.yaml": `
server: { service: "${server.service}", ca: ca.pem }
models:
  main: { model: gpt-5-nano, baseUrl: "${baseUrl}", apiKey: hunter2-key, fallbacks: [spare] }
  spare: { model: gpt-5-nano, baseUrl: "${baseUrl}", apiKey: ${KEY} }
knowledge: { notes: { embedder: main } }
agents:
  good:
    password: "${good.password}"
    provider: main
    store: postgres://me:hunter2@127.0.0.1:${closed}/db
    mcpServers:
      - { name: open, url: "${mcp.url}", headers: { Authorization: Bearer open-sesame } }
      - { name: shut, url: "${mcp.url}", headers: { Authorization: Bearer hunter2 } }
  bad: { kind: module, module: broken.mjs, password: hunter2, store: not.db }
  flow: { kind: workflow, workflow: flow.csv, store: memory }
  docs: { kind: retrieval, retriever: notes }
people: { ann: }
console: { port: ${server.port} }`,
  });
  // What the server keeps for an agent must still be there afterwards.
  const sender = new Agent(await server.account("sender"));
  const agent = new Agent(good);
  onTestFinished(() => Promise.all([sender.stop(), agent.stop()]));
  await sender.start();
  await sender.send(good.jid, "Kept");

  const found = await doctor(cwd);
  expect(found).toMatchObject({
    code: 1,
    server: like(/^ok/),
    tls: like(/^ok/),
    "account good": like(/^ok/),
    "account bad": like(/^failed: .*Check the password/),
    "account flow": like(/^failed: .*no password.*Give `password`/),
    rate: like(/^ok: .*100 KB/),
    "store of good": like(/^failed: .*PostgreSQL is running/),
    "store of bad": like(/^failed: .*not.db/),
    "store of flow": like(/^warning: .*memory/),
    "knowledge notes": like(/^failed: .*key/i),
    "agent bad": like(/^failed: .*broken.mjs does not load/),
    "agent flow": like(/^failed: .*Nowhere/),
    "mcp open": like(/^ok: .*1 tool/),
    "mcp shut": like(/^failed: /),
    "model main": like(/^failed: .*key/i),
    "model spare": like(/^ok/),
    console: like(/^warning: .*in use/),
  });
  expect(JSON.stringify(found)).not.toContain("hunter2");
  const received = new Promise((resolve) => agent.onRequest(({ body }) => resolve(body)));
  await agent.start();
  expect(await received).toBe("Kept");
});

test("a server that is down, one that is not trusted and a faulty file are told apart", async () => {
  const { service, account } = await embedded();
  const teamOn = (url) => folderWith({ "team.yaml": `server: { service: "${url}" }\npeople: { me: }` });
  expect(await doctor(teamOn(`xmpp://127.0.0.1:${await freePort()}`))).toMatchObject({
    code: 1,
    server: like(/^failed: Cannot reach/),
  });
  expect(await doctor(teamOn(service))).toMatchObject({ code: 1, server: like(/^failed: .*not trusted/) });
  expect(await doctor(folderWith({ "team.yaml": "agnets:" }))).toEqual({ code: 2, file: like(/:1: agnets/) });

  const { jid, password, ca } = await account("me");
  const env = { THREADBUS_JID: jid, THREADBUS_PASSWORD: password, THREADBUS_SERVICE: service, THREADBUS_CA: "ca.pem" };
  expect(await doctor(folderWith({ "ca.pem": ca }), { ...env, THREADBUS_MODEL: "none" })).toMatchObject({
    code: 0,
    file: like(/^warning: There is no team.yaml/),
    "account me": like(/^ok/),
    "model auto": like(/^warning/),
  });
});

describe.skipIf(!program("prosody"))("on Prosody", () => {
  test("Debian's rate limit is noticed", async () => {
    const cwd = scratch();
    const { cert, key, ca } = await identityIn(cwd);
    const config = join(cwd, "prosody.cfg.lua");
    const limited = readFileSync(join(ROOT, "docker/prosody/prosody.cfg.lua"), "utf8").replace(
      "modules_enabled = {",
      'limits = { c2s = { rate = "10kb/s" } }\nmodules_enabled = { "limits",',
    );
    const [port, ...others] = [await freePort(), await freePort(), await freePort()];
    const team = `server: { service: "xmpp://127.0.0.1:${port}", ca: ca.pem }\npeople: { me: { password: secret } }`;
    const files = {
      "localhost.crt": cert,
      "localhost.key": key,
      "ca.pem": ca,
      "prosody.cfg.lua": limited,
      "team.yaml": team,
    };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    const env = {
      XMPP_INTERFACE: "127.0.0.1",
      XMPP_PORT: `${port}`,
      XMPP_DIRECT_TLS_PORT: `${others[0]}`,
      XMPP_WEBSOCKET_PORT: `${others[1]}`,
      XMPP_CERTS: cwd,
      XMPP_DATA: cwd,
      XMPP_RUN_AS_ROOT: "true",
    };
    execFileSync("prosodyctl", ["--config", config, "register", "me", "localhost", "secret"], {
      env: { ...process.env, ...env },
    });
    const server = daemon([program("prosody"), "-F", "--config", config], cwd, env);
    onTestFinished(() => server.end(true));
    await server.listening([port]);
    expect(await doctor(cwd)).toMatchObject({ code: 0, rate: like(/^warning: .*100 KB takes \d+ s.*module `limits`/) });
  });
});
