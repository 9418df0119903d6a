import { Agent, Runner, setTraceProcessors, setTracingDisabled, tool, Usage } from "@openai/agents";
import { z } from "zod";
import { INSTRUCTIONS, lookUp, serveTurns, TOOL } from "../sides/turn-script.mjs";

setTracingDisabled(true);
setTraceProcessors([]);

const response = (item) => ({
  usage: new Usage({ inputTokens: 1, outputTokens: 1 }),
  output: [{ ...item, status: "completed" }],
});

const model = {
  async getResponse({ input }) {
    const { type, content, output } = input.at(-1);
    if (type === "function_call_result") {
      return response({ type: "message", role: "assistant", content: [{ type: "output_text", text: output.text }] });
    }
    const call = { callId: "call", name: TOOL.name, arguments: JSON.stringify({ text: content }) };
    return response({ type: "function_call", ...call });
  },
};

const tools = [tool({ ...TOOL, parameters: z.object({ text: z.string() }), execute: lookUp })];
const agent = new Agent({ name: "assistant", instructions: INSTRUCTIONS, model, tools });
const runner = new Runner({ tracingDisabled: true });

await serveTurns(async (question) => (await runner.run(agent, question)).finalOutput);
