// Retrievers that stand in front of a knowledge base.
import { abortable, defaultLogger, deriveId, type Logger, positive, ThreadbusError } from "@threadbus/core";
import {
  type DocumentInput,
  parseDocument,
  type Retriever,
  type SearchOptions,
  type SearchResult,
} from "./documents.ts";
import type { Embedder } from "./embedders.ts";
import type { ChoiceOptions } from "./ingest/choice.ts";
import { invalid } from "./invalid.ts";
import { OnDemand } from "./on-demand.ts";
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

export interface KeywordRetrieverOptions {
  /** A list of documents, or their texts by id. */
  documents: DocumentInput[] | Record<string, string>;
}

/** A fixed set of documents, searched by keyword. */
export class KeywordRetriever implements Retriever {
  readonly #knowledge = new OnDemand({});
  readonly #documents: DocumentInput[];
  #added: Promise<unknown> | undefined;

  constructor({ documents }: KeywordRetrieverOptions) {
    if (!documents || typeof documents !== "object") throw invalid("A KeywordRetriever needs `documents`.");
    const list = Array.isArray(documents)
      ? documents
      : Object.entries(documents).map(([id, content]) => ({ id, content }));
    this.#documents = list.map(parseDocument);
  }

  search(query: string, options?: SearchOptions): Promise<SearchResult[]> {
    return this.#knowledge.use(async (knowledge) => {
      this.#added ??= knowledge.add(this.#documents);
      await this.#added;
      return knowledge.search(query, options);
    });
  }
}

export interface FileSystemRetrieverOptions extends ChoiceOptions {
  /** Its subfolders are searched too, unless `glob` leaves them out. */
  folder: string;
  /** Without one, search is by keyword. */
  embedder?: Embedder | undefined;
  /** A file that keeps the index between runs. */
  path?: string | undefined;
  /** A query first looks for changed files, if the last look is older than this. Default 5,000. */
  refreshMs?: number | undefined;
  /** Is told of the files that are skipped, wholly or in part. */
  logger?: Logger | undefined;
}

/** The files of a folder, kept up to date. */
export class FileSystemRetriever implements Retriever {
  readonly #options: FileSystemRetrieverOptions;
  readonly #knowledge: OnDemand;
  readonly #refreshMs: number;
  /** Sets its documents apart from others in the same index file. */
  readonly #mark: { folder: string };
  #stop = new AbortController();
  #refresh: Promise<void> | undefined;
  #freshUntil = 0;
  #skipped = new Set<string>();

  constructor(options: FileSystemRetrieverOptions) {
    if (typeof options.folder !== "string") throw invalid("A FileSystemRetriever needs a `folder`.");
    this.#options = options;
    this.#knowledge = new OnDemand({ path: options.path, embedder: options.embedder });
    this.#refreshMs = positive("refreshMs", options.refreshMs ?? 5000);
    this.#mark = { folder: deriveId(options.folder) };
  }

  /** Stops a running ingest and releases the file, until the next search. A program exits without it too. */
  async close(): Promise<void> {
    this.#stop.abort(new ThreadbusError("stopped", `The retriever of ${this.#options.folder} was closed.`));
    this.#stop = new AbortController();
    await this.#knowledge.close();
  }

  async search(query: string, options: SearchOptions = {}): Promise<SearchResult[]> {
    if (Date.now() >= this.#freshUntil) {
      // A search that cannot wait leaves the ingest running, for those after it.
      this.#refresh ??= this.#ingest().finally(() => {
        this.#refresh = undefined;
      });
      await abortable(this.#refresh, options.signal);
    }
    const filters = allOf(this.#mark, options.filters);
    const results = await this.#knowledge.use((knowledge) => knowledge.search(query, { ...options, filters }));
    return results.map(({ metadata: { folder: _, ...metadata }, ...result }) => ({ ...result, metadata }));
  }

  async #ingest(): Promise<void> {
    const { folder, glob, extensions, loaders, logger = defaultLogger() } = this.#options;
    const options = { glob, extensions, loaders, metadata: this.#mark, signal: this.#stop.signal };
    const report = await this.#knowledge.use((knowledge) => knowledge.ingest(folder, options));
    const skipped = [...report.skipped, ...report.partial];
    for (const file of skipped)
      if (!this.#skipped.has(file.source)) logger.warn(file, "A file, or part of it, was skipped");
    this.#skipped = new Set(skipped.map(({ source }) => source));
    this.#freshUntil = Date.now() + this.#refreshMs;
  }
}
