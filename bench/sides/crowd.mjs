// Many plain agents in one process.
import { threadbus } from "./bundle.mjs";
import { drive, serve } from "./serve.mjs";

let accounts = [];
let agents = [];

async function startNext() {
  const agent = new threadbus.Agent(accounts[agents.length]);
  agents.push(agent);
  agent.onRequest((message) => message.body);
  await agent.start();
  return agent.status;
}

await serve({
  start() {},
  async prepare(options) {
    await Promise.all(agents.map((agent) => agent.stop()));
    [accounts, agents] = [options.accounts, []];
  },
  round: ({ inFlight }) => drive({ inFlight, count: accounts.length }, startNext, () => "online"),
  rss: () => process.memoryUsage.rss(),
  askEach() {
    const [caller, ...others] = agents;
    const ask = async (body) => (await caller.request(others.pop().jid, body)).body;
    return drive({ inFlight: 50, count: others.length }, ask);
  },
});
