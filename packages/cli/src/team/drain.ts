// An agent that stops takes no new work, so it must outlast the agents whose running turns may yet ask it.
import type { Agent } from "@threadbus/bus";
import { parseJid } from "@threadbus/core";
import type { RunnableSpec } from "./agents.ts";
import type { AssistantSpec } from "./file/agent-kinds.ts";

export interface Member {
  agent: Agent;
  spec: RunnableSpec;
}

const runsOwnCode = ({ kind }: RunnableSpec): boolean => kind === "workflow" || kind === "module";

/** The agents that the file has an LLM agent ask. */
function* addressees(spec: AssistantSpec): Generator<string | undefined> {
  if (spec.kind === "coordinator") yield* spec.subagentIds;
  for (const tool of spec.tools ?? []) {
    if (tool.kind === "retrieval") yield tool.retrievalAgentJid;
    if (tool.kind === "agent") yield tool.agent;
    if (tool.kind === "human") yield* [tool.rememberIn, ...tool.experts.map(({ jid }) => jid)];
  }
  for (const extension of spec.extensions ?? []) {
    for (const source of extension.kind === "contextSources" ? extension.sources : []) {
      if (source.kind === "retriever") yield source.retrievalAgentJid;
    }
  }
}

/** Tells whether an agent may ask another. */
function asking(spec: RunnableSpec): (other: Member) => boolean {
  if (spec.kind === "retrieval") return () => false;
  // Whom its code asks is not in the file.
  if (spec.kind === "workflow" || spec.kind === "module") return (other) => !runsOwnCode(other.spec);
  const jids = new Set([...addressees(spec)].map((jid) => jid && parseJid(jid).bare));
  return ({ agent }) => jids.has(agent.jid);
}

/** Gives the time that is left of `ms`, counted from the first time that it is asked. */
export function countdown(ms: number): () => number {
  let deadline: number | undefined;
  return () => {
    deadline ??= performance.now() + ms;
    return Math.max(0, deadline - performance.now());
  };
}

/** Stops each agent after those that ask it, all within the time that is left. */
export async function drain(members: Member[], timeLeft: () => number): Promise<void> {
  const asks = new Map(members.map((member) => [member, asking(member.spec)]));
  const stops = new Map<Member, Promise<unknown> | undefined>();

  function stop(member: Member): Promise<unknown> | undefined {
    if (stops.has(member)) return stops.get(member);
    // In a circle of agents that ask each other, one has to go first.
    stops.set(member, undefined);
    const askers = Promise.allSettled(members.filter((other) => asks.get(other)?.(member)).map(stop));
    const stopped = askers.then(() => member.agent.stop({ drainMs: timeLeft() }));
    stops.set(member, stopped);
    return stopped;
  }

  // Starting from those with code of their own, a circle breaks at a guess rather than at what the file says.
  const ordered = members.toSorted((a, b) => Number(runsOwnCode(b.spec)) - Number(runsOwnCode(a.spec)));
  await Promise.all(ordered.map(stop));
}
