import { z } from "zod";
import { threadbus } from "./bundle.mjs";
import { INSTRUCTIONS, lookUp, serveTurns, TOOL } from "./turn-script.mjs";

const provider = {
  async *stream({ messages }) {
    const { role, content } = messages.at(-1);
    if (role === "tool") yield { type: "text", text: content };
    else yield { type: "tool_call", id: "call", name: TOOL.name, arguments: JSON.stringify({ text: content }) };
    yield { type: "finish", usage: { inputTokens: 1, outputTokens: 1 } };
  },
};

const tools = [new threadbus.LLMTool({ ...TOOL, parameters: z.object({ text: z.string() }), func: lookUp })];
const assistant = new threadbus.Assistant({ provider, tools, systemPrompt: INSTRUCTIONS });

await serveTurns(async (question) => (await assistant.chat(question)).text);
