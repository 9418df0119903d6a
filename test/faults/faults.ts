// The faults. Each calls `burst`, which sets a round's requests going, and `strike` at the moment that it hits.
import { setTimeout as sleep } from "node:timers/promises";
import { until } from "./ledger.ts";
import { LINK_TIMEOUT_MS, type Member, type Network } from "./network.ts";
import type { Direction } from "./proxy.ts";
import type { Random } from "./random.ts";

export interface Round {
  network: Network;
  random: Random;
  /** The process that is in the middle of the round's held effect. */
  holder: number | undefined;
  /** Resolves a few random milliseconds after the requests are released. */
  burst(): Promise<void>;
  strike(): void;
}

const PAST_LEASE_MS = 8000;
const WAYS: Direction[][] = [["up"], ["down"], ["up", "down"]];

function some({ network, random }: Round): Member[] {
  return random.chance(0.3) ? network.members : [random.pick(network.members)];
}

/** Sets the requests going into stalled links, and returns once the links hold some of their bytes. */
async function intoStall(round: Round, members: Member[], directions: Direction[]): Promise<() => void> {
  const stalls = members.map(({ proxy }) => proxy.stall(directions));
  await round.burst();
  await until(() => stalls.some((stall) => stall.heldBytes() > 500), LINK_TIMEOUT_MS);
  await sleep(round.random.between(50, 250));
  return () => {
    for (const stall of stalls) stall.resume();
  };
}

async function kill(round: Round, members: Member[]): Promise<void> {
  // Half of the time, the process dies with bytes in one direction that never arrive.
  const stalled = round.random.chance(0.5);
  await (stalled ? intoStall(round, members, round.random.pick(WAYS)) : round.burst());
  round.strike();
  await Promise.all(members.map(({ child }) => child.kill()));
  if (stalled) for (const { proxy } of members) proxy.cut();
  for (const { child, lost } of members) if (!lost) child.start();
}

/** One of the replicas whose turn is held: their front, or else a member, if possible the one with that turn. */
function replica({ network, holder, random }: Round, role: "front" | "member"): Member {
  const holding = network.responders.find(({ child }) => child.pid === holder);
  const [front, ...members] = network.replicasOf((holding ?? random.pick(network.responders)).name);
  return role === "front" ? front : (members.find((member) => member === holding) ?? random.pick(members));
}

/** The process wakes when its work has passed to others, with its timers due and its sockets full. */
async function pause(round: Round, { child }: Member): Promise<void> {
  await round.burst();
  round.strike();
  const resume = child.pause();
  await sleep(round.random.between(PAST_LEASE_MS, PAST_LEASE_MS + 3000));
  resume();
}

export const faults = {
  async cut(round: Round) {
    const members = some(round);
    await (round.random.chance(0.5) ? intoStall(round, members, round.random.pick(WAYS)) : round.burst());
    round.strike();
    for (const { proxy } of members) proxy.cut();
  },

  /** The held bytes arrive in the end, after a long stall on a connection that the agent has replaced. */
  async stall(round: Round) {
    const resume = await intoStall(round, some(round), round.random.pick(WAYS));
    round.strike();
    setTimeout(resume, round.random.between(200, 2 * LINK_TIMEOUT_MS)).unref();
  },

  /** Bytes cross in small pieces, and one link breaks between two of them. */
  async split(round: Round) {
    const { members } = round.network;
    for (const { proxy } of members) proxy.splitting = true;
    await round.burst();
    round.strike();
    await sleep(round.random.between(20, 200));
    round.random.pick(members).proxy.cut();
    await sleep(300);
    for (const { proxy } of members) proxy.splitting = false;
  },

  killRequester: (round: Round) => kill(round, [round.random.pick(round.network.requesters)]),

  killResponder: (round: Round) => kill(round, [round.random.pick(round.network.responders)]),

  killAllAgents: (round: Round) => kill(round, round.network.members),

  async restartServer(round: Round) {
    await round.burst();
    round.strike();
    await round.network.server.restart();
  },

  /** The server dies with messages that it has confirmed to their senders and not delivered. */
  async killServer(round: Round) {
    const { requesters, responders, server } = round.network;
    const addressees = round.random.pick([requesters, responders]);
    await intoStall(round, addressees, ["down"]);
    round.strike();
    await server.restart({ kill: true });
    for (const { proxy } of addressees) proxy.cut();
  },
};

const replicaFaults = {
  killFront: (round: Round) => kill(round, [replica(round, "front")]),

  killMember: (round: Round) => kill(round, [replica(round, "member")]),

  /** It stays dead, as long as that leaves its agent two replicas. */
  async loseReplica(round: Round) {
    const victim = replica(round, round.random.pick(["front", "member"]));
    if (round.network.replicasOf(victim.name).length <= 2) return kill(round, [victim]);
    await round.burst();
    round.strike();
    victim.lost = true;
    await victim.child.kill();
  },

  pauseFront: (round: Round) => pause(round, replica(round, "front")),

  pauseMember: (round: Round) => pause(round, replica(round, "member")),

  /** Half of the time, it is down for longer than a lease lasts. */
  async killDatabase(round: Round) {
    await round.burst();
    round.strike();
    await round.network.postgres?.restart(round.random.pick([0, PAST_LEASE_MS]));
  },
};

export const allFaults = { ...faults, ...replicaFaults };
export type Fault = keyof typeof allFaults;

/** `count` faults in random order, every kind as often as any other. */
export function schedule(random: Random, count: number, replicated: boolean): Fault[] {
  const kinds = Object.keys(replicated ? allFaults : faults) as Fault[];
  const left = Array.from({ length: count }, (_, index) => kinds[index % kinds.length]);
  return Array.from({ length: count }, () => left.splice(random.between(0, left.length - 1), 1)[0]);
}
