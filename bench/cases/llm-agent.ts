import { join } from "node:path";
import { prosody } from "../../test/servers/index.ts";
import type { Bench, Case, Side } from "../harness/bench.ts";
import { versus } from "../harness/rows.ts";

/** On each side an LLM agent in one process, and its caller in another: within a process, SPADE skips the server. */
async function sides(bench: Bench, modelMs: number): Promise<[Side, Side]> {
  const server = await bench.server(prosody);
  const [ours, theirs] = [await server.account("threadbus"), await server.account("spade")];
  const store = join(bench.folder, "agent.db");
  const agent = await bench.threadbus("agents", { llm: { ...ours, store }, modelMs });
  const caller = await bench.threadbus("agents", { caller: await server.account("caller"), to: ours.jid });
  const spade = await bench.spade({ port: server.port, llm: theirs, modelMs });
  const raw = await bench.peer("xmpp", { caller: await server.account("raw"), spade: theirs.jid }, server.ca);
  return [
    { name: "Threadbus", processes: [caller, agent] },
    { name: "SPADE-LLM", processes: [raw, spade] },
  ];
}

export const conversations: Case = {
  about: "50 conversations at once with one agent and a 200 ms model, against SPADE-LLM",
  async run(bench) {
    const series = await bench.race(await sides(bench, 200), { inFlight: 50, count: 50 });
    return [versus("50 conversations, 200 ms model", series, { atLeast: 35, timed: true })];
  },
};

export const llmAgent: Case = {
  about: "Round trips to an LLMAgent with an instant model and a SQLite file, against SPADE-LLM",
  async run(bench) {
    const series = await bench.race(await sides(bench, 0), { inFlight: 64 });
    return [versus("`LLMAgent` round trips, 64 in flight", series, { atLeast: 3 })];
  },
};
