// Writes the fixtures of the release in package.json: `npx tsx test/release/write.ts [--force]`. It needs PostgreSQL's
// programs. The folder team/ is written by hand, and is carried on from the newest release; extend it with new keys.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { deferred } from "@threadbus/core";
import { Agent, KnowledgeBase, startServer, Workflow } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";
import { postgresAvailable, startPostgres } from "../servers/postgres.ts";
import { dump } from "./dump.ts";
import * as scene from "./scene.ts";

const { ANN, DAY_MS, FIXTURES, PASSWORD, PLACEHOLDER } = scene;
const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const DATABASES = ["agents.db", "crashed.db", "server.db", "index.db", "memory.db", "runs/paused/run.db"];
const TIMEOUT_MS = 600_000;

const ticketIn = (text) => /ticket-\w+/.exec(text)[0];
const start = (...agents) => Promise.all(agents.map((agent) => agent.start()));
const stop = (...agents) => Promise.all(agents.map((agent) => agent.stop({ drainMs: 0 })));

/** An answered request, a value, a turn that has sent its email and waits for a person, and a paused workflow. */
async function writeAgents(store, folder) {
  const server = await startServer({ port: 0 });
  const model = new ScriptedProvider([
    "Hello, Ann of Tromsø 🌊",
    { toolCalls: [{ name: "send_email", arguments: {} }] },
    { toolCalls: [{ name: "ask_human_expert", arguments: { question: "May I refund it?" } }] },
  ]);
  const desk = scene.desk(await server.account("desk"), store, model, () => "Sent as number 41.");
  const clerk = scene.clerk(await server.account("clerk"), store, folder);
  const ann = new Agent(await server.account("ann"));
  const bob = new Agent({ ...(await server.account("bob")), store });
  const expert = new Agent(await server.account("expert"));
  const asked = deferred();
  expert.onRequest((question, { signal }) => {
    asked.resolve(question.metadata.query_id);
    return once(signal, "abort").then(() => "");
  });
  await start(desk, clerk, ann, bob, expert);

  await desk.set("opened", { year: 1794 });
  await ann.request(desk.jid, "I am Ann of Tromsø.", { id: "greeting", thread: "crossing", timeoutMs: DAY_MS });
  const ticket = ticketIn((await ann.request(clerk.jid, "Ann", { thread: "crossing" })).body);
  const refund = bob.request(desk.jid, "Refund my order.", { id: "refund", timeoutMs: DAY_MS });
  const code = await Promise.race([asked.promise, refund.then(({ body }) => Promise.reject(new Error(body)))]);

  await stop(desk, clerk);
  await stop(ann, bob, expert);
  await server.stop();
  return { code, ticket };
}

/** A store as a killed process leaves it, with its latest commits still in the log. */
async function writeCrashed(folder) {
  const server = await startServer({ port: 0 });
  const store = join(folder, "running.db");
  const desk = new Agent({ ...(await server.account("desk")), store });
  await desk.set("gone", true);
  await desk.start();
  await desk.set("opened", { year: 1794 });
  await desk.set("gone", undefined);
  scene.runSql(store, `VACUUM INTO '${join(folder, "crashed.db")}'`);
  await stop(desk);
  await server.stop();
}

async function writePostgres(folder) {
  const postgres = await startPostgres();
  try {
    const notes = await writeAgents(postgres.url, folder);
    writeFileSync(join(folder, "postgres.sql"), dump(postgres.url));
    return notes;
  } finally {
    await postgres.stop();
  }
}

/** Two accounts, of which Ann sees Bob's presence and has left him a message. */
async function writeServer(folder) {
  const server = await startServer({ port: 0, store: join(folder, "server.db") });
  const ann = new Agent(await server.account("ann", { password: PASSWORD }));
  const bob = new Agent({ ...(await server.account("bob", { password: PASSWORD })), presence: { approveAll: true } });
  await start(ann, bob);
  const approved = new Promise((resolve) => ann.presence.on("subscribed", resolve));
  ann.presence.subscribe(bob.jid);
  await approved;
  await stop(bob);
  await ann.send(bob.jid, "Welcome back <Bob> 🌊");
  // The bounce comes after the server has read the message.
  await ann.request("nobody@localhost", "Anyone?").catch(() => {});
  await stop(ann);
  await server.stop();
  return { ca: server.ca };
}

