import { setImmediate } from "node:timers/promises";
import { abortable, deriveId, type JsonObject, wholeNumber } from "@threadbus/core";
import type { ContextScope } from "../context/source.ts";
import type { Document, SearchOptions, SearchResult } from "../documents.ts";
import { type Embedder, modelOf } from "../embedders.ts";
import type { KnowledgeBase } from "../knowledge-base.ts";
import { OnDemand } from "../on-demand.ts";
import { allOf, type Filter } from "../search/filter.ts";

export interface MemoryOptions {
  /** A SQLite file, which memories with the same embedder may share. Without it, nothing outlives the process. */
  path?: string | undefined;
  /** Keeps apart the memories of agents that share a file. */
  namespace?: string | undefined;
  /** All users read and write the same entries. Default false: each has their own. */
  shared?: boolean | undefined;
  /** How many entries are kept for each user; the oldest go first. Default 1,000, at most 10,000. */
  maxEntries?: number | undefined;
}

/** Whose entries a call means. */
export type Whose = ContextScope & { signal?: AbortSignal | undefined };

/** How often searches have found an entry, and when last, in milliseconds since 1970. */
export type Use = { count: number; at: number };

const useKey = (id: string): string => `use:${id}`;

/** For one kind of memory, over all users. */
const MAX_TOTAL_ENTRIES = 100_000;
/** Counting them all takes a moment, so it is not done at every write. */
const WRITES_PER_TOTAL_CHECK = 100;

/** The entries of one kind of memory. Every way in takes the scope, so no caller can forget whose entries it reads. */
export class Shelf {
  readonly #kind: string;
  readonly #ownerOf: (scope: ContextScope) => unknown;
  readonly #maxEntries: number;
  readonly #knowledge: OnDemand;
  /** Each owner's last unfinished write. */
  readonly #writing = new Map<string, Promise<unknown>>();
  #writes = 0;

  constructor(kind: string, options: MemoryOptions & { embedder?: Embedder | undefined; perConversation?: boolean }) {
    const { path, embedder, namespace = "", shared, perConversation, maxEntries = 1000 } = options;
    if (embedder !== undefined) modelOf(embedder); // Refuses a bad one now, not in the first turn.
    this.#kind = deriveId(kind, namespace);
    this.#ownerOf = ({ user, conversation }) => [shared === true || [user], perConversation && conversation];
    this.#maxEntries = wholeNumber("maxEntries", maxEntries, 1, 10_000);
    this.#knowledge = new OnDemand({ path, embedder });
  }

  /** Stores an entry as the newest, in the place of the owner's entry with the same key. Resolves to its id. */
  put(scope: ContextScope, key: string, content: string, metadata: JsonObject, signal?: AbortSignal): Promise<string> {
    const owner = this.#owner(scope);
    const id = deriveId(owner, key);
    return this.#write(owner, signal, async (knowledge) => {
      await knowledge.add([{ id, content, metadata: { ...metadata, owner, kind: this.#kind, at: Date.now() } }], {
        signal,
      });
      await trim(knowledge, { owner }, this.#maxEntries);
      if (this.#writes++ % WRITES_PER_TOTAL_CHECK === 0) await trim(knowledge, { kind: this.#kind }, MAX_TOTAL_ENTRIES);
      return id;
    });
  }

  /** Removes the owner's entry with this key or id, or all the owner's entries. Resolves to how many there were. */
  async remove(
    scope: ContextScope,
    which: { key: string } | { id: string } | "all",
    signal?: AbortSignal,
  ): Promise<number> {
    const owner = this.#owner(scope);
    await this.#settled(owner, signal);
    return this.#write(owner, signal, async (knowledge) => {
      if (which === "all") return trim(knowledge, { owner }, 0);
      const id = "key" in which ? deriveId(owner, which.key) : which.id;
      return (await knowledge.get(id))?.metadata.owner === owner ? discard(knowledge, [id]) : 0;
    });
  }

  search(scope: ContextScope, text: string, options: SearchOptions): Promise<SearchResult[]> {
    return this.#read(scope, options, (knowledge, filters) => knowledge.search(text, { ...options, filters }));
  }

