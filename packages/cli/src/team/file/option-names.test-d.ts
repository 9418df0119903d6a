// A section of a team file is spread into the library's options, which would silently ignore a key that it no longer
// has. This file stops compiling instead, and the error names the key.
import type * as agents from "@threadbus/agents";
import type { AgentOptions } from "@threadbus/bus";
import type { ConsoleOptions, OperationsOptions } from "@threadbus/gateway";
import type * as knowledge from "@threadbus/knowledge";
import type * as llm from "@threadbus/llm";
import type { ServerLimits, ServerOptions } from "@threadbus/server";
import type {
  AgentSpec,
  AssistantSpec,
  ContextSourceSpec,
  ExtensionSpec,
  GuardrailSpec,
  ToolSpec,
} from "./agent-kinds.ts";
import type { TeamSpec } from "./definition.ts";

type KeysOf<T> = T extends unknown ? keyof T : never;
/** The keys of `Spec` that are neither options nor among the file's `Own`. */
type Stray<Spec, Options, Own = never> = Exclude<KeysOf<Spec>, KeysOf<Options> | "kind" | Own>;
type Kind<Spec, Name> = Extract<Spec, { kind: Name }>;
type OptionsOf<Class extends new (options: never) => unknown> = ConstructorParameters<Class>[0];
type None<Keys extends never> = Keys;

type Model = TeamSpec["models"][string];
type Knowledge = TeamSpec["knowledge"][string];
type Strategy = AssistantSpec["contextManagement"];

export type Checked = None<
  | Stray<TeamSpec["server"], ServerOptions | AgentOptions, "embedded">
  | Stray<TeamSpec["server"]["limits"], ServerLimits>
  | Stray<TeamSpec["console"], ConsoleOptions>
  | Stray<TeamSpec["operations"], OperationsOptions>
  | Stray<Exclude<Model, { kind: "router" }>, llm.LLMProviderOptions>
  | Stray<Kind<Model, "router">, llm.RouterProviderOptions>
  | Stray<Knowledge, knowledge.ChromaOptions | knowledge.IngestOptions, "paths" | "refreshMs" | "index">
  | Stray<Knowledge["splitter"], OptionsOf<typeof knowledge.RecursiveCharacterTextSplitter>>
  | Stray<AssistantSpec, agents.CoordinatorAgentOptions, "resource" | "systemPromptFile">
  | Stray<Kind<AgentSpec, "retrieval">, agents.RetrievalAgentOptions, "resource">
  | Stray<Kind<AgentSpec, "workflow">, agents.WorkflowAgentOptions, "resource">
  | Stray<NonNullable<AssistantSpec["mcpServers"]>[number], llm.McpServerOptions>
  | Stray<Kind<ToolSpec, "retrieval">, agents.RetrievalToolOptions>
  | Stray<Kind<ToolSpec, "human">, agents.HumanInTheLoopToolOptions>
  | Stray<Kind<ToolSpec, "agent">, agents.AgentToolOptions>
  | Stray<Kind<ToolSpec, "module">, Parameters<typeof llm.loadTools>[1], "module">
  | Stray<Kind<GuardrailSpec, "keyword">, OptionsOf<typeof llm.KeywordGuardrail>>
  | Stray<Kind<GuardrailSpec, "regex">, OptionsOf<typeof llm.RegexGuardrail>>
  | Stray<Kind<GuardrailSpec, "llm">, OptionsOf<typeof llm.LLMGuardrail>>
  | Stray<Kind<GuardrailSpec, "function">, OptionsOf<typeof llm.CustomFunctionGuardrail>>
  | Stray<Kind<Strategy, "tokenBudget">, OptionsOf<typeof llm.TokenBudgetContext>>
  | Stray<Kind<Strategy, "windowSize">, OptionsOf<typeof llm.WindowSizeContext>>
  | Stray<Kind<Strategy, "smartWindowSize">, OptionsOf<typeof llm.SmartWindowSizeContext>>
  | Stray<Kind<Strategy, "summary">, OptionsOf<typeof llm.SummaryContext>>
  | Stray<Kind<ExtensionSpec, "contextSources">, knowledge.ContextSourcesOptions>
  | Stray<Kind<ExtensionSpec, "longTermMemory">, knowledge.LongTermMemoryOptions>
  | Stray<Kind<ExtensionSpec, "feedback">, knowledge.FeedbackOptions>
  | Stray<Kind<ContextSourceSpec, "retriever">, OptionsOf<typeof knowledge.RetrieverSource>, "retrievalAgentJid">
  | Stray<Kind<ContextSourceSpec, "historyMemory">, knowledge.HistoryMemoryOptions>
  | Stray<Kind<ContextSourceSpec, "vectorMemory">, knowledge.VectorMemoryOptions>
>;
