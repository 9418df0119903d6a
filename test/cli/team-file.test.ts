// biome-ignore-all lint/suspicious/noTemplateCurlyInString: it is the syntax of team files.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseTeam, readTeam } from "../../packages/cli/src/team/file/read.ts";
import { folderWith, ROOT } from "./command.ts";

const read = (text, env = {}, only = undefined) => parseTeam(text, "team.yaml", { env, only });

function mistakes(...args) {
  try {
    read(...args);
  } catch (error) {
    expect(error.code).toBe("invalid_input");
    return error.lines ?? [error.message];
  }
  return [];
}

test("keys become the library's options: durations in milliseconds, names as JIDs, paths from the file's folder", async () => {
  const folder = folderWith({
    "team/notes/a.md": "",
    "team/team.yml": `
server: { domain: Example.COM }
knowledge: { notes: .\\notes }
agents:
  Helper:
    provider: ollama/qwen3
    conversationTtl: 1.5h
    store: ../helper.db
    allow: [ann, partner.example, "*", bo@elsewhere.example]
    tools: [{ kind: human, experts: [ANN, { jid: bo@elsewhere.example, skills: law }], timeout: 5 m }]
    extensions: [{ kind: contextSources, sources: [{ kind: retriever, retriever: notes }] }]
people: { ann: }`,
  });
  const team = await readTeam(join(folder, "team/team.yml"), { env: {} });
  expect(team).toMatchObject({ domain: "example.com", embedded: true, stateDir: join(folder, "team/.threadbus") });
  expect(team.knowledge.notes.paths).toEqual([join(folder, "team/notes")]);
  expect(team.agents.Helper).toMatchObject({
    conversationTtlMs: 5_400_000,
    store: join(folder, "helper.db"),
    allow: ["ann@example.com", "partner.example", "*", "bo@elsewhere.example"],
    tools: [{ timeoutMs: 300_000, experts: [{ jid: "ann@example.com" }, { skills: ["law"] }] }],
  });
});

test("every mistake is reported at once, in order, with its line and the nearest name", () => {
  expect(
    mistakes(`agnets: {}
server: { service: "xmpp://127.0.0.1", port: 5222 }
models:
  main: { model: ollama/qwen3, timeoutMs: 500, fallbacks: [main] }
agents:
  helper:
    provider: mian
    system_prompt: Hello
    maxToolRounds:
    tools:
      - kind: retreival
      - { kind: human, experts: [yuo], timeout: 5 }
      - kind: human
      - { kind: module, module: tools.js }
    inputGuardrails: [{ kind: regex, patterns: ["("] }]
  docs: { kind: retrieval, defaultK: 500 }
  console: { kind: external }
people: { you: , Docs: }`),
  ).toEqual([
    'team.yaml:1: agnets: There is no such key. Did you mean "agents"?',
    "team.yaml:2: server.port: Only the embedded server has this key. Remove it, or add `embedded: true`.",
    'team.yaml:4: models.main.timeoutMs: There is no such key. Did you mean "timeout"?',
    "team.yaml:4: models.main: Its fallbacks or routes go in a circle. Break it.",
    'team.yaml:7: agents.helper.provider: "mian" is not in `models`. Did you mean "main"?',
    'team.yaml:8: agents.helper.system_prompt: There is no such key. Did you mean "systemPrompt"?',
    "team.yaml:9: agents.helper.maxToolRounds: It has no value. Give one, or remove it.",
    expect.stringMatching(/:11: agents.helper.tools\[0\].kind: It must be one of .*Did you mean "retrieval"\?$/),
    expect.stringMatching(/:12: .*"yuo" is not an agent or a person of this file. Did you mean "you"\?$/),
    expect.stringMatching(/:12: .*timeout: "5" will not do.*30s or 5m/),
    "team.yaml:13: agents.helper.tools[2].experts: It is missing. Add it.",
    expect.stringMatching(/:14: .*"tools.js" does not exist/),
    expect.stringMatching(/:15: .*not a regular expression \(Unterminated group\)/),
    "team.yaml:16: agents.docs.retriever: It is missing. Add it.",
    "team.yaml:16: agents.docs.defaultK: It must be at most 100.",
    "team.yaml:17: agents.console: This name is reserved. Rename it.",
    expect.stringMatching(/:18: people.Docs: This name is taken/),
  ]);
});

