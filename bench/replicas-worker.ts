// One process of the agent that bench/replicas.ts measures. A turn is a model call, a tool call and a model call.
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type AgentOptions, LLMAgent, PeriodicBehaviour, type Provider } from "threadbus";
import { Slots } from "../packages/bus/src/turns/slots.ts";

const MODEL_SLOTS = 4;
const MODEL_MS = 250;
const TOOL_RESULT_BYTES = 2000;
const ANSWER_BYTES = 800;

const slots = new Slots(MODEL_SLOTS);
/** It does not compress, so the store's figures are upper bounds. */
const text = (bytes: number): string => randomBytes(bytes).toString("base64").slice(0, bytes);

/** The question says how the model behaves: `limited`, `hang PID`, or else at once. An answer begins with the PID. */
const provider: Provider = {
  async *stream({ messages }) {
    const question = messages.findLast(({ role }) => role === "user")?.content;
    if (question === `hang ${process.pid}`) await new Promise(() => process.send?.("hanging"));
    if (question === "limited") {
      await slots.take(false);
      await sleep(MODEL_MS);
      slots.give();
    }
    if (messages.at(-1)?.role === "user") yield { type: "tool_call", name: "look_up", arguments: {} };
    else yield { type: "text", text: `${process.pid} ${text(ANSWER_BYTES)}` };
  },
};

const options: AgentOptions = JSON.parse(process.argv[2]);
const tools = [{ name: "look_up", func: () => text(TOOL_RESULT_BYTES) }];
process.on("disconnect", () => process.exit());
const agent = new LLMAgent({ ...options, provider, tools });
// A behaviour with a loop runs on the front alone.
const loop = agent.addBehaviour(new PeriodicBehaviour({ periodMs: 3_600_000, run: () => {} }));
process.on("message", () => process.send?.(loop.state === "running"));
await agent.start();
process.send?.("online");
