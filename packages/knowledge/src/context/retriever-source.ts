import type { Retriever, SearchOptions } from "../documents.ts";
import { invalid } from "../invalid.ts";
import { type Filter, parseFilter } from "../search/filter.ts";
import {
  BuiltInSource,
  type ContextBlock,
  type ContextQuery,
  type ContextScope,
  type ContextSourceOptions,
} from "./source.ts";

export interface RetrieverSourceOptions
  extends ContextSourceOptions,
    Pick<SearchOptions, "k" | "searchType" | "threshold"> {
  /** A `KnowledgeBase`, or anything else with `search`. It stays open when the assistant stops. */
  retriever: Retriever;
  /** A filter, or a function that gives the one for this user. */
  filters?: Filter | ((scope: ContextScope) => Filter | Promise<Filter>) | undefined;
}

/** The passages of any retriever as a source. */
export class RetrieverSource extends BuiltInSource {
  readonly #options: RetrieverSourceOptions;

  constructor(options: RetrieverSourceOptions) {
    super("RETRIEVER", options);
    if (typeof options.retriever?.search !== "function")
      throw invalid("`retriever` must have a search method, as a KnowledgeBase has.");
    this.#options = options;
  }

  async getBlocks({ text, k, user, conversation, signal }: ContextQuery): Promise<ContextBlock[]> {
    const { retriever, searchType, threshold, filters: given, k: most = k } = this.#options;
    const filters = typeof given === "function" ? await given({ user, conversation }) : given;
    // A look-up that misses must not open every document to that user.
    if (given && !filters)
      throw invalid(`The filters of ${this.label} gave nothing for this user. Give {} to admit all.`);
    parseFilter(filters); // A retriever of the user's own may not check it.
    const results = await retriever.search(text, { k: Math.min(k, most), searchType, threshold, filters, signal });
    return results.map(({ id, content, metadata = {}, score }) => {
      const { source, heading, page, title } = metadata;
      const place = heading ?? (page === undefined ? title : `page ${page}`);
      return {
        text: content,
        uri: typeof source === "string" ? source : id,
        title: typeof place === "string" ? place : undefined,
        score,
        metadata,
      };
    });
  }
}
