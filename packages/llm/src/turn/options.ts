// What goes into an Assistant and its turns, and what comes out.
import type { Journal, JsonObject, Logger } from "@threadbus/core";
import type { ChatMessage, Provider, Source, ToolCall, ToolChoice, Usage } from "../model.ts";
import type { Schema } from "../schema.ts";
import type { Approver } from "../tools/approval.ts";
import type { McpClient, McpServerOptions } from "../tools/mcp.ts";
import type { LLMTool, ToolLike } from "../tools/tool.ts";
import type { Formatter } from "./formatters.ts";
import type { Guardrail, GuardrailResult } from "./guardrails.ts";
import type { ContextManagement, History } from "./history.ts";

/** A formatter, or the name of a built-in one. */
export type FormatterChoice = Formatter | "json" | "paragraph" | "markdown" | "tagged" | "text";

/** The settings that an assistant has, and that one turn may replace. */
interface TurnSettings {
  /** The model that answers. */
  provider?: Provider;
  /** `required` and a name hold for the first round only. */
  toolChoice?: ToolChoice;
  /** The reply must fit this; the result's `output` is its value. */
  outputSchema?: Schema;
  /** Values for `{name}` in the system prompt and the prompt template. A turn's are added to the assistant's. */
  variables?: JsonObject;
  /** Default: the provider's. */
  temperature?: number;
  /** The longest reply of one model call. Default: the provider's. */
  maxTokens?: number;
  /** Default: JSON lines on standard error. */
  logger?: Logger;
}

/** What an `Assistant` or an `LLMAgent` does in each turn. */
export interface AssistantOptions extends TurnSettings {
  provider: Provider;
  /** The model's standing instructions. A template when there are `variables`. */
  systemPrompt?: string;
  /** Makes the user message from `{input}`, the fields of an input object, and `variables`. */
  promptTemplate?: string;
  /** The functions that the model may call. */
  tools?: ToolLike[];
  /** Servers whose tools the model may call too. */
  mcpServers?: (McpServerOptions | McpClient)[];
  /** False asks the model for one call at a time, and runs calls in turn. By default they run together. */
  parallelToolCalls?: boolean;
  /** After this many rounds the model is asked once more, without tools. Default 10. */
  maxToolRounds?: number;
  /** Whether a failed tool call is reported to the model (the default) or fails the turn. */
  toolErrors?: "report" | "throw";
  /** Decides on the calls of tools marked `needsApproval`. An LLMAgent asks its `approvers`. */
  approve?: Approver | undefined;
  /** How often a reply in the wrong form is sent back. Default 1. */
  maxOutputRepairs?: number;
  /** Check each message, in order, before the model sees it. */
  inputGuardrails?: Guardrail[];
  /** Check each reply. With any of these, text is held back until they have all passed it. */
  outputGuardrails?: Guardrail[];
  /** Called for each verdict other than `pass`. */
  onGuardrailTrigger?(trigger: GuardrailTrigger): void | Promise<void>;
  /** What of the history is kept. Default: a `TokenBudgetContext` of 8,000 tokens. */
  contextManagement?: ContextManagement;
  /** `input` writes an input object (default `paragraph`); `output` reads the reply into the result's `output`. */
  formatters?: { input?: FormatterChoice; output?: FormatterChoice };
  /** Add tools, context or learning to every turn. */
  extensions?: Extension[];
  /** Replaces the middle of each turn, as overriding `Assistant.respond` does. */
  respond?(turn: AssistantTurn): string | Promise<string>;
}

/** The options of one turn. */
export interface ChatOptions extends TurnSettings {
  /** Updated in place when the turn succeeds. */
  history?: History;
  /** Makes the turn resumable. */
  journal?: Journal;
  /** Ends the turn, its model call and its tools. */
  signal?: AbortSignal;
  /** Hears the turn's progress. What it throws is logged. */
  onEvent?(event: TurnEvent): void;
  /** Whose turn it is: an opaque scope for tools, guardrails and extensions. */
  user?: string;
  /** Another such scope. */
  conversation?: string;
}

/** The outcome of a turn. */
export interface ChatResult<Output = unknown> {
  /** The reply, as the output guardrails left it. */
  text: string;
  /** The reply as `outputSchema` or the output formatter read it; without either, `undefined`. */
  output: Output;
  /** What tools, extensions and `respond` attached, each once. */
  sources: Source[];
  /** The sum over the turn's model calls, a guardrail's aside. */
  usage: Usage;
  /** What the turn added to the conversation, tool traffic included. */
  messages: ChatMessage[];
  /** The model's token limit cut the reply short. */
  truncated: boolean;
  /** The model that wrote the reply, if its provider says. */
  model: string | undefined;
}

/** The progress of a turn. When it succeeds, the text since the last `restart` is the result's text. */
export type TurnEvent =
  | { type: "text"; text: string }
  | { type: "reasoning"; text: string }
  /** Discard the text so far. */
  | { type: "restart" }
  /** The arguments are withheld when there are output guardrails. */
  | { type: "tool_call"; id: string; name: string; arguments?: ToolCall["arguments"] }
  | { type: "tool_result"; id: string; name: string; isError: boolean };

/** A verdict other than `pass`, with the name of the guardrail that gave it. */
export type GuardrailTrigger = Exclude<GuardrailResult, { action: "pass" }> & {
  guardrail: string;
  stage: "input" | "output";
  user: string | undefined;
  conversation: string | undefined;
};

/** Whose turn it is, and what they said. */
export interface TurnScope {
  /** As the input guardrails left it. An input object is given as the input formatter writes it. */
  input: string;
  user: string | undefined;
  conversation: string | undefined;
  logger: Logger;
}

/** Adds tools, context or learning to every turn. */
export interface Extension {
  /** Offered beside the assistant's own. */
  tools?: LLMTool[];
  /** Text for this turn's prompt alone. A failure is logged, and the turn goes on without it. */
  context?(turn: TurnScope & { signal: AbortSignal }): Promise<{ text: string; sources?: Source[] } | undefined>;
  /** Runs after a turn has succeeded, without holding up its reply. `output` is the reply's text. */
  afterTurn?(turn: TurnScope & { output: string }): void | Promise<void>;
  /** Called by `stop`. */
  close?(): Promise<void>;
}

/** A turn, as `respond` sees it. On resumption `respond` runs again, and must make the same calls in the same words. */
export interface AssistantTurn extends TurnScope {
  signal: AbortSignal;
  /** The earlier messages that the model is sent. */
  history: readonly ChatMessage[];
  /** Records work of your own, so that a resumed turn does not repeat it. */
  step: Journal["step"];
  /** Attaches sources to the turn's result. */
  addSources(sources: Source[]): void;
  /** One recorded model call on the side: no tools, no history, nothing streamed. */
  ask(prompt: string | ChatMessage[], options?: { provider?: Provider }): Promise<string>;
  /** The usual loop of model and tools, streamed. `context` is added to this turn's prompt. */
  answer(options?: { context?: string }): Promise<string>;
}
