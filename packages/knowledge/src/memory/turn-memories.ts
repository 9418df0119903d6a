// Context sources that fill themselves with finished turns.
import { newId, wholeNumber } from "@threadbus/core";
import {
  BuiltInSource,
  type ContextBlock,
  type ContextQuery,
  type ContextSourceOptions,
  type Exchange,
} from "../context/source.ts";
import type { Embedder } from "../embedders.ts";
import { invalid } from "../invalid.ts";
import { shorten } from "../shorten.ts";
import { type MemoryOptions, Shelf, type Whose } from "./shelf.ts";

/** Of a message and of its reply. */
const MAX_CHARACTERS = 4000;

function transcript({ input, output }: Exchange): string {
  return `User: ${shorten(input, MAX_CHARACTERS)}\nAssistant: ${shorten(output, MAX_CHARACTERS)}`;
}

export interface HistoryMemoryOptions extends ContextSourceOptions, MemoryOptions {
  /** How many exchanges it gives. Default 5. */
  k?: number | undefined;
}

/** A user's latest exchanges, from any of their conversations, newest first. */
export class HistoryMemory extends BuiltInSource {
  readonly #shelf: Shelf;
  readonly #k: number;

  constructor(options: HistoryMemoryOptions = {}) {
    super("CONVERSATION_HISTORY", options);
    this.#shelf = new Shelf("history", options);
    this.#k = wholeNumber("k", options.k ?? 5, 1, 1000);
  }

  async getBlocks({ k, user, signal }: ContextQuery): Promise<ContextBlock[]> {
    const entries = await this.#shelf.latest({ user }, Math.min(k, this.#k), { signal });
    // Each has its own key, since a second "yes" is no duplicate of the first.
    return entries.map(({ id, content }, at) => ({
      text: `${at === 0 ? "Last exchange" : `${at + 1} exchanges ago`}:\n${content}`,
      dedupeKey: id,
    }));
  }

  async remember(exchange: Exchange): Promise<void> {
    await this.#shelf.put(exchange, newId(), transcript(exchange), {});
  }

  /** Forgets all of one user's exchanges. */
  async reset(whose: Whose = {}): Promise<void> {
    await this.#shelf.remove(whose, "all", whose.signal);
  }

  close(): Promise<void> {
    return this.#shelf.close();
  }
}

export interface VectorMemoryOptions extends ContextSourceOptions, MemoryOptions {
  /** Compares the message with the entries. */
  embedder: Embedder;
  /** How many entries it gives. Default 4. */
  k?: number | undefined;
  /** The least cosine between an entry and the message. Default 0.3. */
  threshold?: number | undefined;
}

/** Those of a user's earlier exchanges, and of the entries that you insert, that are nearest in meaning. */
export class VectorMemory extends BuiltInSource {
  readonly #shelf: Shelf;
  readonly #k: number;
  readonly #threshold: number;

  constructor(options: VectorMemoryOptions) {
    if (!options?.embedder) throw invalid('A VectorMemory needs an embedder, such as "ollama/nomic-embed-text".');
    super("SEMANTIC_KNOWLEDGE", options);
    this.#shelf = new Shelf("vector", options);
    this.#k = wholeNumber("k", options.k ?? 4, 1, 1000);
    this.#threshold = options.threshold ?? 0.3;
  }

  async getBlocks({ text, k, user, signal }: ContextQuery): Promise<ContextBlock[]> {
    const options = { k: Math.min(k, this.#k), threshold: this.#threshold, searchType: "similarity", signal } as const;
    return (await this.#shelf.search({ user }, text, options)).map(({ content, score }) => ({ text: content, score }));
  }

  async remember(exchange: Exchange): Promise<void> {
    const text = transcript(exchange);
    await this.#shelf.put(exchange, `turn ${text}`, text, {});
  }

  /** Stores `key: value` for one user, in the place of any entry with that key. */
  async insert(key: string, value: string, whose: Whose = {}): Promise<void> {
    await this.#shelf.put(whose, `key ${key}`, `${key}: ${value}`, {}, whose.signal);
  }

  /** Resolves to whether there was such an entry. */
  async delete(key: string, whose: Whose = {}): Promise<boolean> {
    return (await this.#shelf.remove(whose, { key: `key ${key}` }, whose.signal)) > 0;
  }

  /** Forgets all of one user's entries. */
  async reset(whose: Whose = {}): Promise<void> {
    await this.#shelf.remove(whose, "all", whose.signal);
  }

  close(): Promise<void> {
    return this.#shelf.close();
  }
}
