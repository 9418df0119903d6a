// The faults. Each calls `burst`, which sets a round's requests going, and `strike` at the moment that it hits.
import { setTimeout as sleep } from "node:timers/promises";
import { until } from "./ledger.ts";
import { LINK_TIMEOUT_MS, type Member, type Network } from "./network.ts";
import type { Direction } from "./proxy.ts";
import type { Random } from "./random.ts";

export interface Round {
  network: Network;
  random: Random;
  /** Resolves a few random milliseconds after the requests are released. */
  burst(): Promise<void>;
  strike(): void;
}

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
  for (const { child } of members) child.start();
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

export type Fault = keyof typeof faults;

/** `count` faults in random order, every kind as often as any other. */
export function schedule(random: Random, count: number): Fault[] {
  const kinds = Object.keys(faults) as Fault[];
  const left = Array.from({ length: count }, (_, index) => kinds[index % kinds.length]);
  return Array.from({ length: count }, () => left.splice(random.between(0, left.length - 1), 1)[0]);
}
