// biome-ignore-all lint/suspicious/noTemplateCurlyInString: it is the syntax of team files.
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { deferred } from "../../packages/core/src/index.ts";
import { openai } from "../../packages/llm/test/dialects.ts";
import { mcpServer } from "../../packages/llm/test/mcp-server.ts";
import { KEY, modelServer } from "../../packages/llm/test/model-server.ts";
import { folderWith } from "./command.ts";
import { started } from "./team-in-process.ts";

const BASE = `
server: { port: 0 }
people: { me: }
models:
  main: { model: openai/gpt-5-nano, apiKey: "\${MODEL_KEY}", baseUrl: "\${URL}", temperature: 0.25 }
`;

test("a coordinator, an LLM agent with its tools and guardrails, a retrieval agent and a workflow run as written", async (context) => {
  const { baseUrl, seen } = await modelServer(
    openai,
    [
      { calls: [["send_to_agent", { agent_id: "pilot@localhost", command: "Plan the crossing." }]] },
      {
        calls: [
          ["retrieve_documents", { query: "high tide" }],
          ["depth", {}],
          ["port_read_wind", {}],
          ["ask_fares", { message: "ferry" }],
        ],
      },
      "At noon. Call PIN 1234.",
      "We sail at noon.",
    ],
    context,
  );
  const mcp = (await mcpServer({ read_wind: () => "A west wind." })).options("http");
  const folder = folderWith({
    "almanac/tides.md": "High tide is at noon.",
    "pilot.md": "You pilot for {company}.\r\n",
    "code.mjs": `
      export const tools = [{ name: "depth", description: "The depth", func: () => "Nine metres." }];
      export const prices = { of: (item) => item + " costs 12" };`,
    "nodes.mjs":
      "export const price = { services: ['prices'], run: ({ inputs, services }) => services.prices.of(inputs.item) };",
    "fares.csv": "GraphName,Node,AgentType,Input_Fields,Output_Field\nFares,Price,price,item,answer\n",
    "team.yaml": `${BASE}
stateDir: memory
knowledge: { almanac: almanac }
agents:
  lead: { kind: coordinator, provider: main, subagentIds: [pilot], coordinationSession: voyage }
  pilot:
    provider: main
    systemPromptFile: pilot.md
    variables: { company: Acme }
    contextManagement: { kind: windowSize, maxMessages: 4 }
    extensions: [{ kind: longTermMemory, memories: false }]
    tools:
      - { kind: retrieval, retrievalAgentJid: docs }
      - { kind: module, module: "code.mjs#tools" }
      - { kind: agent, agent: fares }
    mcpServers: [{ name: port, url: "${mcp.url}", headers: { Authorization: Bearer open-sesame } }]
    inputGuardrails: [{ kind: keyword, blockedKeywords: mutiny, blockedMessage: Not on this ship. }]
    outputGuardrails: [{ kind: regex, patterns: [{ pattern: '(?i)pin \\d+', replacement: us }] }]
  docs: { kind: retrieval, retriever: almanac, allow: [pilot] }
  fares: { kind: workflow, workflow: fares.csv, modules: nodes.mjs, services: { prices: "code.mjs#prices" } }`,
  });
  const before = readdirSync(folder);
  const { ask } = await started(folder, { env: { MODEL_KEY: KEY, URL: baseUrl } });

  expect(await ask("lead", "When do we sail?")).toBe("We sail at noon.");
  expect(seen[1].body).toMatchObject({ temperature: 0.25 });
  expect(seen[1].body.messages[0].content).toContain("You pilot for Acme.");
  expect(seen[1].tools).toContain("remember_interaction_info");
  expect(seen[2].results).toEqual([
    expect.stringContaining("High tide"),
    "Nine metres.",
    "A west wind.",
    "ferry costs 12",
  ]);
  expect(seen[3].results[0]).toContain("At noon. Call us.");
  await expect(ask("pilot", "Mutiny?")).rejects.toMatchObject({ code: "blocked", message: "Not on this ship." });
  await expect(ask("docs", "tide")).rejects.toMatchObject({ code: "forbidden" });
  expect(readdirSync(folder)).toEqual(before);
});

test("routers, context sources and the user's own functions are wired by name", async (context) => {
  const { baseUrl, seen } = await modelServer(openai, [{ status: 400 }, "Red."], context);
  const folder = folderWith({
    "notes/a.md": "Apples are red.",
    "code.mjs": `
      export const shout = (content) => ({ action: "modify", content: content.toUpperCase() });
      export const route = (message) => ({ recipients: message.sender, transform: (text) => text + "!" });
      export const season = { context: async () => ({ text: "It is autumn." }) };`,
    "team.yaml": `${BASE}
  spare: { model: spare-model, apiKey: "\${MODEL_KEY}", baseUrl: "\${URL}" }
  either: { kind: router, models: [{ model: main }, { model: other, provider: spare }] }
stateDir: memory
knowledge: { notes: { paths: notes, splitter: { chunkSize: 100 } } }
agents:
  helper:
    provider: either
    routingFunction: code.mjs#route
    outputGuardrails: [{ kind: function, checkFunction: "code.mjs#shout" }]
    extensions:
      - { kind: module, module: "code.mjs#season" }
      - { kind: contextSources, sources: [{ kind: retriever, retriever: notes }, { kind: historyMemory }] }`,
  });
  const { ask } = await started(folder, { env: { MODEL_KEY: KEY, URL: baseUrl } });
  expect(await ask("helper", "Apples?")).toBe("RED.!");
  expect(seen.map(({ body }) => body.model)).toEqual(["gpt-5-nano", "spare-model"]);
  expect(seen[1].body.messages[0].content).toMatch(/It is autumn.*Apples are red/s);
});

