import { Assistant, ScriptedProvider } from "@threadbus/llm";
import { onTestFinished } from "vitest";

/** A real assistant with these extensions. Its model answers "OK", or calls the tool that `call` names. */
export function assistantWith(...extensions) {
  const calls = [];
  const warnings = [];
  const provider = new ScriptedProvider(() => (calls.length > 0 ? { toolCalls: calls.splice(0) } : "OK"));
  const logger = { debug() {}, info() {}, error() {}, warn: (fields) => warnings.push(fields), child: () => logger };
  const assistant = new Assistant({ provider, extensions, logger });
  onTestFinished(() => assistant.stop());
  return {
    assistant,
    warnings,
    /** Takes a turn, and gives the system prompt that the model saw. */
    async prompt(input, scope) {
      await assistant.chat(input, scope);
      return provider.requests.at(-1).messages.find(({ role }) => role === "system")?.content ?? "";
    },
    /** Takes a turn in which the model calls a tool, and gives the tool's result. */
    async call(name, args, scope) {
      calls.push({ name, arguments: args });
      const { messages, sources } = await assistant.chat("Go on.", scope);
      return { ...messages.find(({ role }) => role === "tool"), sources };
    },
  };
}
