// Two agents on SQLite files, alike but for ten times as much of one thing.
import { join } from "node:path";
import type { Bench, Case, Side } from "../harness/bench.ts";
import { growth, type Row } from "../harness/rows.ts";

/** What still counts as flat. */
const FLAT = 1.25;
const PORTION = 10_000;
const inFlight = 64;

type Deploy = (kind: "echo" | "llm", options?: { threads?: number; historyTokens?: number }) => Promise<Side>;

/** In portions, so that a slow machine is not taken to hang. */
async function fill({ processes: [caller] }: Side, count: number): Promise<void> {
  for (let left = count; left > 0; left -= PORTION)
    await caller.call("round", { inFlight, count: Math.min(left, PORTION) });
}

/** A history holds one exchange, so that the conversations which are asked more often are no longer. */
async function conversations(bench: Bench, deploy: Deploy): Promise<Row> {
  const holding = (threads: number): Promise<Side> => deploy("llm", { threads, historyTokens: 150 });
  const sides: [Side, Side] = [await holding(1000), await holding(10_000)];
  for (const side of sides) await fill(side, 10_000);
  return growth("Conversations: 1,000; 10,000", await bench.race(sides, { inFlight }), FLAT);
}

async function history(bench: Bench, deploy: Deploy): Promise<Row> {
  const keeping = (historyTokens: number): Promise<Side> => deploy("llm", { threads: inFlight, historyTokens });
  const sides: [Side, Side] = [await keeping(800), await keeping(8000)];
  for (const side of sides) await fill(side, 100 * inFlight);
  const lengths = await Promise.all(sides.map(({ processes: [, agent] }) => agent?.call("promptMessages")));
  return growth(`Messages in a prompt: ${lengths.join("; ")}`, await bench.race(sides, { inFlight }), FLAT);
}

/** Each request leaves its outcome in the store, so the larger one is topped up to stay ten times the smaller. */
async function rows(bench: Bench, deploy: Deploy): Promise<Row> {
  const [initial, count] = [10_000, 1000];
  const [small, large] = [await deploy("echo"), await deploy("echo")];
  await fill(small, initial);
  await fill(large, 10 * initial - 9 * count);
  const series = await bench.race([small, { ...large, prepare: () => fill(large, 9 * count) }], { inFlight, count });
  return growth("Stored outcomes: from 10,000; from 100,000", series, FLAT);
}

export const flat: Case = {
  about: "A request's cost at ten times the conversations, the history and the stored rows",
  async run(bench) {
    const account = await bench.embedded();
    let made = 0;
    const deploy: Deploy = async (kind, { threads, historyTokens } = {}) => {
      const name = `agent${made++}`;
      const own = { ...(await account(name)), store: join(bench.folder, `${name}.db`) };
      const agent = await bench.threadbus("agents", { [kind]: own, historyTokens });
      const caller = await bench.threadbus("agents", { caller: await account(`${name}-caller`), to: own.jid, threads });
      return { name, processes: [caller, agent] };
    };
    return [await conversations(bench, deploy), await history(bench, deploy), await rows(bench, deploy)];
  },
};
