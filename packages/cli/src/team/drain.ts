// An agent that stops takes no new work, so it must outlast the agents whose running turns may yet ask it.
import type { Agent } from "@threadbus/bus";
import type { RunnableSpec } from "./agents.ts";

export interface Member {
  agent: Agent;
  spec: RunnableSpec;
}

const runsOwnCode = ({ kind }: RunnableSpec): boolean => kind === "workflow" || kind === "module";

function mayAsk({ spec }: Member, { agent, spec: other }: Member): boolean {
  if (spec.kind === "retrieval") return false;
  // Whom its code asks is not in the file.
  if (spec.kind === "workflow" || spec.kind === "module") return !runsOwnCode(other);
  const addresses = JSON.stringify([spec.tools, spec.extensions, spec.kind === "coordinator" && spec.subagentIds]);
  return addresses.includes(`"${agent.jid}"`) || addresses.includes(`"${agent.jid}/`);
}

/** Stops each agent after those that ask it, all within `drainMs`. */
export async function drain(members: Member[], drainMs: number): Promise<void> {
  const deadline = performance.now() + drainMs;
  const stops = new Map<Member, Promise<unknown> | undefined>();

  function stop(member: Member): Promise<unknown> | undefined {
    if (stops.has(member)) return stops.get(member);
    // In a circle of agents that ask each other, one has to go first.
    stops.set(member, undefined);
    const askers = Promise.allSettled(members.filter((other) => mayAsk(other, member)).map(stop));
    const stopped = askers.then(() => member.agent.stop({ drainMs: Math.max(0, deadline - performance.now()) }));
    stops.set(member, stopped);
    return stopped;
  }

  // Starting from those with code of their own, a circle breaks at a guess rather than at what the file says.
  const ordered = members.toSorted((a, b) => Number(runsOwnCode(b.spec)) - Number(runsOwnCode(a.spec)));
  await Promise.all(ordered.map(stop));
}
