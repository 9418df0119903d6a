// OpenAI's Chat Completions API, as OpenAI and the many servers that imitate it speak it.
import { deriveId, isRecord, type Json, type JsonObject, parseJson } from "@threadbus/core";
import OpenAI from "openai";
import type { ChatMessage, ModelEvent, ModelRequest, Usage } from "../model.ts";
import { type Adapter, argumentsOf, declined, type Endpoint, vendorData, withoutToolChoice } from "./adapter.ts";
import { chunksOf } from "./openai-chunks.ts";

/** The fields that DeepSeek, OpenRouter and Gemini's compatible route want back. */
type Echo = { reasoning_content?: string; reasoning_details?: JsonObject[]; extra_content?: Json[] };

interface CallDelta {
  index?: number | null;
  id?: string | null;
  function?: { name?: string | null; arguments?: string | JsonObject | null };
  extra_content?: Json;
}

/** Mistral's reasoning models write their content as a list of these. */
type Part = { text?: string; thinking?: Part[] };

interface Delta extends Omit<Echo, "extra_content"> {
  content?: string | Part[] | null;
  refusal?: string | null;
  reasoning?: string | null;
  tool_calls?: CallDelta[] | null;
}

interface PartialCall {
  index: CallDelta["index"];
  id: string | undefined;
  name: string;
  arguments: string;
  extra: Json;
}

function clientFor({ apiKey, baseUrl, headers, official, fetch }: Endpoint): OpenAI {
  // The SDK reads these from the environment. They are meant for OpenAI, and may hold a key.
  const ambient = official ? [] : (process.env.OPENAI_CUSTOM_HEADERS?.match(/^[^:\n]+(?=:)/gm) ?? []);
  const withheld = [...ambient, ...(apiKey ? [] : ["Authorization"])].map((name) => [name.trim(), null]);
  return new OpenAI({
    apiKey: apiKey ?? "none",
    baseURL: baseUrl,
    defaultHeaders: {
      ...Object.fromEntries(withheld),
      ...(apiKey && { Authorization: `Bearer ${apiKey}` }),
      ...headers,
    },
    ...(official ? {} : { organization: null, project: null }),
    fetch,
    maxRetries: 0,
    logLevel: "off",
  });
}

function toMessage(message: ChatMessage, endpoint: Endpoint): OpenAI.ChatCompletionMessageParam {
  // OpenAI refuses the longer ids that other servers make.
  const idOf = (id: string): string => (endpoint.official && id.length > 40 ? deriveId(id) : id);
  if (message.role === "tool")
    return { role: "tool", tool_call_id: idOf(message.toolCallId), content: message.content };
  if (message.role !== "assistant") return { role: message.role, content: message.content };
  const { extra_content: extras, ...echo } = vendorData<Echo>(message, endpoint) ?? {};
  if (endpoint.refused.has("missing_reasoning")) echo.reasoning_content ??= message.reasoning ?? " ";
  const calls = message.toolCalls?.map((call, position) => ({
    id: idOf(call.id),
    type: "function" as const,
    function: { name: call.name, arguments: JSON.stringify(argumentsOf(call)) },
    extra_content: extras?.[position] ?? undefined,
  }));
  return { role: "assistant", content: message.content, tool_calls: calls?.length ? calls : undefined, ...echo };
}

/** Whether OpenAI can enforce a schema: every object is closed, and requires all of its properties. */
function isStrict(schema: unknown): boolean {
  if (!isRecord(schema)) return false;
  const { type, properties = {}, required, additionalProperties, items, anyOf, $defs = {}, $ref } = schema;
  if (["allOf", "oneOf", "not", "if", "prefixItems"].some((keyword) => keyword in schema)) return false;
  if (!isRecord(properties) || !isRecord($defs) || !(type || anyOf || $ref)) return false;
  const types = [type].flat();
  const whole = Object.keys(properties).every((name) => Array.isArray(required) && required.includes(name));
  if (types.includes("object") && !(whole && additionalProperties === false)) return false;
  const parts = [...Object.values(properties), ...Object.values($defs), ...(Array.isArray(anyOf) ? anyOf : [])];
  return parts.every(isStrict) && (!types.includes("array") || isStrict(items));
}

