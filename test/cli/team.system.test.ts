// biome-ignore-all lint/suspicious/noTemplateCurlyInString: it is the syntax of team files.
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { openai } from "../../packages/llm/test/dialects.ts";
import { KEY, modelServer } from "../../packages/llm/test/model-server.ts";
import { scratch } from "../scratch.ts";
import { freePort } from "../servers/fixture.ts";
import { prosody } from "../servers/index.ts";
import { failure, folderWith, launch, ROOT, run } from "./command.ts";

const ECHO = "export default (agent) => agent.onRequest(({ body, sender }) => `${sender}: ${body}`);";

test("init and then up need no key and no edit, and ask and chat work beside them", async () => {
  // An Ollama of the tester's must not be found.
  const here = { cwd: scratch(), env: { OLLAMA_HOST: `127.0.0.1:${await freePort()}` } };
  expect(await run(["up"], here)).toEqual(failure(2, /no team.yaml here.*threadbus init/));
  expect(await run(["init"], here)).toMatchObject({ code: 0, stdout: "team.yaml\nhandbook\nteam.schema.json\n" });
  expect(await run(["init"], here)).toEqual(failure(2, /team.yaml exists already/));
  expect(await run(["ask", "assistant", "Hi"], here)).toEqual(failure(1, /not running.*threadbus up/));

  const team = launch(["up"], here);
  expect((await fetch(await team.line())).status).toBe(200);
  const asked = await run(["ask", "assistant", "How long do refunds take?"], here);
  expect(asked.stdout).toMatch(/five working days.*Sources:\n {2}returns.md\n$/s);
  expect((await run(["chat", "assistant"], { ...here, input: "Refunds?\n" })).stdout).toContain("five working days");
  expect(await run(["up"], here)).toEqual(failure(1, /already running/));
  expect((await run(["ask", "docs", "refunds"], here)).code).toBe(0);

  team.child.kill("SIGTERM");
  const { code, stdout, stderr } = await team.ended;
  expect(code).toBe(0);
  expect(stderr).toContain("without a model");
  expect(stdout + stderr).not.toContain("token");
  expect(stdout + stderr).not.toContain(readFileSync(join(here.cwd, ".threadbus/passwords/you"), "utf8").trim());
});

test("each mistake of a file gets a line, and nothing is started", async () => {
  const cwd = folderWith({ "team.yaml": "consle:\ndrain: ${DRAIN}\n" });
  expect(await run(["up"], { cwd })).toEqual({
    code: 2,
    stdout: "",
    stderr: `error: team.yaml:1: consle: There is no such key. Did you mean "console"?
error: team.yaml:2: drain: The variable DRAIN is not set. Set it in the environment or in .env.\n`,
  });
  expect(readdirSync(cwd)).toEqual(["team.yaml"]);
});

test("the parts of one file find each other from several processes, and SIGTERM lets a turn finish", async (context) => {
  const { baseUrl, seen } = await modelServer(openai, [{ calls: [["hold", { file: "gate" }]] }, "Let go."], context);
  const cwd = folderWith({
    "site/.env": `URL=${baseUrl}\n`,
    "site/tools.ts": `
      import { existsSync } from "node:fs";
      /** Waits until a file exists. */
      export async function hold(file: string): Promise<string> {
        while (!existsSync(file)) await new Promise((resolve) => setTimeout(resolve, 20));
        return "There.";
      }`,
    "site/team.yaml": `
server: { port: 0 }
drain: 1m
models: { main: { model: gpt-5-nano, apiKey: "\${MODEL_KEY}", baseUrl: "\${URL}" } }
agents: { helper: { provider: main, tools: [{ kind: module, module: tools.ts }] } }
people: { ann: }
console: { port: 0 }`,
  });
  const helper = launch(["up", "site", "--wait", "2m", "--only", "helper"], {
    cwd,
    env: { MODEL_KEY: KEY, XDG_CACHE_HOME: cwd },
  });
  expect(String(await once(helper.child.stderr, "data"))).toMatch(/^Waiting: .*not running/);
  const rest = launch(["up", "site/team.yaml", "--json", "--links", "--only", "server", "console"], { cwd });
  expect(JSON.parse(await rest.line())).toMatchObject({
    agents: [],
    links: { ann: expect.stringContaining("#token=") },
  });
  expect(await helper.line()).toBe("helper@localhost");

  const asking = run(["ask", "helper", "Hold on", "--team", "site"], { cwd });
  await expect.poll(() => seen.length, { timeout: 60_000 }).toBe(1);
  helper.child.kill("SIGTERM");
  expect(String(await once(helper.child.stderr, "data"))).toContain("Stopping");
  writeFileSync(join(cwd, "gate"), "");
  expect(await asking).toMatchObject({ code: 0, stdout: "Let go.\n" });
  expect((await helper.ended).code).toBe(0);
});

