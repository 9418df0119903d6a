// Anthropic's Messages API.
import Anthropic from "@anthropic-ai/sdk";
import { jsonSchemaOutputFormat } from "@anthropic-ai/sdk/helpers/json-schema";
import { deriveId, isRecord, type Json } from "@threadbus/core";
import type { AssistantMessage, ChatMessage, ModelEvent, ModelRequest } from "../model.ts";
import type { JsonSchema } from "../schema.ts";
import {
  type Adapter,
  argumentsOf,
  declined,
  type Endpoint,
  systemText,
  vendorData,
  withoutToolChoice,
} from "./adapter.ts";

type Block = Anthropic.ContentBlockParam;

/** The API demands a limit. */
const DEFAULT_MAX_TOKENS = 8192;

function clientFor({ apiKey, baseUrl, headers, fetch }: Endpoint): Anthropic {
  return new Anthropic({
    // With no key at all, the SDK would search the machine for credentials.
    apiKey: apiKey ?? "none",
    baseURL: baseUrl,
    defaultHeaders: headers,
    fetch,
    maxRetries: 0,
    logLevel: "off",
  });
}

function legalId(id: string): string {
  return /^[\w-]+$/.test(id) ? id : deriveId(id);
}

function isThought({ type }: { type: string }): boolean {
  return type === "thinking" || type === "redacted_thinking";
}

function textBlocks(text: string): Block[] {
  return text.trim() ? [{ type: "text", text }] : [];
}

function assistantBlocks(message: AssistantMessage, endpoint: Endpoint): Block[] {
  const calls = (message.toolCalls ?? []).map(
    (call): Block => ({ type: "tool_use", id: legalId(call.id), name: call.name, input: argumentsOf(call) }),
  );
  // Thinking blocks go back unchanged, and in their places among the others.
  const original = vendorData<Block[]>(message, endpoint);
  if (!original) return [...textBlocks(message.content), ...calls];
  return original.flatMap((block) => {
    if (block.type === "tool_use") return calls.splice(0, 1);
    return block.type === "text" ? textBlocks(block.text) : [block];
  });
}

function blocksOf(message: ChatMessage, endpoint: Endpoint): Block[] {
  if (message.role === "system") return [];
  if (message.role === "user") return textBlocks(message.content);
  if (message.role === "assistant") return assistantBlocks(message, endpoint);
  const { toolCallId, content, isError } = message;
  return [{ type: "tool_result", tool_use_id: legalId(toolCallId), content: content || undefined, is_error: isError }];
}

/** Neighbours of one side are joined, so the results of parallel calls are one user message, ahead of any text. */
function toMessages(messages: ChatMessage[], endpoint: Endpoint): Anthropic.MessageParam[] {
  const joined: { role: "user" | "assistant"; content: Block[] }[] = [];
  const turnStart = messages.findLastIndex(({ role }) => role === "user");
  for (const [position, message] of messages.entries()) {
    const role = message.role === "assistant" ? "assistant" : "user";
    const keepsThoughts = !endpoint.refused.has(position < turnStart ? "earlier_thinking" : "thinking");
    const content = blocksOf(message, endpoint).filter((block) => keepsThoughts || !isThought(block));
    const last = joined.at(-1);
    if (last?.role === role) last.content.push(...content);
    else if (content.length > 0) joined.push({ role, content });
  }
  return joined;
}

function toolFields({ tools, toolChoice = "auto", parallelToolCalls, messages }: ModelRequest) {
  if (!tools?.length) {
    // A history with tool calls needs those tools declared, even when none may be called.
    const used = new Set(messages.flatMap((message) => (message.role === "tool" ? message.name : [])));
    const declared = [...used].map((name) => ({ name: legalId(name), input_schema: { type: "object" as const } }));
    return used.size > 0 ? { tools: declared, tool_choice: { type: "none" as const } } : {};
  }
  const single = parallelToolCalls === false ? { disable_parallel_tool_use: true } : {};
  const tool_choice: Anthropic.ToolChoice =
    typeof toolChoice === "object"
      ? { type: "tool", name: toolChoice.name, ...single }
      : toolChoice === "none"
        ? { type: "none" }
        : { type: toolChoice === "required" ? "any" : "auto", ...single };
  return {
    tools: tools.map(({ parameters, ...tool }) => ({
      ...tool,
      input_schema: { ...parameters, type: "object" as const },
    })),
    tool_choice,
  };
}