async function writeIndex(folder) {
  const index = await KnowledgeBase.open({ path: join(folder, "index.db"), embedder: scene.embedder });
  await index.add([
    { id: "refunds", content: "Refunds take five days.", metadata: { source: "faq.md", tags: ["a", { b: null }] } },
    { id: "shipping", content: "We ship to Norway. 我们向挪威发货。", metadata: { source: "map.md", year: 2026 } },
  ]);
  await index.close();
}

async function writeMemory(folder) {
  const critic = new ScriptedProvider(['{"confidence": 4, "suggestions": ["Apologise first."]}']);
  const { assistant, memory, vectors } = scene.remembering(folder, new ScriptedProvider(["It left today."]), critic);
  await memory.store({ category: "preference", content: "Ann wants refunds by cheque.", confidence: 0.5 }, ANN);
  await memory.addNote("Ann is in a hurry.", ANN);
  await vectors.insert("Delays", "Storms close the harbour.", ANN);
  await assistant.chat("Why is my order late?", ANN);
  await assistant.stop();
}

/** One run paused by the library, and one by the command. */
async function writeRuns(folder) {
  const { file, modules } = scene.booking(folder);
  const { checkpoint } = await (await Workflow.load(file, { modules })).run({ guest: "Ann" });
  writeFileSync(join(folder, "checkpoint.json"), `${JSON.stringify(checkpoint, null, 2)}\n`);

  const command = ["--import", "tsx", "packages/cli/src/index.ts", "workflow", "run", file, "--module", ...modules];
  const flags = [
    "--state",
    '{"guest":"Ann"}',
    "--id",
    "paused",
    "--runs",
    join(folder, "runs"),
    "--no-input",
    "--json",
  ];
  const options = { cwd: ROOT, env: { PATH: process.env.PATH }, encoding: "utf8", stdio: "pipe" };
  const paused = execFileSync(process.execPath, [...command, ...flags], options);
  scene.relocateRun(folder, folder, PLACEHOLDER);
  return { checkpoint: { ticket: ticketIn(checkpoint.waiting[0].prompt) }, run: { ticket: ticketIn(paused) } };
}

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

const { force } = parseArgs({ options: { force: { type: "boolean" } } }).values;
const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const target = join(FIXTURES, version);
if (existsSync(target) && !force) fail(`${version} has its fixtures. If it is not released yet, give --force.`);
if (!postgresAvailable()) fail("PostgreSQL is not installed. Install Debian's package postgresql.");

const folder = realpathSync(mkdtempSync(join(tmpdir(), "threadbus-release-")));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
setTimeout(fail, TIMEOUT_MS, `The fixtures were not written within ${TIMEOUT_MS} ms.`).unref();
cpSync(join(FIXTURES, scene.releases().at(-1), "team"), join(folder, "team"), { recursive: true });

await writeCrashed(folder);
await writeIndex(folder);
await writeMemory(folder);
const notes = {
  ...(await writeRuns(folder)),
  server: await writeServer(folder),
  postgres: await writePostgres(folder),
  agents: await writeAgents(join(folder, "agents.db"), folder),
  writtenAt: new Date().toISOString(),
};
writeFileSync(join(folder, "notes.json"), `${JSON.stringify(notes, null, 2)}\n`);

const files = [...DATABASES, "postgres.sql", "checkpoint.json", "notes.json"];
for (const name of DATABASES) scene.runSql(join(folder, name), "VACUUM");
for (const name of files) {
  const bytes = readFileSync(join(folder, name));
  const path = [folder, ROOT].find((local) => bytes.includes(local));
  if (path) fail(`${name} holds the path ${path}, which other machines lack.`);
}
rmSync(target, { recursive: true, force: true });
for (const name of [...files, "team"]) cpSync(join(folder, name), join(target, name), { recursive: true });
console.log(
  `Wrote the fixtures of ${version}. Check them: npx vitest run --project unit --project system test/release`,
);
