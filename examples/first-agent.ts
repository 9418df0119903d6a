// An LLM agent at an address, and a program that talks to it. Requests on one thread are one conversation.
import { Agent, LLMAgent, LLMProvider, startServer } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const model = process.env.THREADBUS_MODEL;
console.log(`Model: ${model || "scripted"}`);
const provider = model
  ? new LLMProvider({ model })
  : new ScriptedProvider(["Hello, Ada.", ({ messages }) => `You told me: "${messages[1]?.content}"`]);

const server = await startServer({ port: 0 });
const assistant = new LLMAgent({ ...(await server.account("assistant")), provider, systemPrompt: "Be brief." });
const me = new Agent(await server.account("me"));
await Promise.all([assistant.start(), me.start()]);

for (const text of ["My name is Ada.", "What is my name?"]) {
  const reply = await me.request("assistant@localhost", text, { thread: "introductions" });
  console.log(`me: ${text}\nassistant: ${reply.body}`);
}

await Promise.all([assistant.stop(), me.stop()]);
await server.stop();