function toBody(endpoint: Endpoint, given: ModelRequest): OpenAI.ChatCompletionCreateParamsStreaming {
  const { official, refused } = endpoint;
  const request = refused.has("tool_choice") ? withoutToolChoice(given) : given;
  const { tools, toolChoice, outputSchema: schema } = request;
  // OpenAI refuses the old field aloud, while other servers ignore the new one in silence. So the old one is the safe guess.
  const modern =
    official && /^(gpt-\d|o\d)/.test(endpoint.id) ? !refused.has("max_completion_tokens") : refused.has("max_tokens");
  const body: OpenAI.ChatCompletionCreateParamsStreaming = {
    model: endpoint.id,
    messages: request.messages.map((message) => toMessage(message, endpoint)),
    stream: true,
    temperature: request.temperature,
    [modern ? "max_completion_tokens" : "max_tokens"]: request.maxTokens,
  };
  if (!refused.has("stream_options")) body.stream_options = { include_usage: true };
  if (tools?.length) {
    body.tools = tools.map((tool) => ({ type: "function", function: tool }));
    body.tool_choice = typeof toolChoice === "object" ? { type: "function", function: toolChoice } : toolChoice;
    if (!refused.has("parallel_tool_calls")) body.parallel_tool_calls = request.parallelToolCalls;
  }
  if (schema?.type === "object" && !refused.has("response_format")) {
    // The older form. DeepSeek takes it to mean any JSON, and llama-cpp-python enforces the schema in it.
    const older = { type: "json_object" as const, schema };
    const json_schema = { name: "reply", schema, strict: isStrict(schema) };
    body.response_format = refused.has("json_schema") ? older : { type: "json_schema", json_schema };
  }
  return { ...body, ...endpoint.extraBody };
}

/**
 * Adds a piece to the call that it belongs to. Servers differ: some give every call the index 0 or none, some give
 * no id, one id to all calls or a new id to each piece, and some repeat the name with every piece.
 */
function addPiece(calls: PartialCall[], { index, id, function: piece, extra_content }: CallDelta): void {
  const given = piece?.arguments ?? "";
  const text = typeof given === "string" ? given : JSON.stringify(given);
  const name = piece?.name ?? "";
  const placed = calls.filter((call) => typeof index !== "number" || call.index === index);
  let call = placed.findLast((other) => id && other.id === id) ?? placed.at(-1);
  if (call?.name && name) {
    const newId = Boolean(id && call.id && id !== call.id);
    const opens = text.trimStart().startsWith("{");
    const whole = (opens || !text) && call.arguments.trimEnd().endsWith("}") && isRecord(parseJson(call.arguments));
    const another = name !== call.name || (newId && (!call.arguments || whole || !text)) || (whole && opens);
    if (another) call = undefined;
  }
  // A nameless piece under a new index goes on with the last call.
  if (!call && !name && !id) call = calls.at(-1);
  if (!call) {
    call = { index, id: undefined, name: "", arguments: "", extra: null };
    calls.push(call);
  }
  call.id ||= id ?? undefined;
  call.name ||= name;
  // Some servers open a call with "{}" and then stream its real arguments.
  call.arguments = call.arguments === "{}" && text.trim() ? text : call.arguments + text;
  call.extra ??= extra_content ?? null;
}

