import type { Message } from "@threadbus/bus";
import { codeOf, deriveId, parseJid } from "@threadbus/core";
import type { ToolContext } from "@threadbus/llm";
import { type Caller, sourcesOf } from "../bus-tool.ts";
import { DEFAULT_MARKERS } from "../llm/markers.ts";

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
  const wasKnown = agent.knowsAsThreadbus(parseJid(to).bare);

  async function ask(renewal: string): Promise<Message> {
    const thread = `${prefix}-${deriveId(conversation, renewal)}`;
    const leaveThread = (): Promise<void> => agent.set(key, thread, { ttlMs: REMEMBER_MS });
    try {
      const reply = await agent.request(to, text, { thread, timeoutMs, metadata, signal });
      // SPADE-LLM is silent on a thread after a marker or a failure.
      if (reply.origin === "spade" && DEFAULT_MARKERS.some((marker) => reply.body.includes(marker)))
        await leaveThread();
      return reply;
    } catch (error) {
      // It names no request either, so its late answer would pass for that to the next task on the thread.
      const spoilt = ["handler_failed", "timeout", "cancelled"].includes(codeOf(error) ?? "");
      if (spoilt && !wasKnown && !agent.knowsAsThreadbus(parseJid(to).bare)) await leaveThread();
      throw error;
    }
  }

  const reply = await ask((await agent.get<string>(key)) ?? "").catch(async (error: unknown) => {
    if (codeOf(error) !== "conversation_ended") throw error;
    await agent.set(key, caller.idempotencyKey, { ttlMs: REMEMBER_MS });
    return ask(caller.idempotencyKey);
  });
  caller.addSources(sourcesOf(reply));
  return reply.body;
}
