import { invalid, type Retriever, type SearchOptions, type SearchResult } from "./documents.ts";
import { allOf, parseFilter } from "./search/filter.ts";

export interface VectorStoreRetrieverOptions extends Omit<SearchOptions, "signal"> {
  /** A `KnowledgeBase`, a `Chroma` or any other retriever. */
  vectorStore: Retriever;
}

/** A store with settled search options. A search may override them, except that it can only narrow the filter. */
export class VectorStoreRetriever implements Retriever {
  readonly #store: Retriever;
  readonly #defaults: SearchOptions;

  constructor({ vectorStore, ...defaults }: VectorStoreRetrieverOptions) {
    if (typeof vectorStore?.search !== "function")
      throw invalid("vectorStore must be an open KnowledgeBase or Chroma.");
    parseFilter(defaults.filters);
    this.#store = vectorStore;
    this.#defaults = defaults;
  }

  search(query: string, options: SearchOptions = {}): Promise<SearchResult[]> {
    const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
    return this.#store.search(query, {
      ...this.#defaults,
      ...given,
      filters: allOf(this.#defaults.filters, options.filters),
    });
  }
}
