// Reads one provider stream into one message.
import { randomUUID } from "node:crypto";
import { abortable, isRecord, type JsonObject, parseJson, ThreadbusError, throwIfAborted } from "@threadbus/core";
import type { AssistantMessage, ChatMessage, ModelEvent, ModelRequest, Provider, ToolCall, Usage } from "./model.ts";
import { type Piece, ThinkTags } from "./think-tags.ts";

export type ModelResponse = { message: AssistantMessage; usage: Usage; truncated?: boolean; model?: string };

/** Calls a model once and returns its whole reply, with reasoning set apart and a unique id on each tool call. */
export function complete(
  provider: Provider,
  request: ModelRequest,
  onPiece?: (piece: Piece) => void,
): Promise<ModelResponse> {
  // A custom provider may not heed the signal.
  return abortable(read(provider, request, onPiece), request.signal);
}

async function read(provider: Provider, request: ModelRequest, onPiece?: (piece: Piece) => void) {
  let content = "";
  let reasoning = "";
  let calls: Extract<ModelEvent, { type: "tool_call" }>[] = [];
  let finish: Extract<ModelEvent, { type: "finish" }> | undefined;
  const take = (piece: Piece): void => {
    if (piece.type === "text") content += piece.text;
    else if (piece.type === "reasoning") reasoning += piece.text;
    else content = reasoning = "";
    onPiece?.(piece);
  };
  let tags = new ThinkTags(take);

  throwIfAborted(request.signal);
  for await (const event of provider.stream(request)) {
    throwIfAborted(request.signal);
    if (event.type === "text") tags.write(event.text);
    else if (event.type === "reasoning") take(event);
    else if (event.type === "tool_call") calls.push(event);
    else if (event.type === "finish") finish = event;
    else if (event.type === "restart") {
      [calls, finish, tags] = [[], undefined, new ThinkTags(take)];
      take(event);
    } else {
      const message = 'The provider yielded something that is no model event. Yield { type: "text", text } for text.';
      throw new ThreadbusError("provider_failed", message);
    }
  }
  throwIfAborted(request.signal);
  tags.end();

  if (finish?.truncated && (calls.length > 0 || !content.trim())) {
    const when = calls.length > 0 ? "in the middle of a tool call" : "before it began its answer";
    throw new ThreadbusError("provider_failed", `The model reached its token limit ${when}. Raise maxTokens.`);
  }
  const message: AssistantMessage = { role: "assistant", content };
  if (calls.length > 0) {
    const taken = new Set<string>();
    message.toolCalls = calls.map((call): ToolCall => {
      const id = call.id && !taken.has(call.id) && !isAnswered(call.id, request.messages) ? call.id : newCallId();
      taken.add(id);
      return { id, name: call.name, arguments: parseArguments(call.arguments) };
    });
  }
  if (reasoning.trim()) message.reasoning = reasoning.trim();
  if (finish?.vendor) message.vendor = finish.vendor;
  const response: ModelResponse = { message, usage: finish?.usage ?? { inputTokens: 0, outputTokens: 0 } };
  if (finish?.truncated) response.truncated = true;
  if (finish?.model) response.model = finish.model;
  return response;
}

function isAnswered(id: string, messages: ChatMessage[]): boolean {
  return messages.some((message) => message.role === "tool" && message.toolCallId === id);
}

/** Nine letters and digits is the one form that every vendor accepts. */
function newCallId(): string {
  return randomUUID().slice(-9);
}

function parseArguments(given: JsonObject | string | undefined): JsonObject | string {
  if (isRecord(given)) return given;
  const text = typeof given === "string" ? given : JSON.stringify(given ?? null);
  let value = text.trim() ? parseJson(text) : null;
  // Some servers encode the arguments twice.
  if (typeof value === "string") value = parseJson(value);
  return value === null ? {} : isRecord(value) ? value : text;
}
