// Measuring and shortening text for prompts and error messages.
import type { ChatMessage } from "./model.ts";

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

export function messageTokens(message: ChatMessage, count = estimateTokens): number {
  const framing = 4;
  if (message.role !== "assistant") return framing + count(message.content);
  const calls = message.toolCalls ? count(JSON.stringify(message.toolCalls)) : 0;
  return framing + count(message.content) + calls + (message.reasoning ? count(message.reasoning) : 0);
}
