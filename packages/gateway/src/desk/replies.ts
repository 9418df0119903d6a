// What a chat shows of an agent's reply and progress. Both come from outside, so nothing of their shape is assumed.
import { sourcesOf } from "@threadbus/agents";
import type { Message } from "@threadbus/bus";
import { isRecord, parseJson } from "@threadbus/core";
import type { Exchange, Source, ToolCall } from "../protocol.ts";

export const MAX_ANSWER_CHARACTERS = 200_000;
const MAX_SOURCES = 30;

function textOf(value: unknown, limit: number): string | undefined {
  if (typeof value !== "string" || value === "") return undefined;
  return value.length > limit ? `${value.slice(0, limit).toWellFormed()}…` : value;
}

function toSource({ title, uri, content, metadata }: Record<string, unknown>): Source {
  const about = isRecord(metadata) ? metadata : {};
  const place = textOf(uri ?? about.source, 2000);
  const [id, agent] = [textOf(about.remembered, 200), textOf(about.keptBy, 2000)];
  return {
    title: textOf(title ?? about.heading ?? about.title, 200) ?? place ?? "Untitled",
    uri: place,
    excerpt: textOf(content, 1500) ?? "",
    remembered: id && agent ? { id, agent } : undefined,
  };
}

export function readReply(reply: Message): Pick<Exchange, "text" | "sources"> {
  const json = reply.metadata.message_type === "retrieval_response" ? parseJson(reply.body) : undefined;
  const found = isRecord(json) && Array.isArray(json.documents) ? (json.documents as unknown[]).filter(isRecord) : null;
  const sources = (found ?? sourcesOf(reply)).slice(0, MAX_SOURCES).map(toSource);
  if (found) return { text: `Found ${found.length} ${found.length === 1 ? "passage" : "passages"}.`, sources };
  const cut = reply.body.length > MAX_ANSWER_CHARACTERS ? "\n\n(The console shows the first 200,000 characters.)" : "";
  return { text: (textOf(reply.body, MAX_ANSWER_CHARACTERS) ?? "") + cut, sources };
}

export function readToolCall(progress: unknown): ToolCall | undefined {
  if (!isRecord(progress)) return undefined;
  const [id, name, { state }] = [textOf(progress.call, 200), textOf(progress.tool, 200), progress];
  return id && name && (state === "running" || state === "done" || state === "failed")
    ? { id, name, state }
    : undefined;
}