function hasOpenObject(schema: unknown): boolean {
  if (Array.isArray(schema)) return schema.some(hasOpenObject);
  if (!isRecord(schema)) return false;
  const open = schema.type === "object" && (!schema.properties || Boolean(schema.additionalProperties));
  return open || Object.values(schema).some(hasOpenObject);
}

/** The SDK narrows a schema to what the API can enforce. That closes every object, which would empty a dictionary. */
function outputFormat(schema: JsonSchema | undefined): Anthropic.JSONOutputFormat | undefined {
  if (schema?.type !== "object" || hasOpenObject(schema)) return undefined;
  try {
    return { type: "json_schema", schema: jsonSchemaOutputFormat({ ...schema, type: "object" }).schema };
  } catch {
    // The prompt still carries a schema that the SDK cannot narrow.
    return undefined;
  }
}

function toBody(endpoint: Endpoint, given: ModelRequest): Anthropic.MessageCreateParamsStreaming {
  const request = endpoint.refused.has("tool_choice") ? withoutToolChoice(given) : given;
  const { output_config: config, ...extra } = endpoint.extraBody ?? {};
  const format = endpoint.refused.has("output_config") ? undefined : outputFormat(request.outputSchema);
  return {
    model: endpoint.id,
    max_tokens: request.maxTokens ?? DEFAULT_MAX_TOKENS,
    system: systemText(request),
    messages: toMessages(request.messages, endpoint),
    ...toolFields(request),
    ...(request.temperature === undefined ? {} : { temperature: request.temperature }),
    output_config: format || config ? { format, ...(isRecord(config) && config) } : undefined,
    ...extra,
    stream: true,
  };
}

async function* stream(endpoint: Endpoint, request: ModelRequest): AsyncGenerator<ModelEvent> {
  const blocks: Anthropic.ContentBlock[] = [];
  const inputs: string[] = [];
  const usage = { inputTokens: 0, outputTokens: 0 };
  let reason: Anthropic.StopReason | null = null;
  for await (const event of await clientFor(endpoint).messages.create(toBody(endpoint, request))) {
    if (event.type === "content_block_start") {
      blocks[event.index] = event.content_block;
    } else if (event.type === "content_block_delta") {
      const { delta } = event;
      const block = blocks[event.index];
      if (delta.type === "text_delta" && block?.type === "text") {
        block.text += delta.text;
        yield { type: "text", text: delta.text };
      } else if (delta.type === "thinking_delta" && block?.type === "thinking") {
        block.thinking += delta.thinking;
        yield { type: "reasoning", text: delta.thinking };
      } else if (delta.type === "signature_delta" && block?.type === "thinking") {
        block.signature = delta.signature;
      } else if (delta.type === "input_json_delta") {
        inputs[event.index] = (inputs[event.index] ?? "") + delta.partial_json;
      }
    } else if (event.type === "message_start" || event.type === "message_delta") {
      if (event.type === "message_delta") reason = event.delta.stop_reason ?? reason;
      const counts = event.type === "message_start" ? event.message.usage : event.usage;
      if (!counts) continue;
      const cached = (counts.cache_creation_input_tokens ?? 0) + (counts.cache_read_input_tokens ?? 0);
      usage.inputTokens = Math.max(usage.inputTokens, (counts.input_tokens ?? 0) + cached);
      usage.outputTokens = counts.output_tokens ?? usage.outputTokens;
    }
  }
  if (!reason) return;
  if (reason === "refusal") throw declined(endpoint, reason);
  for (const [index, block] of blocks.entries()) {
    if (block?.type !== "tool_use") continue;
    yield {
      type: "tool_call",
      id: block.id,
      name: block.name,
      arguments: inputs[index] || JSON.stringify(block.input),
    };
  }
  const vendor = blocks.some(isThought)
    ? { model: endpoint.model, data: blocks.filter(Boolean) as unknown as Json }
    : undefined;
  const truncated = reason === "max_tokens" || reason === "model_context_window_exceeded" || reason === "pause_turn";
  yield { type: "finish", usage, truncated, vendor };
}

const STALE_THOUGHT =
  /Invalid `signature` in `thinking` block|blocks in the latest assistant message cannot be modified/;

export const adapter: Adapter = {
  stream,
  concessions: {
    output_config: { words: /output[_ ](config|format)/, once: true },
    tool_choice: { words: /tool_choice/ },
    // A signature covers all that came before it. Context, a summary or a trimmed history voids those of earlier turns;
    // a trimmed tool result or a last round without tools voids this turn's too.
    earlier_thinking: { words: STALE_THOUGHT },
    thinking: { words: STALE_THOUGHT, once: true },
  },
};
