// The users and the expert of bench/memory.ts. Each order from the parent is answered when it is done.
import { setTimeout as sleep } from "node:timers/promises";
import { Agent } from "threadbus";

const ASSISTANT = "assistant@localhost";
const BATCH = 250;

const [user, expert] = JSON.parse(process.argv[2]).map((account) => new Agent({ ...account, maxConcurrency: 50_000 }));
const open: (() => void)[] = [];
let replies: Promise<boolean>[] = [];
expert.onRequest(({ data }) => new Promise((resolve) => open.push(() => resolve(`Answer to ${data.question}`))));

/** Resolves when the expert holds that many questions. */
async function ask(count: number): Promise<number> {
  replies = [];
  while (replies.length < count) {
    const question = `May order ${replies.length} be refunded, although it was delivered more than thirty days ago?`;
    const reply = user.request(ASSISTANT, `ask_human_expert: ${question}`, { timeoutMs: 3_600_000 });
    replies.push(reply.then(({ body }) => body === `Answer to ${question}`));
    while (replies.length - open.length >= BATCH) await sleep(5);
  }
  while (open.length < count) await sleep(5);
  return count;
}

/** Answers the last question first, and counts the callers who got the answer to their own. */
async function answer(): Promise<number> {
  for (const give of open.splice(0).reverse()) give();
  return (await Promise.all(replies)).filter(Boolean).length;
}

/** The median time of a turn that asks nobody: on the assistant, and in alternation on an agent where nothing waits. */
async function time(count: number): Promise<number[]> {
  const times: number[][] = [[], []];
  for (let round = 0; round < count; round++) {
    for (const [index, jid] of [ASSISTANT, "control@localhost"].entries()) {
      const began = performance.now();
      await user.request(jid, "Hello.");
      times[index].push(performance.now() - began);
    }
  }
  return times.map((list) => list.sort((a, b) => a - b)[count >> 1]);
}

process.on("disconnect", () => process.exit());
process.on("message", async (order) => {
  process.send(await (order.ask ? ask(order.ask) : order.time ? time(order.time) : answer()));
});
await Promise.all([user.start(), expert.start()]);
process.send(0);
