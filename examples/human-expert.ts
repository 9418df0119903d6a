// An assistant asks a person what it does not know, and needs their approval for a large refund. You are that person.
import { createInterface } from "node:readline";
import { Agent, HumanInTheLoopTool, LLMAgent, LLMProvider, LLMTool, startServer } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const model = process.env.THREADBUS_MODEL;
console.log(`Model: ${model || "scripted"}`);
const provider = model
  ? new LLMProvider({ model })
  : new ScriptedProvider([
      { toolCalls: [{ name: "ask_human_expert", arguments: { question: "Do we ship to Iceland?" } }] },
      ({ messages }) => `Our expert says: ${messages.at(-1)?.content}`,
      { toolCalls: [{ name: "refund", arguments: { euros: 600 } }] },
      ({ messages }) => `${messages.at(-1)?.content}`,
    ]);

const refund = new LLMTool({
  name: "refund",
  description: "Pays money back to the customer",
  parameters: { type: "object", properties: { euros: { type: "number" } }, required: ["euros"] },
  needsApproval: ({ euros }) => euros > 500,
  func: ({ euros }) => `Refunded ${euros} euros.`,
});

const server = await startServer({ port: 0 });
const desk = new LLMAgent({
  ...(await server.account("desk")),
  provider,
  systemPrompt: "You are a help desk. Make the refunds that customers ask for. Ask the expert about anything else.",
  tools: [new HumanInTheLoopTool({ humanExpertJid: "expert@localhost" }), refund],
  approvers: ["expert@localhost"],
});

// An expert usually sits at the web console or in a chat app. This one sits at the terminal.
const terminal = createInterface(process.stdin);
const lines = terminal[Symbol.asyncIterator]();
const expert = new Agent(await server.account("expert"));
expert.onRequest(async ({ body }) => {
  console.log(`\n${body}\nType your answer:`);
  return (await lines.next()).value ?? "No.";
});

const customer = new Agent(await server.account("customer"));
const agents = [desk, expert, customer];
await Promise.all(agents.map((agent) => agent.start()));

for (const text of ["Do you ship to Iceland?", "Please refund my 600 euros."]) {
  const reply = await customer.request("desk@localhost", text, { timeoutMs: 600_000 });
  console.log(`desk: ${reply.body}`);
}

terminal.close();
await Promise.all(agents.map((agent) => agent.stop()));
await server.stop();
