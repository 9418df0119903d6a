// An LLM agent whose first token is the time at which it was made, or its caller. Processes share the monotonic clock.
import { setTimeout as sleep } from "node:timers/promises";
import { threadbus } from "./bundle.mjs";
import { check, drive, serve } from "./serve.mjs";

const TOKEN_GAP_MS = 10;

const provider = {
  async *stream({ messages }) {
    await sleep(TOKEN_GAP_MS);
    yield { type: "text", text: `${process.hrtime.bigint()}:` };
    await sleep(TOKEN_GAP_MS);
    yield { type: "text", text: messages.at(-1).content };
  },
};

let agent;
let addressee;

await serve({
  async start({ llm, caller, to }) {
    agent = llm ? new threadbus.LLMAgent({ ...llm, provider }) : new threadbus.Agent(caller);
    addressee = to;
    await agent.start();
  },
  async delays(load) {
    const delays = [];
    await drive(load, async (body) => {
      let first;
      const onDelta = ({ text }) => {
        if (text) first ??= { text, at: process.hrtime.bigint() };
      };
      const reply = await agent.request(addressee, body, { onDelta });
      // Deltas are best effort. Where none came, the first token came with the reply.
      onDelta({ text: reply.body });
      const [madeAt, answer] = reply.body.split(":");
      check(first.text.split(":")[0], madeAt);
      delays.push(Number(first.at - BigInt(madeAt)) / 1e6);
      return answer;
    });
    return delays;
  },
});
