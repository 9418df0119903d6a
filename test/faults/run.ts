// One fault run: a round of requests for each fault, and then the verdict.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { TestServer } from "../servers/index.ts";
import { allFaults, type Fault, schedule } from "./faults.ts";
import { until } from "./ledger.ts";
import type { Mutation } from "./mutations.ts";
import { Network, type Placement, SHARED } from "./network.ts";
import { seeded } from "./random.ts";
import { judge } from "./verdict.ts";
import { planOf } from "./workload.ts";

/** Time for processes to start on a busy machine, on top of a request's own. */
const START_MS = 60_000;

export interface RunOptions {
  server: TestServer;
  seed: number;
  /** Rounded up to the same number for each requester and fault. */
  requests: number;
  /** How many, or which. */
  faults: number | Fault[];
  /** Each request's timeout. */
  timeoutMs?: number;
  without?: Mutation;
  /** The processes: `clerk`, `assistant` and the requesters. `folder` is there for store files. */
  place?(folder: string): Placement[];
  onFault?(fault: Fault, inFlight: number): void;
}

/** Carol keeps nothing, so after a restart she collects every outcome from the responders. */
export function onFiles(folder: string, names = ["alice", "bob", "clerk", "assistant"]): Placement[] {
  return [...names.map((name) => ({ name, store: join(folder, `${name}.db`) })), { name: "carol" }];
}

/** Three replicas of each responder. */
export function onReplicas(folder: string): Placement[] {
  const replicas = ["clerk", "assistant"].flatMap((name) => Array(3).fill({ name, store: SHARED }));
  return [...onFiles(folder, ["alice", "bob"]), ...replicas];
}

function takeovers(fronts: { name: string; pid: number }[]): number {
  const before = (index: number) => fronts.slice(0, index).findLast(({ name }) => name === fronts[index].name);
  return fronts.filter(({ pid }, index) => (before(index)?.pid ?? pid) !== pid).length;
}

export async function faultRun(options: RunOptions) {
  const network = new Network();
  try {
    return await drive(network, options);
  } finally {
    await network.stop();
  }
}

async function drive(network: Network, options: RunOptions) {
  const { seed, timeoutMs = 240_000, without, place = onFiles } = options;
  const { ledger, folder } = network;
  const began = performance.now();
  const placements = place(folder);
  const replicated = placements.some(({ store }) => store === SHARED);
  const rounds = Array.isArray(options.faults) ? options.faults : schedule(seeded(seed), options.faults, replicated);
  const requesters = [...new Set(placements.map(({ name }) => name))].filter(
    (name) => !/^(clerk|assistant)$/.test(name),
  );
  const perRound = Math.max(2, Math.ceil(options.requests / rounds.length / requesters.length));
  const workload = { seed, requesters, perRound };
  const names = requesters.flatMap((name) =>
    Array.from({ length: perRound * rounds.length }, (_, id) => `${name}/${id}`),
  );
  const crashes = (): string[] => network.members.flatMap(({ child }) => child.crashes);
  const namesIn = (type: "asked" | "effect" | "outcome") => new Set(ledger.all(type).map(({ name }) => name));
  const wait = (holds: () => boolean) => until(() => holds() || crashes().length > 0, timeoutMs + START_MS);

  await network.start(options.server, placements, { workload, timeoutMs, without });
  await wait(() => ledger.all("online").length === placements.length);
  const inFlight: number[] = [];
  for (const [round, fault] of rounds.entries()) {
    // The round's held request is in the middle of its effect before the fault is let loose.
    const held = `${requesters[0]}/${round * perRound}`;
    network.advance({ released: round * perRound + 1 });
    if (!(await wait(() => namesIn("effect").has(held) || namesIn("outcome").has(held)))) break;
    const random = seeded(seed, round);
    await allFaults[fault]({
      network,
      random,
      holder: ledger.all("effect").find(({ name }) => name === held)?.pid,
      burst() {
        network.advance({ released: (round + 1) * perRound });
        return sleep(random.between(0, 80));
      },
      strike() {
        inFlight.push(namesIn("asked").size - namesIn("outcome").size);
        options.onFault?.(fault, inFlight[round]);
      },
    });
    network.advance({ struck: round + 1 });
  }
  await wait(() => namesIn("outcome").size === names.length);

  // One more restart, after which every requester collects every outcome.
  const struck = network.responders.flatMap(({ child }) => child.struck);
  await Promise.all(network.requesters.map(({ child }) => child.kill()));
  const pids = network.requesters.map(({ child }) => child.start().pid);
  const collected = () => new Set(ledger.all("outcome").flatMap(({ pid, name }) => (pids.includes(pid) ? name : [])));
  await wait(() => collected().size === names.length);

  const { violations, ...counts } = judge(ledger, names, struck);
  const missing = names.length - collected().size;
  if (missing > 0) violations.push({ rule: "lost", detail: `${missing} outcomes could not be collected at the end` });
  for (const detail of crashes()) violations.push({ rule: "wrong", detail });
  return {
    violations,
    requests: names.length,
    chunked: names.filter((name) => planOf(workload, name).size === "chunked").length,
    ...counts,
    /** How often another replica became the front. */
    takeovers: replicated ? takeovers(ledger.all("front")) : undefined,
    /** For each fault, the requests that were open when it struck. */
    inFlight,
    seconds: Math.round((performance.now() - began) / 1000),
  };
}
