export { ScriptedProvider, type ScriptedReply } from "@threadbus/llm";