/** OpenRouter streams each reasoning block in pieces, and wants the whole blocks back. */
function addDetail(details: JsonObject[], piece: JsonObject): void {
  const last = details.at(-1);
  const field = piece.type === "reasoning.text" ? "text" : piece.type === "reasoning.summary" ? "summary" : undefined;
  if (!last || !field || last.type !== piece.type || last.index !== piece.index) {
    details.push({ ...piece });
    return;
  }
  const text = `${last[field] ?? ""}${piece[field] ?? ""}`;
  Object.assign(last, Object.fromEntries(Object.entries(piece).filter(([, value]) => value)), { [field]: text });
}

function textOf(content: Delta["content"]): string {
  return Array.isArray(content) ? content.map((part) => part.text ?? "").join("") : (content ?? "");
}

async function* stream(endpoint: Endpoint, request: ModelRequest): AsyncGenerator<ModelEvent> {
  const calls: PartialCall[] = [];
  const details: JsonObject[] = [];
  let thoughts = "";
  let reason: string | undefined;
  let usage: Usage | undefined;
  const response = await clientFor(endpoint).chat.completions.create(toBody(endpoint, request)).asResponse();
  for await (const chunk of chunksOf(response)) {
    if (chunk.usage) {
      usage = { inputTokens: chunk.usage.prompt_tokens ?? 0, outputTokens: chunk.usage.completion_tokens ?? 0 };
    }
    const choice = chunk.choices?.[0];
    const delta = (choice?.delta ?? {}) as Delta;
    const parts = Array.isArray(delta.content) ? delta.content : [];
    const reasoning =
      delta.reasoning_content || delta.reasoning || textOf(parts.flatMap((part) => part.thinking ?? []));
    const text = textOf(delta.content);
    if (reasoning) yield { type: "reasoning", text: reasoning };
    if (text) yield { type: "text", text };
    thoughts += delta.reasoning_content ?? "";
    for (const piece of delta.reasoning_details ?? []) addDetail(details, piece);
    for (const piece of delta.tool_calls ?? []) addPiece(calls, piece);
    if (delta.refusal) throw declined(endpoint, "refusal");
    reason = choice?.finish_reason || reason;
  }
  if (!reason) return;
  if (reason === "content_filter") throw declined(endpoint, reason);
  if (/^(error|abort|insufficient_system_resource)$/.test(reason)) throw new Error(`finish reason "${reason}"`);
  for (const { id, name, arguments: text } of calls) yield { type: "tool_call", id, name, arguments: text };
  const echo: Echo = {};
  if (thoughts && calls.length > 0) echo.reasoning_content = thoughts;
  if (details.length > 0) echo.reasoning_details = details;
  if (calls.some((call) => call.extra)) echo.extra_content = calls.map((call) => call.extra);
  const vendor = Object.keys(echo).length > 0 ? { model: endpoint.model, data: echo } : undefined;
  yield { type: "finish", usage, truncated: reason === "length" || reason === "model_length", vendor };
}

export const adapter: Adapter = {
  stream,
  concessions: {
    json_schema: { words: /response_format|json_schema/, once: true },
    response_format: { words: /response_format/, once: true },
    parallel_tool_calls: { words: /parallel_tool_calls/ },
    // A complaint about the number in a field is the user's to hear.
    max_completion_tokens: {
      words: /^(?=.*max_completion_tokens).*(unsupported|not supported|unknown|unrecogni[sz]ed|extra)/is,
    },
    max_tokens: { words: /^(?=.*max_tokens).*(unsupported|not supported)/is },
    stream_options: { words: /stream_options/ },
    tool_choice: { words: /tool_choice/ },
    // DeepSeek wants the field on every earlier reply, even on one that it did not write.
    missing_reasoning: { words: /reasoning_content.{0,40}must be passed back|reasoning_content is missing/ },
  },
  async embed(endpoint, input) {
    // Left to itself the SDK asks for base64, and misreads the numbers of a server that ignores that.
    const body = { model: endpoint.id, input, encoding_format: "float" as const };
    const { data } = await clientFor(endpoint).embeddings.create(body);
    return data.sort((a, b) => a.index - b.index).map((item) => item.embedding);
  },
};
