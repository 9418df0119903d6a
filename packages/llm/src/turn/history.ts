// What of a conversation is kept. History is cut between exchanges, so a tool call never loses its result.
import { positive, wholeNumber } from "@threadbus/core";
import type { ChatMessage } from "../model.ts";
import { clip, messageTokens } from "../text.ts";

/** A conversation so far, as plain JSON. Start with `{ messages: [] }`. */
export type History = { messages: ChatMessage[]; summary?: string };

/** A strategy that bounds history. */
export interface ContextManagement {
  /** The earlier messages that the model is sent. They are also what is stored, unless there is a `compact`. */
  select(messages: ChatMessage[]): ChatMessage[];
  /** What is stored after a turn. `ask` calls the model, and gives `undefined` if that failed. */
  compact?(history: History, ask: (prompt: string) => Promise<string | undefined>): Promise<History>;
}

type Cost = (message: ChatMessage) => number;
const one: Cost = () => 1;

/** Each user message with all that answers it. */
function exchangesOf(messages: ChatMessage[]): ChatMessage[][] {
  const exchanges: ChatMessage[][] = [];
  for (const message of messages) {
    const last = exchanges.at(-1);
    if (last && message.role !== "user") last.push(message);
    else exchanges.push([message]);
  }
  return exchanges;
}

function isToolTraffic(message: ChatMessage): boolean {
  return message.role === "tool" || (message.role === "assistant" && Boolean(message.toolCalls?.length));
}

function total(messages: ChatMessage[], cost: Cost): number {
  return messages.reduce((sum, message) => sum + cost(message), 0);
}

/** Takes exchanges in the order given until the budget is spent. One that is too big loses its tool traffic first. */
function take(exchanges: ChatMessage[][], budget: number, cost: Cost): ChatMessage[] {
  const taken: ChatMessage[][] = [];
  let left = budget;
  for (const exchange of exchanges) {
    const kept = total(exchange, cost) <= left ? exchange : exchange.filter((message) => !isToolTraffic(message));
    left -= total(kept, cost);
    if (left < 0) break;
    taken.push(kept);
  }
  return taken.reverse().flat();
}

function newest(messages: ChatMessage[], budget: number, cost: Cost): ChatMessage[] {
  return total(messages, cost) <= budget ? messages : take(exchangesOf(messages).reverse(), budget, cost);
}

/** The newest third, by size: what is tried after the model said that a prompt was too long. */
export function shrink(messages: ChatMessage[]): ChatMessage[] {
  return newest(messages, total(messages, messageTokens) / 3, messageTokens);
}

/** Keeps every message, without bound. */
export class NoContextManagement implements ContextManagement {
  select(messages: ChatMessage[]): ChatMessage[] {
    return messages;
  }
}

/** Keeps the newest exchanges that fit in `maxMessages` (default 20). */
export class WindowSizeContext implements ContextManagement {
  readonly #maxMessages: number;

  constructor({ maxMessages = 20 }: { maxMessages?: number } = {}) {
    this.#maxMessages = wholeNumber("maxMessages", maxMessages, 0);
  }

  select(messages: ChatMessage[]): ChatMessage[] {
    return newest(messages, this.#maxMessages, one);
  }
}

/** A window that also keeps the exchanges of the first `preserveInitial` messages, and may favour those with tools. */
export class SmartWindowSizeContext implements ContextManagement {
  readonly #maxMessages: number;
  readonly #preserveInitial: number;
  readonly #prioritizeTools: boolean;

  constructor(options: { maxMessages?: number; preserveInitial?: number; prioritizeTools?: boolean } = {}) {
    this.#preserveInitial = wholeNumber("preserveInitial", options.preserveInitial ?? 0, 0);
    this.#maxMessages = wholeNumber("maxMessages", options.maxMessages ?? 20, this.#preserveInitial);
    this.#prioritizeTools = options.prioritizeTools ?? false;
  }

  select(messages: ChatMessage[]): ChatMessage[] {
    if (messages.length <= this.#maxMessages) return messages;
    const rest = exchangesOf(messages);
    const first: ChatMessage[][] = [];
    while (rest.length > 0 && first.flat().length < this.#preserveInitial) first.push(rest.shift() ?? []);
    const latest = rest.splice(-1);
    const favoured = (exchange: ChatMessage[]): number => Number(this.#prioritizeTools && exchange.some(isToolTraffic));
    const others = rest.reverse().sort((a, b) => favoured(b) - favoured(a));
    const kept = new Set(take([...first, ...latest, ...others], this.#maxMessages, one));
    return messages.filter((message) => kept.has(message));
  }
}

/** Keeps the newest exchanges that fit in `maxTokens` (default 8,000). This is the default strategy. */
export class TokenBudgetContext implements ContextManagement {
  readonly #maxTokens: number;
  readonly #cost: Cost;

  /** Without `countTokens`, four bytes count as a token. */
  constructor({ maxTokens = 8000, countTokens }: { maxTokens?: number; countTokens?(text: string): number } = {}) {
    this.#maxTokens = positive("maxTokens", maxTokens);
    this.#cost = (message) => messageTokens(message, countTokens);
  }

  select(messages: ChatMessage[]): ChatMessage[] {
    const kept = newest(messages, this.#maxTokens, this.#cost);
    if (kept.length > 0) return kept;
    // The latest exchange is over the budget by itself. Its beginning serves the next turn better than nothing.
    const latest =
      exchangesOf(messages)
        .at(-1)
        ?.filter((message) => !isToolTraffic(message)) ?? [];
    for (let chars = Math.floor(this.#maxTokens * 3); chars >= 100 && latest.length > 0; chars >>= 1) {
      const cut = latest.map(({ role, content }) => ({ role, content: clip(content, chars) }) as ChatMessage);
      if (total(cut, this.#cost) <= this.#maxTokens) return cut;
    }
    return [];
  }
}

/** Past `maxMessages` (default 20), has the model fold the older half into a running summary. */
export class SummaryContext implements ContextManagement {
  readonly #maxMessages: number;
  readonly #maxSummaryChars: number;

  constructor({ maxMessages = 20, maxSummaryChars = 4000 }: { maxMessages?: number; maxSummaryChars?: number } = {}) {
    this.#maxMessages = wholeNumber("maxMessages", maxMessages, 1);
    this.#maxSummaryChars = wholeNumber("maxSummaryChars", maxSummaryChars, 1);
  }

  /** The slack holds what a failed summary left, until the next turn tries again. */
  select(messages: ChatMessage[]): ChatMessage[] {
    return newest(messages, this.#maxMessages * 3, one);
  }

  async compact(history: History, ask: (prompt: string) => Promise<string | undefined>): Promise<History> {
    if (history.messages.length <= this.#maxMessages) return history;
    const messages = newest(history.messages, this.#maxMessages / 2, one);
    const kept = new Set(messages);
    const transcript = history.messages
      .filter((message) => !kept.has(message) && message.content)
      .map((message) => `${message.role}: ${clip(message.content, 4000)}`);
    const summary = await ask(
      [
        "Update the summary of a conversation with its next messages. Keep names, figures, decisions and open questions.",
        `Reply with the summary alone, in under ${this.#maxSummaryChars} characters.`,
        `<summary>\n${history.summary ?? ""}\n</summary>`,
        `<messages>\n${transcript.join("\n")}\n</messages>`,
      ].join("\n"),
    );
    if (!summary?.trim()) return { ...history, messages: this.select(history.messages) };
    return { messages, summary: clip(summary.trim(), this.#maxSummaryChars) };
  }
}
