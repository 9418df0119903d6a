// A replica in a process of its own. Each turn has two effects, and between them asks the tester what to do.
import { appendFileSync } from "node:fs";
import { Agent } from "threadbus";

const { agent: options, ledger, tester } = JSON.parse(process.argv[2]);
const agent = new Agent(options);
const note = (...words) => appendFileSync(ledger, `${[process.pid, ...words].join(" ")}\n`);
agent.onRequest(
  async ({ body }, turn) => {
    await turn.step("first", () => note("first", body));
    const word = await agent.request(tester, body, { timeoutMs: 100_000 });
    await turn.step("second", () => note("second", body));
    turn.set(body, process.pid);
    return `${body} ${word.body} ${process.pid}`;
  },
  { idempotent: true },
);
agent.on("status", (status) => note(status));
process.on("disconnect", () => process.exit());
await agent.start();
