import { type JsonObject, ThreadbusError } from "@threadbus/core";
import type { AssistantMessage, ModelEvent, ModelRequest, ToolCall } from "../model.ts";

/** Where and how a model is reached. */
export interface Endpoint {
  /** As the user wrote it, with its provider. */
  model: string;
  /** As the vendor knows it. */
  id: string;
  baseUrl: string;
  apiKey: string | undefined;
  headers: Record<string, string> | undefined;
  extraBody: JsonObject | undefined;
  contextWindow: number;
  /** The server is OpenAI's or Azure's, or speaks just as they do. */
  official: boolean;
  /** The request fields that this server has refused. */
  refused: ReadonlySet<string>;
}

/**
 * One vendor's API. An adapter hands `fetch` to the vendor's SDK, and leaves to it the signal, the deadline and
 * the reading of HTTP errors. It yields `finish` only if the server said that the reply is whole.
 */
export interface Adapter {
  stream(endpoint: Endpoint, request: ModelRequest, fetch: typeof globalThis.fetch): AsyncIterable<ModelEvent>;
  embed?(endpoint: Endpoint, texts: string[], fetch: typeof globalThis.fetch): Promise<number[][]>;
  /** The request fields that the adapter can do without, each with the words in which a server refuses it. */
  optionalFields?: Record<string, RegExp>;
}

/** Vendors refuse a history with broken arguments. The call's result quotes them for the model. */
export function argumentsOf(call: ToolCall): JsonObject {
  return typeof call.arguments === "string" ? {} : call.arguments;
}

/** What this same model attached to one of its messages. */
export function vendorData<T>(message: AssistantMessage, endpoint: Endpoint): T | undefined {
  return message.vendor?.model === endpoint.model ? (message.vendor.data as T) : undefined;
}

/** For vendors that take the system prompt apart from the messages. */
export function systemText({ messages }: ModelRequest): string | undefined {
  const texts = messages.flatMap((message) => (message.role === "system" ? message.content : []));
  return texts.join("\n\n") || undefined;
}

/** The vendor's own filter, or the model itself, would not answer. */
export function declined(endpoint: Endpoint, reason: string): ThreadbusError {
  return new ThreadbusError("blocked", `The model ${endpoint.model} declined to answer (${reason}). Try other words.`);
}
