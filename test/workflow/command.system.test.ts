import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { csv } from "../../packages/workflow/test/flows.ts";
import { failure, folderWith } from "../cli/command.ts";
import { useTeam } from "../team.ts";
import { json, workflow } from "./command.ts";

const team = useTeam();
const HELLO = csv(
  { graph: "First", type: "failure", ok: "End" },
  { graph: "Hello", type: "input", prompt: "Name?", output: "name", edge: 'Say "hi"' },
  {
    graph: "Hello",
    node: 'Say "hi"',
    type: "echo",
    inputs: "name|mark",
    prompt: "Hi {name}{mark}",
    output: "said",
    fail: "End",
  },
);

test("run asks on the terminal and prints the final state; a failed run exits with 1", async () => {
  const cwd = folderWith({ "a.csv": HELLO });
  const done = await workflow(["run", "a::Hello", "-s", '{"mark": "!"}'], { cwd, input: "Ana\n" }).ended;
  expect(done).toMatchObject({
    code: 0,
    stdout: "mark: !\nname: Ana\nsaid: Hi Ana!\n",
    stderr: expect.stringContaining("Name?"),
  });
  expect(await json(["run", "--csv", "a.csv"], { cwd })).toMatchObject({ code: 1, success: false, status: "failed" });
  expect(readdirSync(join(cwd, ".threadbus/runs"))).toEqual([]);
});

test("an AgentMap project runs by a bare name, with its folders and configuration", async () => {
  const cwd = folderWith({
    "agentmap_data/workflows/Hi.csv": csv(
      {},
      { graph: "Hi", type: "file_reader", prompt: "gone", fail: "B" },
      { graph: "Hi", node: "B", type: "echo", prompt: "prompt:sorry", output: "said" },
    ),
    "agentmap_data/prompts/registry.yaml": "sorry: No file",
    "config.yaml": "execution:\n  success_policy:\n    type: final_node",
  });
  expect(await json(["run", "Hi", "-c", "config.yaml", "--validate"], { cwd })).toMatchObject({
    code: 0,
    outputs: { said: "No file" },
  });
});

test("without an answer a run pauses, and resume finishes it", async () => {
  const cwd = folderWith({ "a.csv": HELLO });
  const paused = await json(["run", "a.csv", "--graph", "Hello", "--state", '{"mark": "."}'], { cwd });
  expect(paused).toMatchObject({ code: 0, interrupted: true, waiting: [{ prompt: "Name?" }] });
  const resumed = await json(["resume", paused.thread_id, "respond", "-d", '{"text": "Bo"}'], { cwd });
  expect(resumed).toMatchObject({ code: 0, success: true, outputs: { said: "Hi Bo." } });
});

test("a run that is killed resumes at the node that it was in, and its secrets are not on disk", async () => {
  const cwd = folderWith({
    "a.csv": csv(
      { node: "A", type: "note", context: "key:env:KEY", edge: "B" },
      { node: "B", type: "note", context: "idempotent:true", edge: "C" },
      { node: "C", type: "note" },
    ),
    "nodes/note.mjs": `import { appendFileSync } from "node:fs";
      export default { run({ name, options }) {
        appendFileSync("log", name);
        if (name === process.env.DIE_AT) process.kill(process.pid, "SIGKILL");
        return options.key;
      } };`,
  });
  await workflow(["run", "a.csv", "--id", "one"], { cwd, env: { KEY: "hunter22", DIE_AT: "B" } }).ended;
  const kept = ["run.db", "run.db-wal"]
    .map((name) => readFileSync(join(cwd, ".threadbus/runs/one", name), "latin1"))
    .join();
  expect([kept.includes("KEY"), kept.includes("hunter22")]).toEqual([true, false]);
  expect(await json(["resume", "one"], { cwd, env: { KEY: "hunter22" } })).toMatchObject({ code: 0, success: true });
  expect(readFileSync(join(cwd, "log"), "utf8")).toBe("ABBC");
});

test("a SQLite query does not outlive a command that is killed", async () => {
  const endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2e9) SELECT max(i) FROM n";
  const row = { type: "sql", context: "database:a.db, timeout_seconds:60", output: "out" };
  const cwd = folderWith({
    "a.csv": csv({ ...row, prompt: `CREATE TABLE notes (text); ${endless}` }),
    "b.csv": csv({ ...row, prompt: "CREATE TABLE notes (text); INSERT INTO notes VALUES (1)" }),
  });
  const { child } = workflow(["run", "a.csv"], { cwd });
  await expect.poll(() => existsSync(join(cwd, "a.db-journal")), { timeout: 60_000 }).toBe(true);
  child.kill("SIGKILL");
  expect(await json(["run", "b.csv"], { cwd })).toMatchObject({ code: 0, outputs: { out: { changes: 1 } } });
});

test("validate lists problems and counts; an unknown type stops only a run", async () => {
  const cwd = folderWith({ "a.csv": csv({ type: "ecko" }), "b.csv": csv({ edge: "M" }) });
  const diagnostics = [{ severity: "warning", code: "UnknownNodeType", line: 2, column: "AgentType", hint: "echo" }];
  expect(await json(["validate", "a.csv"], { cwd })).toMatchObject({
    code: 0,
    ok: true,
    graphs: { G: 1 },
    diagnostics,
  });
  expect(await json(["validate", "b.csv"], { cwd })).toMatchObject({ code: 2, ok: false });
  expect(await workflow(["run", "a.csv"], { cwd }).ended).toEqual(
    failure(2, /a\.csv:2 \(AgentType\).*Did you mean "echo"/),
  );
});

test("compile writes a file that runs, and graph draws names as text", async () => {
  const cwd = folderWith({ "a.csv": HELLO });
  await workflow(["compile", "a.csv::Hello", "-o", "a.json"], { cwd }).ended;
  expect(await json(["run", "a.json"], { cwd, input: "Cy\n" })).toMatchObject({ outputs: { name: "Cy" } });
  expect((await workflow(["graph", "a.csv/Hello"], { cwd }).ended).stdout).toBe(`flowchart TD
  g0_0(["N<br/>input"])
  g0_1["Say #34;hi#34;<br/>echo"]
  g0_2(("End"))
  g0_0 --> g0_1
  g0_1 -.->|failure| g0_2
`);
});

test("scaffold leaves a module that exists alone", async () => {
  const cwd = folderWith({
    "a.csv": csv({ type: "WeatherAgent", edge: "func:pick" }),
    "nodes/weather_agent.ts": "export default { run() {} };",
  });
  expect(await json(["scaffold", "a.csv"], { cwd })).toEqual({
    code: 0,
    written: ["functions/pick.ts"],
    kept: ["nodes/weather_agent.ts"],
  });
  expect(existsSync(join(cwd, "functions/pick.ts"))).toBe(true);
});

test("an agent node signs in with the account of the environment", async () => {
  const shout = await team.answering("shout", ({ body }) => body.toUpperCase());
  const { jid, password, service, ca } = await team.account("me");
  const cwd = folderWith({
    "a.csv": csv({ type: "agent", context: `to:${shout.jid}`, prompt: "hi", output: "out" }),
    "ca.pem": ca,
  });
  const env = { THREADBUS_JID: jid, THREADBUS_PASSWORD: password, THREADBUS_SERVICE: service, THREADBUS_CA: "ca.pem" };
  expect(await json(["run", "a.csv"], { cwd, env })).toMatchObject({ outputs: { out: "HI" } });
});
