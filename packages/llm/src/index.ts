export { Assistant } from "./assistant.ts";
export { complete } from "./complete.ts";
export type * from "./model.ts";
export { CircuitBreaker } from "./providers/failover.ts";
export { LLMProvider, type LLMProviderOptions } from "./providers/llm-provider.ts";
export { type ModelRoute, type ModelRouting, RouterProvider, type RouterProviderOptions } from "./providers/router.ts";
export { ollamaAddress } from "./providers/vendors.ts";
export type { JsonSchema } from "./schema.ts";
export { ScriptedProvider, type ScriptedReply } from "./scripted.ts";
export { estimateTokens } from "./text.ts";
export type { Approval, Approver } from "./tools/approval.ts";
export { importSource } from "./tools/import-source.ts";
export { LangChainToolAdapter } from "./tools/langchain.ts";
export { loadTools } from "./tools/load-tools.ts";
export { McpClient, type McpServerOptions } from "./tools/mcp.ts";
export { LLMTool, type LLMToolOptions, type ToolContext, type ToolLike } from "./tools/tool.ts";
export type { Formatter } from "./turn/formatters.ts";
export {
  CompositeGuardrail,
  CustomFunctionGuardrail,
  type Guardrail,
  type GuardrailContext,
  type GuardrailResult,
  KeywordGuardrail,
  LLMGuardrail,
  RegexGuardrail,
} from "./turn/guardrails.ts";
export {
  type ContextManagement,
  type History,
  NoContextManagement,
  SmartWindowSizeContext,
  SummaryContext,
  TokenBudgetContext,
  WindowSizeContext,
} from "./turn/history.ts";
export { jsonValues } from "./turn/lenient-json.ts";
export type * from "./turn/options.ts";
export { fillTemplate, placeholders } from "./turn/template.ts";
