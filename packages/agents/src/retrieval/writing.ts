// Remembered answers: the only knowledge that can be added and removed over the bus.
import type { Message, Reply } from "@threadbus/bus";
import { isRecord, type JsonObject, ThreadbusError } from "@threadbus/core";
import { allOf, type Filter, KnowledgeBase, type Retriever } from "@threadbus/knowledge";
import type { Caller } from "../bus-tool.ts";

export const REMEMBER = "knowledge_remember";
export const FORGET = "knowledge_forget";

export function isWrite({ metadata }: Message): boolean {
  return metadata.message_type === REMEMBER || metadata.message_type === FORGET;
}

/** `scope` is the caller's filter: an entry is added inside it, and only entries inside it are removed. */
export async function write(retriever: Retriever, scope: Filter, { agent, turn, message }: Caller): Promise<Reply> {
  const { body, data, metadata, sender } = message;
  const { signal } = turn;
  if (!(retriever instanceof KnowledgeBase)) {
    throw new ThreadbusError("invalid_input", "This retriever cannot be written to. Give the agent a KnowledgeBase.");
  }
  const within = (id: string): Filter => allOf(scope, { remembered: id }) ?? {};
  if (metadata.message_type === FORGET) {
    const remove = (): Promise<number> => retriever.delete({ filters: within(body.trim()) }, { signal });
    if ((await turn.step("forget", remove, { idempotent: true })) > 0) return `Forgot ${body.trim()}.`;
    throw new ThreadbusError("invalid_input", "No remembered answer has this id. A search shows the ids.");
  }
  const { question, author = sender } = isRecord(data) ? data : ({} as JsonObject);
  if (typeof question !== "string" || typeof author !== "string" || body.trim() === "") {
    throw new ThreadbusError(
      "invalid_input",
      "To remember an answer, send it as the body, with `question` in the data.",
    );
  }
  const id = `remembered-${turn.idempotencyKey}`;
  const date = new Date().toISOString();
  const fixed = Object.entries(scope).filter(([key, value]) => !key.startsWith("$") && typeof value !== "object");
  const about = { source: `Answer by ${author}, ${date.slice(0, 10)}`, title: question, author, date, addedBy: sender };
  // Whoever meets the entry as a source needs both of these to have it forgotten.
  const handle = { remembered: id, keptBy: agent.jid };
  const entry = { id, content: body, metadata: { ...about, ...Object.fromEntries(fixed), ...handle } };
  await retriever.add([entry], { signal });
  if ((await retriever.count({ filters: within(id) })) > 0) return { body: id, data: { id } };
  await retriever.delete(id);
  throw new ThreadbusError(
    "forbidden",
    "The entry would lie outside its writer's filter. Use plain values in that filter.",
  );
}