test.each([
  ["agents:\n\ta: {}", /^team.yaml:2: .*tab/],
  ["models:\n  main:\n\tmodel: a/b\n    apiKey: k\n    temperature: 1", /^team.yaml:3: .*tab/],
  ["people:\n  ann:\n  ann:", /^team.yaml:3: This key is there twice/],
  ["console: { port: ${PORT} }", /^team.yaml:1: .*variable must stand in quotes/],
  ["console:\n---\npeople:", /^team.yaml:2: A second document/],
  ['stateDir: "C:\\Users\\me"', /^team.yaml:1: .*single quotes/],
  ["x-a: &a [*a]", /^team.yaml:1: /],
  ["\n```yaml\nconsle:\n```", /^team.yaml:3: consle/],
  ["# nothing yet", /describes no team/],
  ["stateDir: ${A:=b}", /:1: stateDir: A variable is written/],
  ["stateDir: ${A:-${B:-c}}", /:1: stateDir: A variable is written/],
  ["store: mysql://db/agents", /SQLite file, a postgres:/],
  ["console: { store: 'postgres://db/agents' }", /console.store: It must be a path on this machine, not a URL/],
  ["knowledge: { k: 'https://example.com/docs' }", /paths.*not a URL/],
  ["knowledge: { k: { path: docs } }", /Did you mean "paths"/],
  ["knowledge: { k: { refresh: 0s } }", /above zero/],
  ["people: { ../ann: }", /A name has up to 64 letters/],
  ["knowledge: { k: { url: 'http://127.0.0.1:8000' } }", /Chroma needs an `embedder`/],
])("%j is refused", (text, pattern) => {
  expect(mistakes(text)).toEqual([expect.stringMatching(pattern)]);
});

test("the library's name for one expert leads to `experts`, and a team may stop without a drain", () => {
  const text = "agents: { a: { provider: none, tools: [{ kind: human, humanExpertJid: a }] } }";
  expect(mistakes(text).join()).toContain('Did you mean "experts"?');
  expect(read("drain: 0s").drainMs).toBe(0);
});

test("operations has its default port in the team, where the doctor looks whether it is free", () => {
  expect(read("console:\noperations:").operations).toEqual({ port: 9464 });
});

test("a variable gives a value, and never structure", () => {
  const prompt = 'a"\nstore: elsewhere\n# ${OTHER} $& ';
  const team = read(
    `# \${NOT_READ}
agents:
  a:
    provider: \${MODEL:-ollama/qwen3}
    systemPrompt: <\${PROMPT}> $\${kept} costs $5
    temperature: \${HEAT}
    parallelToolCalls: \${TOGETHER}
    replyTo: \${NOBODY:-}`,
    { PROMPT: prompt, HEAT: "0.5", TOGETHER: "False", MODEL: "" },
  );
  expect(team.store).toBeUndefined();
  expect(team.agents.a).toEqual({
    provider: "ollama/qwen3",
    systemPrompt: `<${prompt}> \${kept} costs $5`,
    temperature: 0.5,
    parallelToolCalls: false,
  });
});

test("text that looks like a number stays as it was typed, and a number in free JSON stays a number", () => {
  const { agents, people } = read(`
people: { a: { password: 007 }, b: { password: 1e3 }, c: { password: True }, 12: { password: 5 } }
agents: { x: { provider: none, temperature: 0.50, variables: { n: 1.0, none: null } } }`);
  expect(Object.values(people).map(({ password }) => password)).toEqual(["5", "007", "1e3", "True"]);
  expect(agents.x).toMatchObject({ temperature: 0.5, variables: { n: 1, none: null } });
});

test("anchors and merges share settings, and a mistake in one is reported where it is used", () => {
  const text = (timeout) =>
    `x-shared: &shared { provider: none, retention: ${timeout} }\nagents:\n  a:\n    <<: *shared`;
  expect(read(text("1m")).agents.a).toEqual({ provider: "none", retentionMs: 60_000 });
  expect(mistakes(text("soon"))).toEqual([expect.stringMatching(/^team.yaml:3: agents.a.retention: "soon"/)]);
});

