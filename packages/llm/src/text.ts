// Measuring and shortening text for prompts and error messages.
import type { JsonObject } from "@threadbus/core";
import type { ChatMessage } from "./model.ts";

/** What a chat template adds to each message. */
const FRAMING_TOKENS = 4;

/** The first `length` characters, without half a surrogate pair, which vendors refuse. */
function head(text: string, length: number): string {
  const last = text.charCodeAt(length - 1);
  return text.slice(0, last >= 0xd800 && last <= 0xdbff ? length - 1 : length);
}

/** Cuts a text for a model, and tells it how much is missing. */
export function clip(text: string, maxChars: number): string {
  if (text.length <= maxChars) return text;
  const kept = head(text, maxChars);
  return `${kept}\n[${text.length - kept.length} more characters were cut off]`;
}

/** Someone else's text, made fit to be quoted inside a one-line error. */
export function oneLine(text: string): string {
  const line = head(text, 2000)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return line.length > 300 ? `${head(line, 300)}…` : line.replace(/\.$/, "");
}

/** A string as it is, anything else as JSON. */
export function asText(value: unknown): string {
  if (typeof value === "string") return value;
  const plain = (_: string, item: unknown): unknown => {
    if (typeof item === "bigint") return String(item);
    if (item instanceof Map) return Object.fromEntries(item);
    return item instanceof Set ? [...item] : item;
  };
  return JSON.stringify(value, plain) ?? "";
}

/** About four bytes of UTF-8 make a token, in most languages and for most models. */
export function estimateTokens(text: string): number {
  return Math.ceil(Buffer.byteLength(text) / 4);
}

/** About the bytes of a value as JSON, in a fraction of the time that writing it takes. */
function jsonBytes(value: unknown): number {
  if (typeof value === "string") return Buffer.byteLength(value) + 3;
  if (typeof value !== "object" || value === null) return 6;
  let bytes = 2;
  if (Array.isArray(value)) for (const item of value) bytes += jsonBytes(item);
  else for (const key in value) bytes += key.length + 3 + jsonBytes((value as JsonObject)[key]);
  return bytes;
}

/** A message's tokens, by the estimate or by a tokenizer. */
export function messageTokens(message: ChatMessage, tokenizer?: (text: string) => number): number {
  const count = tokenizer ?? estimateTokens;
  const tokens = FRAMING_TOKENS + (message.content ? count(message.content) : 0);
  if (message.role !== "assistant") return tokens;
  const { toolCalls, reasoning } = message;
  const calls = toolCalls ? (tokenizer?.(JSON.stringify(toolCalls)) ?? Math.ceil(jsonBytes(toolCalls) / 4)) : 0;
  return tokens + calls + (reasoning ? count(reasoning) : 0);
}
