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
  /** The names of the adapter's `concessions` that are in force. */
  refused: ReadonlySet<string>;
  /** For the vendor's SDK. It sees to the signal, the deadline and the reading of HTTP errors. */
  fetch: typeof fetch;
}

/** One vendor's API. It yields `finish` only if the server said that the reply is whole. */
export interface Adapter {
  stream(endpoint: Endpoint, request: ModelRequest): AsyncIterable<ModelEvent>;
  embed?(endpoint: Endpoint, texts: string[]): Promise<number[][]>;
  /** What the adapter can do without, by name. Of those that match a refusal, the first is tried first. */
  concessions?: Record<string, Concession>;
}

interface Concession {
  /** The words in which a server refuses it. */
  words: RegExp;
  /** The fault may lie with this request and not with the server, so the next request tries again. */
  once?: boolean;
}

/** For a model that cannot be forced to call a tool. The nearest thing is to offer only what may be called, and to ask. */
export function withoutToolChoice({ toolChoice, ...request }: ModelRequest): ModelRequest {
  if (toolChoice === "none") return { ...request, tools: [] };
  const last = request.messages.at(-1);
  if (!toolChoice || toolChoice === "auto" || !last || !request.tools?.length) return request;
  const forced = toolChoice === "required" ? undefined : toolChoice.name;
  const content = `${last.content}\n\nCall ${forced ? `the tool ${forced}` : "one of the tools"} before you answer.`;
  return {
    ...request,
    messages: request.messages.with(-1, { ...last, content }),
    tools: request.tools.filter(({ name }) => name === (forced ?? name)),
  };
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
export function declined({ model }: { model: string }, reason: string): ThreadbusError {
  return new ThreadbusError("blocked", `The model ${model} declined to answer (${reason}). Try other words.`);
}
