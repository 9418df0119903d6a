// Sources that search documents.
import { abortable, defaultLogger, deriveId, type Logger, positive, ThreadbusError } from "@threadbus/core";
import {
  type DocumentInput,
  invalid,
  parseDocument,
  type Retriever,
  type SearchOptions,
  type SearchResult,
} from "../documents.ts";
import type { Embedder } from "../embedders.ts";
import { OnDemand } from "../on-demand.ts";
import { allOf, type Filter, parseFilter } from "../search/filter.ts";
import {
  BuiltInSource,
  type ContextBlock,
  type ContextQuery,
  type ContextScope,
  type ContextSourceOptions,
} from "./source.ts";

export interface SearchSourceOptions
  extends ContextSourceOptions,
    Pick<SearchOptions, "k" | "searchType" | "threshold"> {
  /** A filter, or a function that gives the one for this user. */
  filters?: Filter | ((scope: ContextScope) => Filter | Promise<Filter>) | undefined;
}

abstract class SearchSource extends BuiltInSource {
  readonly #options: SearchSourceOptions;

  constructor(label: string, options: SearchSourceOptions) {
    super(label, options);
    this.#options = options;
  }

  protected abstract find(query: string, options: SearchOptions): Promise<SearchResult[]>;

  async getBlocks({ text, k, user, conversation, signal }: ContextQuery): Promise<ContextBlock[]> {
    const { searchType, threshold, filters: given, k: most = k } = this.#options;
    const filters = typeof given === "function" ? await given({ user, conversation }) : given;
    // A look-up that misses must not open every document to that user.
    if (given && !filters)
      throw invalid(`The filters of ${this.label} gave nothing for this user. Give {} to admit all.`);
    parseFilter(filters); // A retriever of the user's own may not check it.
    const results = await this.find(text, { k: Math.min(k, most), searchType, threshold, filters, signal });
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

/** Any retriever as a source: a `KnowledgeBase`, a `Chroma` or your own. It stays open when the assistant stops. */
export class RetrieverSource extends SearchSource {
  readonly #retriever: Retriever;

  constructor(options: SearchSourceOptions & { retriever: Retriever }) {
    super("RETRIEVER", options);
    if (typeof options.retriever?.search !== "function")
      throw invalid("`retriever` must have a search method, as a KnowledgeBase has.");
    this.#retriever = options.retriever;
  }

  protected find(query: string, options: SearchOptions): Promise<SearchResult[]> {
    return this.#retriever.search(query, options);
  }
}

export interface KeywordRetrieverOptions extends Omit<SearchSourceOptions, "searchType"> {
  /** A list of documents, or their texts by id. */
  documents: DocumentInput[] | Record<string, string>;
}

/** A fixed set of documents as a source, searched by keyword. */
export class KeywordRetriever extends SearchSource {
  readonly #knowledge = new OnDemand({});
  readonly #documents: DocumentInput[];
  #added: Promise<unknown> | undefined;

  constructor(options: KeywordRetrieverOptions) {
    super("KEYWORD_RETRIEVER", options);
    const { documents } = options;
    if (!documents || typeof documents !== "object") throw invalid("A KeywordRetriever needs `documents`.");
    const list = Array.isArray(documents)
      ? documents
      : Object.entries(documents).map(([id, content]) => ({ id, content }));
    this.#documents = list.map(parseDocument);
  }

  protected find(query: string, options: SearchOptions): Promise<SearchResult[]> {
    return this.#knowledge.use(async (knowledge) => {
      this.#added ??= knowledge.add(this.#documents);
      await this.#added;
      return knowledge.search(query, options);
    });
  }
}

export interface FileSystemRetrieverOptions extends SearchSourceOptions {
  folder: string;
  /** Takes only files with these endings. Default: every supported type. */
  extensions?: string[] | undefined;
  /** Without one, search is by keyword. */
  embedder?: Embedder | undefined;
  /** A file that keeps the index between runs. */
  path?: string | undefined;
  /** A query first looks for changed files, if the last look is older than this. Default 5,000. */
  refreshMs?: number | undefined;
  /** Is told of the files that are skipped, wholly or in part. */
  logger?: Logger | undefined;
}

/** The files of a folder as a source, kept up to date. */
export class FileSystemRetriever extends SearchSource {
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
    super("FILESYSTEM_RETRIEVER", options);
    if (typeof options.folder !== "string") throw invalid("A FileSystemRetriever needs a `folder`.");
    this.#options = options;
    this.#knowledge = new OnDemand({ path: options.path, embedder: options.embedder });
    this.#refreshMs = positive("refreshMs", options.refreshMs ?? 5000);
    this.#mark = { folder: deriveId(options.folder) };
  }

  async close(): Promise<void> {
    this.#stop.abort(new ThreadbusError("stopped", `${this.label} was closed.`));
    this.#stop = new AbortController();
    await this.#knowledge.close();
  }

  protected async find(query: string, options: SearchOptions): Promise<SearchResult[]> {
    if (Date.now() >= this.#freshUntil) {
      // A turn that cannot wait leaves the ingest running, for the turns after it.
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
    const { folder, extensions, logger = defaultLogger() } = this.#options;
    const options = { extensions, metadata: this.#mark, signal: this.#stop.signal };
    const report = await this.#knowledge.use((knowledge) => knowledge.ingest(folder, options));
    const skipped = [...report.skipped, ...report.partial];
    for (const file of skipped)
      if (!this.#skipped.has(file.source)) logger.warn(file, "A file, or part of it, was skipped");
    this.#skipped = new Set(skipped.map(({ source }) => source));
    this.#freshUntil = Date.now() + this.#refreshMs;
  }
}
