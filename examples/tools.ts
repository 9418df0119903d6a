// A model calls a function of yours. `Assistant` needs no server; an `LLMAgent` takes the same options.
import { Assistant, LLMProvider, LLMTool } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const model = process.env.THREADBUS_MODEL;
console.log(`Model: ${model || "scripted"}`);
const provider = model
  ? new LLMProvider({ model })
  : new ScriptedProvider([
      { toolCalls: [{ name: "count_stock", arguments: { item: "helmets" } }] }, // a slip, which the schema catches
      { toolCalls: [{ name: "count_stock", arguments: { item: "helmet" } }] },
      ({ messages }) => `We have ${messages.at(-1)?.content} helmets.`,
    ]);

const stock = { helmet: 12, bell: 0 };
const countStock = new LLMTool({
  name: "count_stock",
  description: "How many of an item are in stock",
  // A JSON Schema, or a zod schema. It checks the model's arguments, and gives `item` its type.
  parameters: { type: "object", properties: { item: { enum: ["helmet", "bell"] } }, required: ["item"] },
  idempotent: true, // safe to run again after a crash
  func: ({ item }) => stock[item],
});

const assistant = new Assistant({ provider, tools: [countStock] });
const { text, messages } = await assistant.chat("How many helmets do we have?");
for (const { role, content } of messages) if (role === "tool") console.log(`count_stock: ${content}`);
console.log(`assistant: ${text}`);
