// A model uses the tools of an MCP server: here the protocol's reference server, run as a child process.
import { createRequire } from "node:module";
import { Assistant, LLMProvider } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const model = process.env.THREADBUS_MODEL;
console.log(`Model: ${model || "scripted"}`);
const provider = model
  ? new LLMProvider({ model })
  : new ScriptedProvider([
      { toolCalls: [{ name: "everything_get-sum", arguments: { a: 1250, b: 349 } }] },
      ({ messages }) => `${messages.at(-1)?.content}`,
    ]);

const program = createRequire(import.meta.url).resolve("@modelcontextprotocol/server-everything/dist/index.js");
const assistant = new Assistant({
  provider,
  // A remote server is { name, url }. Without `tools`, the model is offered all that the server has.
  mcpServers: [{ name: "everything", command: process.execPath, args: [program], tools: ["get-sum", "echo"] }],
});

await assistant.start();
for (const { name, description } of assistant.getTools()) console.log(`${name}: ${description}`);

const { text } = await assistant.chat("What is 1250 plus 349?");
console.log(`assistant: ${text}`);
await assistant.stop();
