// Any of: the embedded server, an echo agent, an LLM agent whose model repeats the question, and a caller.
import { setTimeout as sleep } from "node:timers/promises";
import { threadbus } from "./bundle.mjs";
import { drive, serve } from "./serve.mjs";

const { Agent, LLMAgent, startServer, TokenBudgetContext } = threadbus;
let embedded;
let ask;
let promptMessages;

const parrot = (modelMs) => ({
  async *stream({ messages }) {
    promptMessages = messages.length;
    if (modelMs) await sleep(modelMs);
    yield { type: "text", text: messages.at(-1).content };
  },
});

await serve({
  /** The caller takes `threads` conversations in turn; without it, each request opens one. */
  async start({ server, echo, llm, modelMs, historyTokens, caller, to, threads }) {
    if (server) embedded = await startServer({ port: 0 });
    if (llm) {
      const contextManagement = historyTokens && new TokenBudgetContext({ maxTokens: historyTokens });
      await new LLMAgent({ ...llm, provider: parrot(modelMs), contextManagement }).start();
    }
    if (echo) {
      const agent = new Agent(echo);
      agent.onRequest(({ body }) => body);
      await agent.start();
    }
    if (caller) {
      const agent = new Agent(caller);
      await agent.start();
      let sent = 0;
      ask = async (body) => (await agent.request(to, body, threads && { thread: `t${sent++ % threads}` })).body;
    }
  },
  account: ({ name }) => embedded.account(name),
  promptMessages: () => promptMessages,
  round: (load) => drive(load, ask),
});