const SPLIT = `
store: \${DATABASE}
models:
  main: { model: openai/gpt-5-nano, fallbacks: [spare] }
  spare: { model: ollama/qwen3, baseUrl: "\${SPARE_URL}" }
knowledge: { notes: not-here }
agents:
  helper: { provider: main, password: "\${HELPER_PASSWORD}" }
  docs: { kind: retrieval, retriever: notes, store: memory }
console: { port: "\${PORT}" }`;

test.each([
  [undefined, ["store", "models.spare.baseUrl", "knowledge.notes.paths[0]", "agents.helper.password", "console.port"]],
  [["Helper"], ["store", "models.spare.baseUrl", "agents.helper.password"]],
  [["docs,console"], ["knowledge.notes.paths[0]", "console.port"]],
  [["server"], ["agents.helper.password"]],
  [[], []],
])("with the parts %j, only their variables and files must be there", (only, missing) => {
  expect(mistakes(SPLIT, {}, only).map((line) => line.split(": ")[1])).toEqual(missing);
});

test("a mistake in another part counts all the same, and so does a part that does not exist", () => {
  const env = { PORT: "8080" };
  expect(read(SPLIT, env, ["console"])).toMatchObject({ console: { port: 8080 }, withheld: new Set(["helper"]) });
  expect(mistakes(SPLIT.replace("retriever:", "retreiver:"), env, ["console"])).toHaveLength(2);
  expect(mistakes(SPLIT, env, ["hepler"])).toEqual(['team.yaml has no part "hepler" to run. Did you mean "helper"?']);
});

test.each([
  "people: { a: { password: *hunter2 } }",
  "people: { a: { password: !hunter2 x } }",
  "people:\n  a:\n    password: >hunter2",
  'people: { a: { password: "x" hunter2 } }',
  "people: { a: { password:hunter2 } }",
  "people: { a: { pasword: hunter2 } }",
  "people: { a: { password: [hunter2] } }",
  "people: { a: hunter2 }",
  "people:\n  a:\n    password: ${hunter2",
  "server: { service: 'https://me:hunter2@example.com' }",
  "server: { service: 'xmpp://example.com', ca: '-----BEGIN PRIVATE KEY----- hunter2' }",
  "store: mysql://me:hunter2@db/agents",
  "drain: ${SECRET}",
  "console:\n  port: ${SECRET}",
  "operators:\n  - ${SECRET}",
  "agents:\n  a:\n    kind: ${SECRET}",
  "agents:\n  a:\n    provider: ${SECRET}\n    systemPromptFile: ${SECRET}",
])("no secret shows in the mistakes of %j", (text) => {
  const lines = mistakes(text, { SECRET: "hunter2" });
  expect(lines).not.toEqual([]);
  expect(lines.join()).not.toContain("hunter2");
});

test("a file as Windows or a web page leaves it gives the same team", async () => {
  const text = readFileSync(join(ROOT, "examples/starter.yaml"), "utf8").replace("help desk", "help désk");
  const cwd = folderWith({
    "handbook/a.md": "",
    plain: text,
    utf16: Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
    latin1: Buffer.from(text, "latin1"),
    copied: text.replace(/^[ -]*(\w+: )?/gm, (start) => start.replaceAll(" ", "\u00a0")),
    fenced: `\`\`\`yaml\n${text}\`\`\`\n`,
  });
  const agentsOf = async (name) => (await readTeam(join(cwd, name), { env: {} })).agents;
  const said = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => said.mockRestore());
  const plain = await agentsOf("plain");
  expect(plain.assistant.systemPrompt).toContain("help désk");
  for (const name of ["utf16", "latin1", "copied", "fenced"]) expect(await agentsOf(name)).toEqual(plain);
  expect(said.mock.calls).toEqual([[expect.stringMatching(/latin1: Its code page is a guess/)]]);
});

test("a file that is too large, or whose aliases multiply, is refused", async () => {
  const file = join(folderWith({ "team.yaml": "#".repeat(2 ** 20 + 1) }), "team.yaml");
  await expect(readTeam(file)).rejects.toMatchObject({ code: "too_large" });
  const levels = Array.from({ length: 12 }, (_, n) => `x-${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
  expect(mistakes(["x-0: &a0 [x]", ...levels].join("\n"))).toEqual([expect.stringMatching(/aliases repeat too much/)]);
});
