// Whether memory and the store stay flat under traffic, and what a question that waits on a person costs.
// The agents under measurement run in this process; the server and the other side run in processes of their own.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Agent, HumanInTheLoopTool, LLMAgent, type Provider } from "threadbus";
import { embedded } from "../test/servers/index.ts";

const REQUESTS = Number(process.env.REQUESTS ?? 200_000);
const QUESTIONS = Number(process.env.QUESTIONS ?? 10_000);
const SAMPLES = 10;
const IN_FLIGHT = 64;
const TIMEOUT_MS = 5000;
const RETENTION_MS = 1000;
const HOUR_MS = 3_600_000;

async function heapBytes(): Promise<number> {
  if (!gc) throw new Error("Run this with `npm run bench -- memory`, which exposes the garbage collector.");
  // Some objects go only after a finalizer has run.
  for (let pass = 0; pass < 3; pass++) await sleep(10).then(() => gc());
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const megabytes = (bytes: number): number => Number((bytes / 1e6).toFixed(1));
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

function target(name: string, value: number, limit: number): void {
  console.log(`${name}: ${value.toFixed(2)} (target: under ${limit})${value < limit ? "" : " MISSED"}`);
  if (!(value < limit)) process.exitCode = 1;
}

/** Calls a tool when the message is the tool's name, and then repeats the last message. Unlike a script, it keeps nothing. */
const provider: Provider = {
  async *stream({ messages }) {
    const { role, content } = messages[messages.length - 1];
    const [name, question] = content.split(": ");
    if (role === "user" && question) yield { type: "tool_call", name, arguments: { question } };
    else yield { type: "text", text: content };
  },
};

/** Every request has an id and a thread of its own, so that each leaves rows on both sides. One in ten is an LLM turn. */
async function traffic(): Promise<void> {
  const options = async (name: string) => ({
    ...(await server.account(name)),
    store: join(folder, `traffic-${name}.db`),
    retentionMs: RETENTION_MS,
  });
  const [caller, echo] = [new Agent(await options("caller")), new Agent(await options("echo"))];
  echo.onRequest(({ body }) => body);
  const tools = [{ name: "look_up", func: () => "Found." }];
  const model = new LLMAgent({ ...(await options("model")), provider, tools, conversationTtlMs: TIMEOUT_MS });
  const agents = [caller, echo, model];
  await Promise.all(agents.map((agent) => agent.start()));

  const samples = [];
  let sent = 0;
  for (let sample = 1; sample <= SAMPLES; sample++) {
    const began = performance.now();
    const lane = async (): Promise<void> => {
      while (sent < (REQUESTS * sample) / SAMPLES) {
        const to = sent++ % 10 === 0 ? model : echo;
        await caller.request(to.jid, `look_up: ${"x".repeat(200)}`, { id: `r${sent}`, timeoutMs: TIMEOUT_MS });
      }
    };
    await Promise.all(Array.from({ length: IN_FLIGHT }, lane));
    const perSecond = Math.round(REQUESTS / SAMPLES / ((performance.now() - began) / 1000));
    const files = readdirSync(folder).filter((name) => /^traffic-.*\.db(-wal)?$/.test(name));
    const stores = files.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
    const [heap, rss] = [await heapBytes(), process.memoryUsage.rss()];
    samples.push({
      requests: sent,
      perSecond,
      heapMB: megabytes(heap),
      rssMB: megabytes(rss),
      storesMB: megabytes(stores),
    });
  }
  await Promise.all(agents.map((agent) => agent.stop()));
  console.table(samples);
  // The first rows expire only after the first samples.
  const [early, late] = [samples.slice(2, 5), samples.slice(-3)];
  for (const figure of ["heapMB", "storesMB"] as const) {
    const of = (part: typeof samples): number => mean(part.map((sample) => sample[figure]));
    target(`${figure}, last three samples over third to fifth`, of(late) / of(early), figure === "heapMB" ? 1.1 : 1.25);
  }
}

async function order(peers: ChildProcess, command: object) {
  peers.send(command);
  const [answer] = await once(peers, "message");
  return answer;
}

async function questions(): Promise<void> {
  const assistant = new LLMAgent({
    ...(await server.account("assistant")),
    store: join(folder, "questions.db"),
    provider,
    tools: [new HumanInTheLoopTool({ humanExpertJid: "expert@localhost", timeoutMs: HOUR_MS })],
  });
  const control = new LLMAgent({ ...(await server.account("control")), store: join(folder, "control.db"), provider });
  const accounts = JSON.stringify([await server.account("user"), await server.account("expert")]);
  const peers = fork(new URL("memory-peers.ts", import.meta.url), [accounts], { execArgv: ["--import", "tsx"] });
  peers.on("exit", (code) => code && process.exit(1));
  await Promise.all([assistant.start(), control.start(), once(peers, "message")]);

  // A first round compiles the code and fills the bounded caches.
  await order(peers, { ask: 500 });
  await order(peers, { answer: true });
  await order(peers, { time: 500 });
  const before = await heapBytes();
  await order(peers, { ask: QUESTIONS });
  const waiting = await heapBytes();
  const [loadedMs, idleMs] = await order(peers, { time: 500 });
  const answered = await order(peers, { answer: true });
  const after = await heapBytes();
  peers.disconnect();
  await Promise.all([assistant.stop(), control.stop()]);

  console.log(`Heap: ${[before, waiting, after].map(megabytes).join(", ")} MB before, during and after the wait`);
  console.log(
    `Another conversation's median turn: ${loadedMs.toFixed(1)} ms; ${idleMs.toFixed(1)} ms on an idle agent`,
  );
  target("KB for each waiting question", (waiting - before) / QUESTIONS / 1000, 20);
  target("Another conversation's turn, over an idle agent's", loadedMs / idleMs, 1.5);
  target(`Of ${QUESTIONS} callers, those who did not get their own answer`, QUESTIONS - answered, 1);
}

const folder = mkdtempSync(join(tmpdir(), "threadbus-bench-"));
const server = await embedded.start({ separateProcess: true });
try {
  if (REQUESTS > 0) await traffic();
  if (QUESTIONS > 0) await questions();
} finally {
  await server.stop();
  rmSync(folder, { recursive: true, force: true });
}
