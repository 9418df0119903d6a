export { Assistant } from "./assistant.ts";
export { complete, type ModelResponse } from "./complete.ts";
export type * from "./model.ts";
export type { Complexity } from "./providers/complexity.ts";
export type { CircuitBreakerOptions } from "./providers/failover.ts";
export { LLMProvider, type LLMProviderOptions } from "./providers/llm-provider.ts";
export { type ModelRoute, RouterProvider, type RouterProviderOptions, type Routing } from "./providers/router.ts";
export { ollamaAddress } from "./providers/vendors.ts";
export type { Infer, JsonSchema, Schema, StandardSchema } from "./schema.ts";
export { ScriptedProvider, type ScriptedReply } from "./scripted.ts";
export { estimateTokens } from "./text.ts";
export type { Approval, Approver } from "./tools/approval.ts";
export { LangChainToolAdapter } from "./tools/langchain.ts";
export { type LoadToolsOptions, loadTools } from "./tools/load-tools.ts";
export { McpClient, type McpResult, type McpServerOptions } from "./tools/mcp.ts";
export { LLMTool, type LLMToolOptions, type ToolContext, type ToolLike, type ToolSettings } from "./tools/tool.ts";
export { type Formatter, formatters } from "./turn/formatters.ts";
export {
  CompositeGuardrail,
  CustomFunctionGuardrail,
  type Guardrail,
  type GuardrailContext,
  type GuardrailOptions,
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
