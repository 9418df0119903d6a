// What of a conversation is kept. History is cut between exchanges, so a tool call never loses its result.
import { positive, wholeNumber } from "@threadbus/core";
import type { ChatMessage } from "../model.ts";
import { clip, messageTokens } from "../text.ts";
import { enclose } from "./prompt.ts";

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

/** Each user message before `end` with all that answers it, newest first. */
function* exchangesOf(messages: ChatMessage[], end = messages.length): Generator<ChatMessage[], undefined> {
  for (let at = end - 1; at >= 0; at--) {
    if (at > 0 && messages[at]?.role !== "user") continue;
    yield messages.slice(at, end);
    end = at;
  }
}

function isToolTraffic(message: ChatMessage): boolean {
  return message.role === "tool" || (message.role === "assistant" && Boolean(message.toolCalls?.length));
}

function total(messages: ChatMessage[], cost: Cost): number {
  return messages.reduce((sum, message) => sum + cost(message), 0);
}

/** Takes exchanges in the order given until the budget is spent. One that is too big loses its tool traffic first. */
function take(exchanges: Iterable<ChatMessage[]>, budget: number, cost: Cost): ChatMessage[] {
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

/** Reads back only as far as the budget reaches, however long the history is. */
function newest(messages: ChatMessage[], budget: number, cost: Cost): ChatMessage[] {
  let [from, left] = [messages.length, budget];
  for (let at = from - 1, spent = 0; at >= 0 && spent <= budget; at--) {
    const message = messages[at] as ChatMessage;
    spent += cost(message);
    if (spent > budget || (at > 0 && message.role !== "user")) continue;
    from = at;
    left = budget - spent;
  }
  return from === 0 ? messages : take(exchangesOf(messages, from), left, cost).concat(messages.slice(from));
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
    const rest = [...exchangesOf(messages)].reverse();
    const first: ChatMessage[][] = [];
    while (rest.length > 0 && first.flat().length < this.#preserveInitial) first.push(rest.shift() ?? []);
    const latest = rest.splice(-1);
    const favoured = (exchange: ChatMessage[]): number => Number(this.#prioritizeTools && exchange.some(isToolTraffic));
    const others = rest.reverse().sort((a, b) => favoured(b) - favoured(a));
    const kept = new Set(take([...first, ...latest, ...others], this.#maxMessages, one));
    return messages.filter((message) => kept.has(message));
  }
}

/** A tokenizer is slow, and each turn weighs the whole window twice. */
function countedOnce(countTokens: (text: string) => number): Cost {
  const counted = new WeakMap<ChatMessage, { content: string; tokens: number }>();
  return (message) => {
    const known = counted.get(message);
    if (known?.content === message.content) return known.tokens;
    const tokens = messageTokens(message, countTokens);
    counted.set(message, { content: message.content, tokens });
    return tokens;
  };
}

/** Keeps the newest exchanges that fit in `maxTokens` (default 8,000). This is the default strategy. */
export class TokenBudgetContext implements ContextManagement {
  readonly #maxTokens: number;
  readonly #cost: Cost;

  /** Without `countTokens`, four bytes count as a token. */
  constructor({ maxTokens = 8000, countTokens }: { maxTokens?: number; countTokens?(text: string): number } = {}) {
    this.#maxTokens = positive("maxTokens", maxTokens);
    this.#cost = countTokens ? countedOnce(countTokens) : messageTokens;
  }

  select(messages: ChatMessage[]): ChatMessage[] {
    const kept = newest(messages, this.#maxTokens, this.#cost);
    if (kept.length > 0) return kept;
    // The latest exchange is over the budget by itself. Its beginning serves the next turn better than nothing.
    const [exchange = []] = exchangesOf(messages);
    const latest = exchange.filter((message) => !isToolTraffic(message));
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
        enclose("summary", history.summary ?? ""),
        enclose("messages", transcript.join("\n")),
      ].join("\n"),
    );
    if (!summary?.trim()) return { ...history, messages: this.select(history.messages) };
    return { messages, summary: clip(summary.trim(), this.#maxSummaryChars) };
  }
}
