// The vocabulary between a turn and a model. Everything but the signal and the logger is plain JSON.
import type { Json, JsonObject, Logger } from "@threadbus/core";
import type { JsonSchema } from "./schema.ts";

/** A model's request to run a tool. */
export type ToolCall = {
  /** Unique within a conversation. */
  id: string;
  name: string;
  /** A string is what the model wrote when that was not a JSON object. */
  arguments: JsonObject | string;
};

/** What a vendor wants back unchanged, such as signed thoughts. Only the model that made it is sent it. */
type VendorData = { model: string; data: Json };

/** What a model said, and the tools that it called. */
export type AssistantMessage = {
  role: "assistant";
  content: string;
  toolCalls?: ToolCall[];
  reasoning?: string;
  vendor?: VendorData;
};

/** The result of the call that `toolCallId` names. */
export type ToolMessage = { role: "tool"; toolCallId: string; name: string; content: string; isError?: boolean };

/** One message of a conversation with a model. */
export type ChatMessage =
  { role: "system"; content: string } | { role: "user"; content: string } | AssistantMessage | ToolMessage;

/** A tool as the model sees it. */
export interface ToolDefinition {
  name: string;
  description: string;
  parameters: JsonSchema;
  strict?: boolean;
}

/** Whether the model may, must or must not call a tool, or which one it must call. */
export type ToolChoice = "auto" | "none" | "required" | { name: string };

/** Tokens as the vendor counts them. Input includes cached tokens; output includes reasoning. */
export type Usage = { inputTokens: number; outputTokens: number };

/** One call of a model. A setting that is left out is not sent. */
export interface ModelRequest {
  messages: ChatMessage[];
  tools?: ToolDefinition[];
  toolChoice?: ToolChoice;
  /** False asks for one call at a time. */
  parallelToolCalls?: boolean;
  /** The reply is to be JSON of this shape. A provider that cannot enforce that may ignore it. */
  outputSchema?: JsonSchema;
  temperature?: number;
  maxTokens?: number;
  signal?: AbortSignal;
  logger?: Logger;
}

/** A piece of a model's reply. */
export type ModelEvent =
  | { type: "text"; text: string }
  | { type: "reasoning"; text: string }
  /** A whole call. The arguments are an object or its JSON text. */
  | { type: "tool_call"; id?: string; name: string; arguments?: JsonObject | string }
  /** Everything so far is void: another attempt follows. */
  | { type: "restart" }
  /** Optional. `truncated` means that the token limit cut the reply short. */
  | { type: "finish"; usage?: Usage; truncated?: boolean; model?: string; vendor?: VendorData };

/**
 * A source of model replies. A stream that ends is a whole reply; one that cannot be completed throws.
 * A `ThreadbusError` with the code `too_large` says that the prompt does not fit, and makes the turn trim it.
 */
export interface Provider {
  stream(request: ModelRequest): AsyncIterable<ModelEvent>;
}

/** Where a part of an answer came from. */
export type Source = {
  id?: string;
  title?: string;
  uri?: string;
  content?: string;
  score?: number;
  metadata?: JsonObject;
};
