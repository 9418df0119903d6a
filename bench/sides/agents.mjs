// Any of: the embedded server, an echo agent, an LLM agent whose model repeats the question, and a caller.
import { setTimeout as sleep } from "node:timers/promises";
import { threadbus } from "./bundle.mjs";
import { drive, serve } from "./serve.mjs";

const { Agent, LLMAgent, startServer } = threadbus;
let embedded;
let ask;

const parrot = (modelMs) => ({
  async *stream({ messages }) {
    if (modelMs) await sleep(modelMs);
    yield { type: "text", text: messages.at(-1).content };
  },
});

await serve({
  async start({ server, echo, llm, modelMs, caller, to }) {
    if (server) embedded = await startServer({ port: 0 });
    if (llm) await new LLMAgent({ ...llm, provider: parrot(modelMs) }).start();
    if (echo) {
      const agent = new Agent(echo);
      agent.onRequest(({ body }) => body);
      await agent.start();
    }
    if (caller) {
      const agent = new Agent(caller);
      await agent.start();
      ask = async (body) => (await agent.request(to, body)).body;
    }
  },
  account: ({ name }) => embedded.account(name),
  round: (load) => drive(load, ask),
});
