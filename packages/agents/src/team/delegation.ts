import type { Message } from "@threadbus/bus";
import { codeOf, deriveId } from "@threadbus/core";
import type { ToolContext } from "@threadbus/llm";
import { type Caller, sourcesOf } from "../bus-tool.ts";

const REMEMBER_MS = 30 * 24 * 3_600_000;

export interface Delegation {
  to: string;
  text: string;
  /** Starts the thread's name. */
  prefix: string;
  timeoutMs: number;
  metadata?: Record<string, string>;
}

/**
 * Asks another agent on a thread that derives from the caller's conversation, so that it remembers this user's
 * earlier tasks and nobody else's. When that agent has ended the thread, a new one takes its place.
 */
export async function delegate(
  { to, text, prefix, timeoutMs, metadata }: Delegation,
  caller: ToolContext & Caller,
): Promise<string> {
  const { agent, message, signal, conversation = message.conversation } = caller;
  const key = `delegation ${to} ${conversation}`;
  const ask = (renewal: string): Promise<Message> =>
    agent.request(to, text, { thread: `${prefix}-${deriveId(conversation, renewal)}`, timeoutMs, metadata, signal });
  const reply = await ask((await agent.get<string>(key)) ?? "").catch(async (error: unknown) => {
    if (codeOf(error) !== "conversation_ended") throw error;
    await agent.set(key, caller.idempotencyKey, { ttlMs: REMEMBER_MS });
    return ask(caller.idempotencyKey);
  });
  caller.addSources(sourcesOf(reply));
  return reply.body;
}
