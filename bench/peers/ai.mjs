// A plain object stands for the model, as the package's own mock keeps every call.
import { generateText, isStepCount, tool, zodSchema } from "ai";
import { z } from "zod";
import { INSTRUCTIONS, lookUp, serveTurns, TOOL } from "../sides/turn-script.mjs";

const usage = { inputTokens: { total: 1 }, outputTokens: { total: 1 } };
const response = (part, unified) => ({ content: [part], finishReason: { unified }, usage, warnings: [] });

const model = {
  specificationVersion: "v4",
  provider: "script",
  modelId: "script",
  supportedUrls: {},
  async doGenerate({ prompt }) {
    const { role, content } = prompt.at(-1);
    if (role === "tool") return response({ type: "text", text: content[0].output.value }, "stop");
    const input = JSON.stringify({ text: content[0].text });
    return response({ type: "tool-call", toolCallId: "call", toolName: TOOL.name, input }, "tool-calls");
  },
};

// Wrapped once, the schema is converted to JSON Schema once. Given bare, it is converted for every step.
const inputSchema = zodSchema(z.object({ text: z.string() }));
const tools = { [TOOL.name]: tool({ description: TOOL.description, inputSchema, execute: lookUp }) };
const settings = {
  model,
  tools,
  instructions: INSTRUCTIONS,
  stopWhen: isStepCount(10),
  telemetry: { isEnabled: false },
};

await serveTurns(async (prompt) => (await generateText({ ...settings, prompt })).text);