test("a team that stops lets a running turn finish, with the agents that it has yet to ask", async (context) => {
  const calls = (name, args = {}) => ({ calls: [[name, args]] });
  const { baseUrl, seen } = await modelServer(
    openai,
    [calls("wait"), calls("ask_echo", { message: "Ho" }), "Done."],
    context,
  );
  const folder = folderWith({
    "code.mjs": `
      export default (agent) => agent.onRequest(({ body }) => body + body);
      export const wait = { name: "wait", description: "Waits", func: () => globalThis.gate() };`,
    "team.yaml": `${BASE}
stateDir: memory
drain: 1m
agents:
  echo: { kind: module, module: code.mjs }
  helper: { provider: main, tools: [{ kind: module, module: "code.mjs#wait" }, { kind: agent, agent: echo }] }`,
  });
  const { ask, stop, agents } = await started(folder, { env: { MODEL_KEY: KEY, URL: baseUrl } });
  const [waiting, stopping] = [deferred(), new Promise((resolve) => agents[1].on("status", resolve))];
  globalThis.gate = () => {
    waiting.resolve();
    return stopping;
  };
  onTestFinished(() => delete globalThis.gate);
  const answer = ask("helper", "Go");
  await waiting.promise;
  const stopped = stop();
  expect(await answer).toBe("Done.");
  expect(seen[2].results.at(-1)).toBe("HoHo");
  await stopped;
  expect(agents.map(({ status }) => status)).toEqual(["stopped", "stopped"]);
});

test("passwords are private, they and the index outlast a restart, and `refresh` finds new files", async () => {
  const folder = folderWith({
    "notes/a.md": "Apples are red.",
    "team.yaml": `${BASE}
knowledge: { notes: { paths: notes, refresh: 50ms } }
agents: { docs: { kind: retrieval, retriever: notes } }
operations: { port: 0, ask: { agent: me, token: sixteen-characters } }`,
  });
  const first = await started(folder);
  const { password } = await first.account("me");
  expect(statSync(join(folder, ".threadbus/passwords/me")).mode & 0o777).toBe(0o600);
  await first.stop();

  const second = await started(folder);
  expect(await second.account("me")).toMatchObject({ password });
  expect(second.ingested.get("notes")).toMatchObject({ added: [], unchanged: ["a.md"] });
  writeFileSync(join(folder, "notes/b.md"), "Bananas are yellow.");
  await expect.poll(() => second.ask("docs", "bananas")).toContain("yellow");
  const route = (path, init) => fetch(`${second.operations.url}${path}`, init);
  expect((await route("/readyz")).status).toBe(200);
  const headers = { authorization: "Bearer sixteen-characters", "content-type": "application/json" };
  const body = JSON.stringify({ to: "docs@localhost", body: "apples" });
  expect(await (await route("/ask", { method: "POST", headers, body })).text()).toContain("Apples are red.");
});

test("`memory` keeps anything off the disk that has a place of its own", async () => {
  const folder = folderWith({
    "team.yaml": `
server: { port: 0, store: memory }
console: { port: 0, store: Memory }
store: ":memory:"
knowledge: { notes: { index: memory. } }
agents:
  docs: { kind: retrieval, retriever: notes }
  helper: { provider: none, extensions: [{ kind: longTermMemory, path: ｍｅｍｏｒｙ }] }
people: { me: }`,
  });
  await (await started(folder)).ask("helper", "Hello");
  expect(readdirSync(folder)).toEqual([".threadbus", "team.yaml"]);
  expect(readdirSync(join(folder, ".threadbus"))).toEqual([".gitignore", "ca.pem", "passwords", "service"]);
});

test.each([
  ["{ kind: module, module: 'code.mjs#setup' }", /^.*team.yaml:8: agents.a: .*Did you mean #setUp\?$/],
  [
    "{ provider: none, tools: [{ kind: module, module: 'code.mjs#setUp' }] }",
    /:8: agents.a.tools\[0\]: setUp is not a tool/,
  ],
  ["{ provider: none, inputGuardrails: [{ kind: llm, provider: bare }] }", /inputGuardrails\[0\]: This needs a model/],
  ["{ provider: none, extensions: [{ kind: longTermMemory, embedder: bare }] }", /models.bare: An embedder is one/],
  ["{ provider: acme/large }", /:8: agents.a.provider: The model "acme\/large" names no known provider/],
  ["{ provider: '${SOME_TOKEN}' }", /:8: agents.a.provider: The model "\$\{SOME_TOKEN\}" names/],
])("what fails at the start of %s names its line, and no secret", async (agent, pattern) => {
  const folder = folderWith({
    "code.mjs": "export const setUp = () => {};",
    "team.yaml": `${BASE}  bare: none\nagents:\n  a: ${agent}\nstateDir: memory`,
  });
  await expect(started(folder, { env: { SOME_TOKEN: "hunter/22" } })).rejects.toMatchObject({
    code: "invalid_input",
    message: expect.stringMatching(pattern),
  });
});
