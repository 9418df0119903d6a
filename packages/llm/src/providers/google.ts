// Google's Gemini API.
import {
  type Content,
  FunctionCallingConfigMode,
  type GenerateContentConfig,
  GoogleGenAI,
  type Part,
} from "@google/genai";
import type { Json, JsonObject } from "@threadbus/core";
import type { AssistantMessage, ChatMessage, ModelEvent, ModelRequest } from "../model.ts";
import { type Adapter, argumentsOf, declined, type Endpoint, systemText, vendorData } from "./adapter.ts";

/** Google's documented stand-in for the signature of a call that another model made. */
const FOREIGN_SIGNATURE = "skip_thought_signature_validator";
const FILTERED = /SAFETY|RECITATION|LANGUAGE|BLOCKLIST|PROHIBITED|SPII/;
const MODES = {
  auto: FunctionCallingConfigMode.AUTO,
  none: FunctionCallingConfigMode.NONE,
  required: FunctionCallingConfigMode.ANY,
};

function clientFor({ apiKey, baseUrl, headers, fetch }: Endpoint, extraBody?: JsonObject) {
  // With no key at all, the SDK would search the machine for credentials.
  return new GoogleGenAI({
    vertexai: false,
    apiKey: apiKey ?? "none",
    httpOptions: { baseUrl, headers, fetch, extraBody },
  });
}

function modelParts(message: AssistantMessage, endpoint: Endpoint): Part[] {
  const calls = (message.toolCalls ?? []).map(
    (call, position): Part => ({
      functionCall: { name: call.name, args: argumentsOf(call) },
      thoughtSignature: position === 0 ? FOREIGN_SIGNATURE : undefined,
    }),
  );
  return vendorData<Part[]>(message, endpoint) ?? [...(message.content ? [{ text: message.content }] : []), ...calls];
}

/** Neighbours of one side are joined: the responses to parallel calls must be one content. */
function toContents(messages: ChatMessage[], endpoint: Endpoint): Content[] {
  const contents: { role: string; parts: Part[] }[] = [];
  let unanswered: Part[] = [];
  for (const message of messages) {
    let parts: Part[] = [];
    if (message.role === "assistant") {
      parts = modelParts(message, endpoint);
      unanswered = parts.filter((part) => part.functionCall);
    } else if (message.role === "tool") {
      const id = unanswered.shift()?.functionCall?.id;
      const response = { [message.isError ? "error" : "output"]: message.content };
      parts = [{ functionResponse: { id, name: message.name, response } }];
    } else if (message.role === "user" && message.content) {
      parts = [{ text: message.content }];
    }
    const role = message.role === "assistant" ? "model" : "user";
    const last = contents.at(-1);
    if (last?.role === role) last.parts.push(...parts);
    else if (parts.length > 0) contents.push({ role, parts: [...parts] });
  }
  return contents;
}

function toConfig(endpoint: Endpoint, request: ModelRequest): GenerateContentConfig {
  const { tools, toolChoice, outputSchema, temperature, maxTokens } = request;
  const config: GenerateContentConfig = {
    systemInstruction: systemText(request),
    temperature,
    maxOutputTokens: maxTokens,
  };
  if (tools?.length) {
    const declarations = tools.map(({ name, description, parameters }) => ({
      name,
      description,
      parametersJsonSchema: parameters,
    }));
    config.tools = [{ functionDeclarations: declarations }];
    if (typeof toolChoice === "object") {
      config.toolConfig = { functionCallingConfig: { mode: MODES.required, allowedFunctionNames: [toolChoice.name] } };
    } else if (toolChoice) {
      config.toolConfig = { functionCallingConfig: { mode: MODES[toolChoice] } };
    }
  }
  if (outputSchema && !endpoint.refused.has("responseJsonSchema")) {
    config.responseMimeType = "application/json";
    config.responseJsonSchema = outputSchema;
  }
  return config;
}

/** Joins pieces of plain text. A part with a signature stays exactly as it came. */
function addPart(parts: Part[], part: Part): void {
  const isPlain = (other: Part): boolean => other.text !== undefined && !other.thoughtSignature;
  const last = parts.at(-1);
  if (!isPlain(part)) parts.push(part);
  else if (last && isPlain(last) && last.thought === part.thought) last.text += `${part.text}`;
  else if (part.text) parts.push({ ...part });
}

async function* stream(endpoint: Endpoint, request: ModelRequest): AsyncGenerator<ModelEvent> {
  const chunks = await clientFor(endpoint, endpoint.extraBody).models.generateContentStream({
    model: endpoint.id,
    contents: toContents(request.messages, endpoint),
    config: toConfig(endpoint, request),
  });
  const parts: Part[] = [];
  const usage = { inputTokens: 0, outputTokens: 0 };
  let reason: string | undefined;
  for await (const { candidates, usageMetadata: counts, promptFeedback } of chunks) {
    if (promptFeedback?.blockReason) throw declined(endpoint, promptFeedback.blockReason);
    for (const part of candidates?.[0]?.content?.parts ?? []) {
      addPart(parts, part);
      if (part.text) yield { type: part.thought ? "reasoning" : "text", text: part.text };
    }
    if (counts) {
      usage.inputTokens = counts.promptTokenCount ?? 0;
      usage.outputTokens = (counts.candidatesTokenCount ?? 0) + (counts.thoughtsTokenCount ?? 0);
    }
    reason = candidates?.[0]?.finishReason ?? reason;
  }
  if (!reason) return;
  if (FILTERED.test(reason)) throw declined(endpoint, reason);
  const truncated = reason === "MAX_TOKENS" || reason === "CONTINUATION";
  // Such as MALFORMED_FUNCTION_CALL, which another attempt often mends.
  if (reason !== "STOP" && !truncated) throw new Error(`finish reason "${reason}"`);
  const calls = parts.flatMap((part) => part.functionCall ?? []);
  for (const { id, name = "", args } of calls) yield { type: "tool_call", id, name, arguments: args as JsonObject };
  const wantedBack = calls.length > 0 || parts.some((part) => part.thoughtSignature);
  const vendor = wantedBack ? { model: endpoint.model, data: parts as Json } : undefined;
  yield { type: "finish", usage, truncated, vendor };
}

export const adapter: Adapter = {
  stream,
  concessions: { responseJsonSchema: { words: /response_?(json_?)?schema|JSON mode|mime type/i, once: true } },
  async embed(endpoint, texts) {
    // A list of bare strings may be read as the parts of one content, and get one vector.
    const contents = texts.map((text) => ({ role: "user", parts: [{ text }] }));
    const { embeddings = [] } = await clientFor(endpoint).models.embedContent({ model: endpoint.id, contents });
    return embeddings.map(({ values = [] }) => values);
  },
};
