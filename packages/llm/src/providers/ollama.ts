// Ollama's native API. Its OpenAI-compatible route cannot set the context window.
import { defaultLogger, isRecord } from "@threadbus/core";
import { type ChatRequest, type Message, Ollama, type Tool } from "ollama";
import type { ChatMessage, ModelEvent, ModelRequest } from "../model.ts";
import { estimateTokens, messageTokens } from "../text.ts";
import { type Adapter, argumentsOf, type Endpoint, withoutToolChoice } from "./adapter.ts";

function clientFor({ baseUrl, apiKey, headers, fetch }: Endpoint): Ollama {
  const key: Record<string, string> = apiKey ? { Authorization: `Bearer ${apiKey}` } : {};
  return new Ollama({ host: baseUrl, fetch, headers: { ...key, ...headers } });
}

function toMessage(message: ChatMessage): Message {
  const { role, content } = message;
  if (message.role === "tool") return { role, content, tool_name: message.name };
  if (message.role !== "assistant") return { role, content };
  const calls = message.toolCalls?.map((call) => ({ function: { name: call.name, arguments: argumentsOf(call) } }));
  return { role, content, thinking: message.reasoning, tool_calls: calls };
}

function toBody(endpoint: Endpoint, request: ModelRequest): ChatRequest & { stream: true } {
  const { messages, tools = [], temperature, maxTokens } = withoutToolChoice(request);
  const { options, ...extra } = endpoint.extraBody ?? {};
  return {
    model: endpoint.id,
    messages: messages.map(toMessage),
    tools:
      tools.length > 0
        ? tools.map(({ strict: _, ...tool }) => ({ type: "function", function: tool }) as Tool)
        : undefined,
    format: request.outputSchema,
    options: {
      num_ctx: endpoint.contextWindow,
      temperature,
      num_predict: maxTokens,
      ...(isRecord(options) && options),
    },
    ...extra,
    stream: true,
  };
}

async function* stream(endpoint: Endpoint, request: ModelRequest): AsyncGenerator<ModelEvent> {
  const body = toBody(endpoint, request);
  const calls: ModelEvent[] = [];
  for await (const chunk of await clientFor(endpoint).chat(body)) {
    const { thinking, content, tool_calls } = chunk.message ?? {};
    if (thinking) yield { type: "reasoning", text: thinking };
    if (content) yield { type: "text", text: content };
    for (const call of tool_calls ?? []) {
      calls.push({ type: "tool_call", name: call.function.name, arguments: call.function.arguments });
    }
    if (!chunk.done) continue;
    const usage = { inputTokens: chunk.prompt_eval_count ?? 0, outputTokens: chunk.eval_count ?? 0 };
    warnOfCut(endpoint, request, body, usage.inputTokens);
    yield* calls;
    yield { type: "finish", usage, truncated: chunk.done_reason === "length" };
  }
}

/** Ollama says nothing when it cuts: it drops whole messages, or fills the window to the brim. */
function warnOfCut({ model }: Endpoint, request: ModelRequest, body: ChatRequest, tokensRead: number): void {
  const contextWindow = body.options?.num_ctx ?? 0;
  const tools = estimateTokens(JSON.stringify(body.tools ?? []));
  const tokensSent = request.messages.reduce((sum, message) => sum + messageTokens(message), tools);
  if (tokensSent <= contextWindow && tokensRead < contextWindow - 1) return;
  const fields = { model, contextWindow, tokensSent, tokensRead };
  (request.logger ?? defaultLogger()).warn(fields, "Ollama has probably cut the prompt; raise contextWindow");
}

export const adapter: Adapter = {
  stream,
  async embed(endpoint, input) {
    return (await clientFor(endpoint).embed({ model: endpoint.id, input })).embeddings;
  },
};