test("an agent that stops by itself ends the process with a failure", async () => {
  const cwd = folderWith({
    "quit.mjs": "export default (agent) => agent.onRequest(async () => (await agent.stop(), 'Bye'));",
    "team.yaml": "server: { port: 0 }\npeople: { me: }\nagents: { quitter: { kind: module, module: quit.mjs } }",
  });
  const team = launch(["up"], { cwd });
  await team.line();
  launch(["ask", "quitter", "Quit"], { cwd });
  expect(await team.ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("error: quitter@localhost has stopped"),
  });
});

test("ask does not sign in to another machine on the word of a file that it was not given", async () => {
  // No name under .invalid resolves, and the command refuses before it tries.
  const cwd = folderWith({ "team.yaml": "server: { service: 'xmpp://a.invalid' }\npeople: { me: { password: x } }" });
  expect(await run(["ask", "a", "Hi"], { cwd })).toEqual(failure(2, /another machine.*--team team.yaml/));
});

test("the demo's file runs with up, and keeps nothing on disk", async () => {
  const cwd = folderWith({ ".env": "THREADBUS_MODEL=none" });
  const desk = launch(["up", join(ROOT, "examples/help-desk.yaml"), "--links"], { cwd });
  expect(await desk.line()).toMatch(/^you: http:\/\/127.0.0.1:\d+\/#token=/);
  expect([readdirSync(cwd), existsSync(join(ROOT, "examples/.threadbus"))]).toEqual([[".env"], false]);
});

describe.skipIf(!prosody.available())("on Prosody", () => {
  test("passwords come from variables and files, or the accounts are registered", async () => {
    const server = await prosody.start({ registration: true });
    onTestFinished(() => server.stop());
    const [known, me] = [await server.account("known"), await server.account("me")];
    const file = (register) => `
server: { service: "${server.service}", ca: ca.pem, register: ${register} }
passwords: secrets
people: { me: }
agents:
  known: { kind: module, module: echo.mjs, password: "\${KNOWN}" }
  fresh: { kind: module, module: echo.mjs, resource: fixed }`;
    const cwd = folderWith({
      "ca.pem": server.ca,
      "echo.mjs": ECHO,
      "secrets/me": `${me.password}\r\n`,
      "closed.yaml": file(false),
      "team.yaml": file(true),
    });
    const env = { KNOWN: known.password };
    expect(await run(["up", "closed.yaml"], { cwd, env })).toEqual(
      failure(2, /:7: agents.fresh: .*no password.*secrets/),
    );
    expect(await run(["up"], { cwd, env: { KNOWN: "wrong-one" } })).toEqual(
      failure(1, /^(?!.*wrong-one).*:6: agents.known: /),
    );

    await launch(["up"], { cwd, env }).line();
    expect((await run(["ask", "known", "Hi"], { cwd })).stdout).toBe("me@localhost: Hi\n");
    expect((await run(["ask", "fresh@localhost/fixed", "Ho"], { cwd })).stdout).toBe("me@localhost: Ho\n");
  });
});
