// What write.ts and the tests agree on. Every release's files are opened with this, so a name here never changes.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DatabaseSync } from "@photostructure/sqlite";
import {
  Assistant,
  ContextSources,
  Feedback,
  HistoryMemory,
  HumanInTheLoopTool,
  LLMAgent,
  LLMTool,
  LongTermMemory,
  VectorMemory,
  WorkflowAgent,
} from "threadbus";

export const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));
export const DAY_MS = 24 * 3_600_000;
/** Of every account in the server's store, which serves nothing but these tests. */
export const PASSWORD = "not-a-secret";
/** Stands for the release's folder, where a stored run names its files. */
export const PLACEHOLDER = "/fixture";
export const ANN = { user: "ann@localhost", conversation: "crossing" };

/** The releases that have fixtures, oldest first. */
export function releases() {
  const folders = readdirSync(FIXTURES, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.map(({ name }) => name).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
}

/** What write.ts noted: the time, and whatever it did not choose itself. */
export function notesOf(release) {
  return JSON.parse(readFileSync(join(FIXTURES, release, "notes.json"), "utf8"));
}

/** Copies a release's files into a folder, where they may be opened. */
export function unpack(release, folder) {
  cpSync(join(FIXTURES, release), folder, { recursive: true });
  relocateRun(folder, PLACEHOLDER, folder);
  return folder;
}

export function relocateRun(folder, from, to) {
  const literal = (path) => `'${JSON.stringify(path).slice(1, -1).replaceAll("'", "''")}'`;
  const statement = `UPDATE records SET value = replace(value, ${literal(from)}, ${literal(to)})`;
  runSql(join(folder, "runs/paused/run.db"), statement);
}

/** One dimension for each topic, so that words with one meaning are near although no keyword matches. */
export const embedder = (texts) =>
  texts.map((text) => [/refund|money/i, /ship|deliver/i, /late|delay/i, /^/].map((topic) => Number(topic.test(text))));

/** An agent that can send an email, which must never be sent twice, and ask a person. */
export function desk(account, store, provider, sendEmail) {
  const tools = [
    new LLMTool({ name: "send_email", description: "Sends an email", func: sendEmail }),
    new HumanInTheLoopTool({ humanExpertJid: "expert@localhost", timeoutMs: DAY_MS }),
  ];
  return new LLMAgent({ ...account, store, provider, tools });
}

export function booking(folder) {
  return { file: join(folder, "team/booking.csv"), modules: [join(folder, "team/nodes.mjs")] };
}

export function clerk(account, store, folder) {
  const { file, modules } = booking(folder);
  return new WorkflowAgent({ ...account, store, workflow: file, modules, output: "outcome" });
}

/** An assistant with every kind of memory, all in one file. */
export function remembering(folder, provider, critic) {
  const stored = { path: join(folder, "memory.db"), embedder };
  const memory = new LongTermMemory(stored);
  const sources = [new HistoryMemory({ ...stored, label: "History" }), new VectorMemory({ ...stored, label: "Near" })];
  const extensions = [memory, new Feedback({ ...stored, provider: critic }), new ContextSources({ sources })];
  return { memory, vectors: sources[1], assistant: new Assistant({ provider, extensions }) };
}

/** Changes a SQLite file behind the product's back. */
export function runSql(path, statements) {
  const database = new DatabaseSync(path);
  database.exec(`${statements}; PRAGMA wal_checkpoint(TRUNCATE)`);
  database.close();
}
