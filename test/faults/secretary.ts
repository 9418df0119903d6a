// An LLM agent in a process of its own. Each request's text is a script for its model, as JSON: a list of replies.
import { HumanInTheLoopTool, LLMAgent } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";
import { note } from "./ledger.ts";

const { ledger, hangAt, ...options } = JSON.parse(process.argv[2]);
process.on("disconnect", () => process.exit());

/** At the point named `hangAt` the process waits to be killed. */
async function reach(point: string): Promise<void> {
  note(ledger, { type: "reached", point });
  if (point === hangAt) await new Promise(() => {});
}

/** After its script, the model answers with all that it was shown of users and tools. */
const provider = new ScriptedProvider(async ({ messages }) => {
  const start = messages.findLastIndex(({ role }) => role === "user");
  const round = messages.slice(start).filter(({ role }) => role === "assistant").length;
  await reach(`model ${round}`);
  const toolCalls = JSON.parse(messages[start].content).rounds?.[round];
  return toolCalls ? { toolCalls } : JSON.stringify(messages.map(({ role, content }) => [role, content]));
});

const tool = (name: string, idempotent = false) => ({
  name,
  idempotent,
  func: () => reach(name).then(() => `${name} succeeded`),
});

const expert = new HumanInTheLoopTool({ humanExpertJid: "expert@localhost" });
const tools = [tool("send_email"), tool("book_room"), tool("look_up", true), expert];
await new LLMAgent({ ...options, provider, tools }).start();
await reach("online");
