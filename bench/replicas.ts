// What replicas gain, how soon a dead one's turns go on, and what a turn costs. Needs Linux, PostgreSQL and ejabberd.
import { type ChildProcess, fork } from "node:child_process";
import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { Agent } from "threadbus";
import { ejabberd } from "../test/servers/index.ts";
import { postgresAvailable, startPostgres } from "../test/servers/postgres.ts";
import { cpuOfChildren } from "./replicas-cpu.ts";

const TURNS = Number(process.env.TURNS ?? 1200);
const ROUNDS = 3;
const IN_FLIGHT = 48;
const CONVERSATION_TURNS = 5;
const QUESTION_BYTES = 200;

interface Deployment {
  name: string;
  store: string;
  /** The front comes first, until one is killed. */
  processes: ChildProcess[];
}

const children: ChildProcess[] = [];
const rounded = (value: number): number => Number(value.toFixed(2));

function target(name: string, values: number[], wanted: string, met: (value: number) => boolean): void {
  console.log(`${name}: ${values.map(rounded).join(", ")} (target: ${wanted})${values.every(met) ? "" : " MISSED"}`);
  if (!values.every(met)) process.exitCode = 1;
}

/** Resolves to the PID of the process that ran the turn. */
async function ask({ name }: Deployment, question: string, thread?: string): Promise<number> {
  return Number.parseInt((await caller.request(`${name}@localhost`, question, { thread })).body, 10);
}

/** Adds processes, and returns when all of them are given turns. */
async function grow(deployment: Deployment, count: number): Promise<Deployment> {
  const { name, store, processes } = deployment;
  const options = JSON.stringify({ ...(await server.account(name)), store });
  while (processes.length < count) {
    const child = fork(new URL("replicas-worker.ts", import.meta.url), [options], { execArgv: ["--import", "tsx"] });
    child.on("exit", (code) => code && process.exit(1));
    children.push(child);
    await once(child, "message");
    processes.push(child);
  }
  while (new Set(await Promise.all(processes.map(() => ask(deployment, "limited")))).size < count);
  return deployment;
}

