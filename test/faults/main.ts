// npm run faults -- [--server NAME] [--replicas] [--seed N] [--requests N] [--faults N] [--without deduplication|probing]
import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { ejabberdCluster } from "../servers/ejabberd-cluster.ts";
import { ejabberd, embedded, prosody } from "../servers/index.ts";
import { postgresAvailable } from "../servers/postgres.ts";
import { type Mutation, mutations } from "./mutations.ts";
import { faultRun, onFiles, onReplicas } from "./run.ts";

process.env.THREADBUS_LOG ??= "silent";

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

function parse() {
  const names = ["server", "seed", "requests", "faults", "timeout-ms", "without"];
  try {
    const texts = Object.fromEntries(names.map((name) => [name, { type: "string" as const }]));
    const { replicas, ...given } = parseArgs({ options: { ...texts, replicas: { type: "boolean" } } }).values;
    return { replicas, given: given as Record<string, string | undefined> };
  } catch (error) {
    return refuse(`${error.message}. The options are --replicas, --${names.join(", --")}.`);
  }
}

const { replicas, given } = parse();
function number(name: string, fallback: number): number {
  const value = Number(given[name] ?? fallback);
  return Number.isSafeInteger(value) && value > 0 ? value : refuse(`--${name} must be a whole number above zero.`);
}

const wanted = given.server?.toLowerCase() ?? (replicas ? ejabberdCluster.name : undefined);
const single = [embedded, prosody, ejabberd];
const servers = wanted ? [...single, ejabberdCluster].filter(({ name }) => name === wanted) : single;
if (servers.length === 0) refuse("--server must be embedded, prosody, ejabberd or cluster.");
if (replicas && !postgresAvailable()) refuse("Install PostgreSQL, or leave out --replicas.");
const without = given.without as Mutation | undefined;
if (without !== undefined && !Object.hasOwn(mutations, without)) refuse("--without must be deduplication or probing.");
const seed = number("seed", randomInt(1, 1e6));
const options = {
  seed,
  without,
  place: replicas ? onReplicas : onFiles,
  requests: number("requests", 2000),
  faults: number("faults", 56),
  timeoutMs: number("timeout-ms", 240_000),
};

for (const server of servers) {
  if (!server.available()) {
    if (wanted) refuse(`Install ${server === ejabberdCluster ? "ejabberd" : server.name}, or choose another server.`);
    continue;
  }
  console.error(`${server.name}, seed ${seed}`);
  const { violations, inFlight, ...figures } = await faultRun({
    ...options,
    server,
    onFault: (fault, open) => console.error(`  ${fault}, with ${open} requests open`),
  });
  for (const { rule, detail } of violations.slice(0, 20)) console.error(`  VIOLATION ${rule}: ${detail}`);
  const open = inFlight.toSorted((a, b) => a - b);
  const faults = { faults: open.length, leastOpen: open[0], medianOpen: open[open.length >> 1] };
  console.log(JSON.stringify({ server: server.name, seed, ...figures, ...faults, violations: violations.length }));
  if (violations.length > 0) process.exitCode = 1;
}
