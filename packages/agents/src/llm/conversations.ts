import type { Agent, Turn } from "@threadbus/bus";
import { parseJid } from "@threadbus/core";
import type { History } from "@threadbus/llm";

/** What an LLM agent keeps of one conversation. */
export interface ConversationState {
  state: "active" | "completed" | "max_interactions_reached";
  /** How many messages it has answered. */
  interactionCount: number;
  /** In milliseconds since 1970. */
  startedAt: number;
  lastActivityAt: number;
  history: History;
  /** @internal The thread on which its output is routed on. */
  routeThread?: string;
}

/** The JID's letter case does not count; the thread's does. */
function keyOf(conversation: string): string {
  const [jid = "", ...thread] = conversation.split("/");
  return ["conversation", parseJid(jid).bare, ...thread].join("/");
}

/** Conversations in an agent's store. Each is saved together with the reply that changed it. */
export class Conversations {
  readonly #ttlMs: number;
  /** For each conversation in a turn, whether it has been reset since the turn began. */
  readonly #running = new Map<string, { reset: boolean }>();

  constructor(ttlMs: number) {
    this.#ttlMs = ttlMs;
  }

  read(agent: Agent, conversation: string): Promise<ConversationState | undefined> {
    return agent.get<ConversationState>(keyOf(conversation));
  }

  async reset(agent: Agent, conversation: string): Promise<void> {
    const key = keyOf(conversation);
    const running = this.#running.get(key);
    if (running) running.reset = true;
    await agent.set(key, undefined);
  }

  /** Runs `work`, which changes the state in place. */
  async update<T>(
    agent: Agent,
    turn: Turn,
    conversation: string,
    work: (state: ConversationState) => Promise<T>,
  ): Promise<T> {
    const key = keyOf(conversation);
    const running = { reset: false };
    this.#running.set(key, running);
    try {
      const state = (await agent.get<ConversationState>(key)) ?? newConversation();
      const result = await work(state);
      if (!running.reset) turn.set(key, { ...state, lastActivityAt: Date.now() }, { ttlMs: this.#ttlMs });
      return result;
    } finally {
      if (this.#running.get(key) === running) this.#running.delete(key);
    }
  }
}

export function newConversation(): ConversationState {
  const now = Date.now();
  return { state: "active", interactionCount: 0, startedAt: now, lastActivityAt: now, history: { messages: [] } };
}