async function inLanes(count: number, lanes: number, work: () => Promise<unknown>): Promise<void> {
  let left = count;
  const lane = async (): Promise<void> => {
    while (left-- > 0) await work();
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}

async function throughput(one: Deployment, three: Deployment): Promise<void> {
  const turns = 3 * IN_FLIGHT;
  async function perSecond(deployment: Deployment): Promise<number> {
    const began = performance.now();
    await inLanes(turns, IN_FLIGHT, () => ask(deployment, "limited"));
    return rounded(turns / ((performance.now() - began) / 1000));
  }
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push({ one: await perSecond(one), three: await perSecond(three) });
  console.table(rounds);
  const median = rounds.map((round) => round.three / round.one).sort((a, b) => a - b)[ROUNDS >> 1];
  target("Turns a second of three replicas over one's, median", [median], "at least 2.5", (ratio) => ratio >= 2.5);
}

/** Seconds from SIGKILL to the answers of the turns that the victim held. Each victim is replaced. */
async function takeover(deployment: Deployment, role: "front" | "member"): Promise<number> {
  const { processes, name } = deployment;
  const front = (await Promise.all(processes.map(isFront))).indexOf(true);
  const [victim] = processes.splice(role === "front" ? front : (front + 1) % processes.length, 1);
  const hanging = once(victim, "message");
  const answers = Promise.all(Array.from({ length: 9 }, () => ask(deployment, `hang ${victim.pid}`)));
  if (await Promise.race([hanging.then(() => false), answers]))
    throw new Error(`No turn of ${name} reached the victim.`);
  const began = performance.now();
  victim.kill("SIGKILL");
  await answers;
  const seconds = (performance.now() - began) / 1000;
  await grow(deployment, 3);
  return seconds;
}

async function isFront(child: ChildProcess): Promise<boolean> {
  child.send("front?");
  return (await once(child, "message"))[0];
}

async function sql(text: string, ...values: unknown[]): Promise<number> {
  return Number(Object.values((await database.query(text, values)).rows[0])[0]);
}

/** Conversations with a model that answers at once. Resolves to how many turns each process ran. */
async function converse(
  deployment: Deployment,
  turns: number,
  lanes: number,
): Promise<Map<number | undefined, number>> {
  const ran = new Map<number | undefined, number>();
  await inLanes(turns / CONVERSATION_TURNS, lanes, async () => {
    const thread = randomUUID();
    for (let turn = 0; turn < CONVERSATION_TURNS; turn++) {
      const pid = await ask(deployment, randomBytes(QUESTION_BYTES / 2).toString("hex"), thread);
      ran.set(pid, (ran.get(pid) ?? 0) + 1);
    }
  });
  return ran;
}

/** CPU milliseconds for each turn: of all turns for the front and the servers, and of its own for a member. */
async function cost(deployment: Deployment, lanes: number) {
  const written = () => sql("SELECT pg_current_wal_lsn() - '0/0'");
  const [logBefore, before] = [await written(), cpuOfChildren()];
  const ran = await converse(deployment, TURNS, lanes);
  const after = cpuOfChildren();
  const spent = (which: number | string | undefined): number => after(which) - before(which);
  const [front, ...members] = deployment.processes.map(({ pid }) => pid);
  const placed = TURNS - (ran.get(front) ?? 0);
  return {
    deployment: deployment.name,
    inFlight: lanes,
    front: rounded(spent(front) / TURNS),
    shareOnMembers: rounded(placed / TURNS),
    ...(placed > 0 && { member: rounded(members.reduce((sum: number, pid) => sum + spent(pid), 0) / placed) }),
    ...(deployment.store === postgres.url && {
      postgres: rounded(spent("postgres") / TURNS),
      walBytes: Math.round(((await written()) - logBefore) / TURNS),
    }),
    ejabberd: rounded(spent("beam.smp") / TURNS),
  };
}

async function costs(deployments: Deployment[]): Promise<void> {
  const rows = [];
  for (const deployment of deployments) {
    // A first round compiles the code.
    await converse(deployment, TURNS, IN_FLIGHT);
    for (const lanes of [3, IN_FLIGHT]) rows.push(await cost(deployment, lanes));
  }
  console.log("CPU milliseconds for each turn");
  console.table(rows);
}

/** On disk, with the indexes. Only finished conversations are in the store when this runs. */
async function storeBytes(): Promise<void> {
  async function bytesPerRow(prefix: string): Promise<number> {
    await database.query("CREATE TABLE sample (LIKE threadbus_records INCLUDING ALL)");
    const { rowCount } = await database.query("INSERT INTO sample SELECT * FROM threadbus_records WHERE key ^@ $1", [
      prefix,
    ]);
    const bytes = await sql("SELECT pg_total_relation_size('sample')");
    await database.query("DROP TABLE sample");
    return Math.round(bytes / (rowCount ?? 0));
  }
  console.log(`Store bytes for each turn, until its outcome expires: ${await bytesPerRow("done/")}`);
  console.log(`Store bytes for each conversation of ${CONVERSATION_TURNS} turns: ${await bytesPerRow("value/")}`);
}

if (!ejabberd.available() || !postgresAvailable()) {
  console.error("Install ejabberd and PostgreSQL to run this benchmark.");
  process.exit(2);
}
const folder = mkdtempSync(join(tmpdir(), "threadbus-bench-"));
const [server, postgres] = await Promise.all([ejabberd.start(), startPostgres()]);
const [caller, database] = [new Agent(await server.account("caller")), new pg.Client(postgres.url)];
try {
  await Promise.all([caller.start(), database.connect()]);
  const deploy = (name: string, store: string, count: number) => grow({ name, store, processes: [] }, count);
  const [sqlite, one, three] = await Promise.all([
    deploy("sqlite", join(folder, "agent.db"), 1),
    deploy("one", postgres.url, 1),
    deploy("three", postgres.url, 3),
  ]);
  await costs([sqlite, one, three]);
  await storeBytes();
  await throughput(one, three);
  for (const role of ["member", "front"] as const) {
    const seconds = [];
    while (seconds.length < ROUNDS) seconds.push(await takeover(three, role));
    target(`Seconds until a killed ${role}'s turns are answered`, seconds, "under 10", (value) => value < 10);
  }
} finally {
  for (const child of children) child.kill("SIGKILL");
  await Promise.all([caller.stop(), database.end()]);
  await Promise.all([server.stop(), postgres.stop()]);
  rmSync(folder, { recursive: true, force: true });
}