  /** Newest first. */
  latest(scope: ContextScope, limit: number, options: Pick<SearchOptions, "filters" | "signal">): Promise<Document[]> {
    return this.#read(scope, options, async (knowledge, filters) => {
      const offset = Math.max(0, (await knowledge.count({ filters })) - limit);
      return (await knowledge.list({ filters, offset, limit })).reverse();
    });
  }

  count(scope: ContextScope, options: Pick<SearchOptions, "filters" | "signal">): Promise<number> {
    return this.#read(scope, options, (knowledge, filters) => knowledge.count({ filters }));
  }

  /** Counts one more use of each of these entries, and resolves to their uses. They keep their age. */
  countUse(scope: ContextScope, ids: string[], signal?: AbortSignal): Promise<(Use | undefined)[]> {
    return this.#write(this.#owner(scope), signal, async (knowledge) => {
      const [earlier, at] = [await usesOf(knowledge, ids), Date.now()];
      // One that was removed since it was found must not leave a record behind.
      const entries = await Promise.all(ids.map((id) => knowledge.get(id)));
      const uses = entries.map((entry, index) => entry && { count: (earlier[index]?.count ?? 0) + 1, at });
      await knowledge.setRecords(ids.map((id, index) => [useKey(id), uses[index] ?? null]));
      return uses;
    });
  }

  uses(scope: ContextScope, ids: string[], signal?: AbortSignal): Promise<(Use | undefined)[]> {
    return this.#read(scope, { signal }, (knowledge) => usesOf(knowledge, ids));
  }

  async close(): Promise<void> {
    await Promise.all(this.#writing.values());
    await this.#knowledge.close();
  }

  #owner(scope: ContextScope): string {
    return deriveId(this.#kind, JSON.stringify(this.#ownerOf(scope)));
  }

  #write<T>(
    owner: string,
    signal: AbortSignal | undefined,
    work: (knowledge: KnowledgeBase) => Promise<T>,
  ): Promise<T> {
    const result = Promise.resolve(this.#writing.get(owner)).then(() => this.#knowledge.use(work));
    const done: Promise<unknown> = Promise.allSettled([result]).then(
      () => this.#writing.get(owner) === done && this.#writing.delete(owner),
    );
    this.#writing.set(owner, done);
    return abortable(result, signal);
  }

  /** What comes after a turn sees what that turn stored, although its reply did not wait for the write. */
  async #settled(owner: string, signal: AbortSignal | undefined): Promise<void> {
    await setImmediate(); // That write begins one turn of the event loop after the reply.
    await abortable(Promise.resolve(this.#writing.get(owner)), signal);
  }

  async #read<T>(
    scope: ContextScope,
    { filters, signal }: Pick<SearchOptions, "filters" | "signal">,
    work: (knowledge: KnowledgeBase, filters: Filter | undefined) => Promise<T>,
  ): Promise<T> {
    const owner = this.#owner(scope);
    await this.#settled(owner, signal);
    return abortable(
      this.#knowledge.use((knowledge) => work(knowledge, allOf({ owner }, filters))),
      signal,
    );
  }
}

async function usesOf(knowledge: KnowledgeBase, ids: string[]): Promise<(Use | undefined)[]> {
  const records = await knowledge.records<Use>(ids.map(useKey));
  return ids.map((id) => records.get(useKey(id)));
}

/** Removes the oldest entries until `most` are left, and resolves to how many went. */
async function trim(knowledge: KnowledgeBase, filters: Filter, most: number): Promise<number> {
  const surplus = (await knowledge.count({ filters })) - most;
  if (surplus <= 0) return 0;
  const oldest = await knowledge.list({ filters, limit: Math.min(surplus, 10_000) });
  const removed = await discard(
    knowledge,
    oldest.map(({ id }) => id),
  );
  return oldest.length > 0 && oldest.length < surplus ? removed + (await trim(knowledge, filters, most)) : removed;
}

/** The uses go first, so that a crash in between leaves none without its entry. */
async function discard(knowledge: KnowledgeBase, ids: string[]): Promise<number> {
  const used = [...(await knowledge.records(ids.map(useKey))).keys()];
  if (used.length > 0) await knowledge.setRecords(used.map((key) => [key, null]));
  return knowledge.delete(ids);
}
