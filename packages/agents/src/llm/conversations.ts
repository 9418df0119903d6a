import type { Agent, Turn } from "@threadbus/bus";
import { parseJid } from "@threadbus/core";
import type { History } from "@threadbus/llm";
import { HistoryPages, type Part } from "./history-pages.ts";

/** What an LLM agent keeps of one conversation. */
export interface ConversationState {
  /** Only an `active` conversation is answered. */
  state: "active" | "completed" | "max_interactions_reached";
  /** How many messages it has answered. */
  interactionCount: number;
  /** In milliseconds since 1970. */
  startedAt: number;
  /** In milliseconds since 1970. */
  lastActivityAt: number;
  /** What its history strategy has kept. */
  history: History;
  /** @internal The thread on which its output is routed on. */
  routeThread?: string;
}

/** A conversation's row. */
interface Stored extends Omit<ConversationState, "history"> {
  history: Omit<History, "messages"> & { messages: Part[] };
}

/** A conversation's id as messages have it. The JID's letter case does not count; the thread's does. */
export function parseConversationId(id: string): { user: string; conversation: string } {
  const [jid = id, ...thread] = typeof id === "string" ? id.split("/") : [];
  const user = parseJid(jid).bare;
  return { user, conversation: [user, ...thread].join("/") };
}

const keyOf = (conversation: string): string => `conversation/${conversation}`;

/** Conversations in an agent's store. Each is saved together with the reply that changed it. */
export class Conversations {
  readonly #ttlMs: number;
  readonly #pages: HistoryPages;
  /** For each conversation in a turn, whether it has been reset since the turn began. */
  readonly #running = new Map<string, { reset: boolean }>();

  constructor(ttlMs: number) {
    this.#ttlMs = ttlMs;
    this.#pages = new HistoryPages(ttlMs);
  }

  async read(agent: Agent, conversation: string): Promise<ConversationState | undefined> {
    // A turn that ends meanwhile may replace a page, which the second look finds.
    const opened = (await this.#open(agent, conversation)) ?? (await this.#open(agent, conversation));
    return structuredClone(opened?.state);
  }

  async reset(agent: Agent, conversation: string): Promise<void> {
    const discardTurn = (): void => {
      const running = this.#running.get(conversation);
      if (running) running.reset = true;
    };
    discardTurn();
    const stored = await agent.get<Stored>(keyOf(conversation));
    const parts = stored?.history.messages ?? [];
    await Promise.all([agent.set(keyOf(conversation), undefined), this.#pages.remove(agent, parts)]);
    // One that began before the removal was committed has read the old history.
    discardTurn();
  }

  /** Runs `work`, which changes the state in place. */
  async update<T>(
    agent: Agent,
    turn: Turn,
    conversation: string,
    work: (state: ConversationState) => Promise<T>,
  ): Promise<T> {
    const running = { reset: false };
    this.#running.set(conversation, running);
    try {
      const { state = newConversation(), pages = [] } = (await this.#open(agent, conversation)) ?? {};
      const result = await work(state);
      if (running.reset) return result;
      const history = { ...state.history, messages: this.#pages.save(turn, state.history.messages, pages) };
      const stored: Stored = { ...state, history, lastActivityAt: Date.now() };
      turn.set(keyOf(conversation), stored, { ttlMs: this.#ttlMs });
      return result;
    } finally {
      if (this.#running.get(conversation) === running) this.#running.delete(conversation);
    }
  }

  async #open(agent: Agent, conversation: string) {
    const stored = await agent.get<Stored>(keyOf(conversation));
    const opened = stored && (await this.#pages.open(agent, stored.history.messages));
    if (!opened) return undefined;
    const state: ConversationState = { ...stored, history: { ...stored.history, messages: opened.messages } };
    return { state, pages: opened.pages };
  }
}

export function newConversation(): ConversationState {
  const now = Date.now();
  return { state: "active", interactionCount: 0, startedAt: now, lastActivityAt: now, history: { messages: [] } };
}
