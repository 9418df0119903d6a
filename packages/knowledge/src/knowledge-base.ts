import {
  abortable,
  checkOptions,
  type Json,
  type JsonObject,
  ThreadbusError,
  throwIfAborted,
  wholeNumber,
} from "@threadbus/core";
import { type Change, type ChunkIndex, chunksOf, documentsOf, readOnly } from "./chunks.ts";
import {
  type Document,
  type DocumentInput,
  isId,
  parseDocument,
  type Retriever,
  type SearchOptions,
  type SearchResult,
} from "./documents.ts";
import { openEmbeddedIndex } from "./embedded/embedded-index.ts";
import { type Embedder, modelOf } from "./embedders.ts";
import { Embedding, type Recorded } from "./embedding.ts";
import { type IngestOptions, type IngestReport, ingest } from "./ingest/ingest.ts";
import { removeDocuments } from "./ingest/ledger.ts";
import { invalid } from "./invalid.ts";
import { batches, pacer, queue } from "./pace.ts";
import { type Filter, parseFilter } from "./search/filter.ts";
import { search } from "./search/search.ts";
import { RecursiveCharacterTextSplitter, type Splitter } from "./split/splitters.ts";

export interface KnowledgeBaseOptions {
  /** A SQLite file, which several processes may share. Without it the knowledge base lives in memory. */
  path?: string | undefined;
  /** Without one, search is by keyword. */
  embedder?: Embedder | undefined;
  /** Default: by headings for Markdown, HTML and DOCX files, and recursive for all else. */
  splitter?: Splitter | undefined;
  /** Ends the opening, which takes long when it has to embed what was added without an embedder. */
  signal?: AbortSignal | undefined;
}

interface Waiting {
  signal?: AbortSignal | undefined;
}

const CHUNKS_PER_CHANGE = 500;
const MAX_LISTED = 10_000;

/** Documents that can be searched by keyword and by meaning. */
export class KnowledgeBase implements Retriever {
  readonly #index: ChunkIndex;
  readonly #embedding: Embedding;
  readonly #embeds: boolean;
  readonly #splitter: Splitter | undefined;
  /** Changes apply in call order. A long ingest has a queue of its own, so that it does not hold them up. */
  readonly #writes = queue();
  readonly #ingests = queue();
  readonly #closing = new AbortController();

  /** Opens the file, or makes it. One from a newer release, or of another kind, is refused untouched. */
  static async open(options: KnowledgeBaseOptions = {}): Promise<KnowledgeBase> {
    if (typeof options !== "object") throw invalid('Give the options as an object, such as { path: "knowledge.db" }.');
    checkOptions("KnowledgeBase.open", options);
    return KnowledgeBase.over(
      await openEmbeddedIndex(options.path),
      options,
      (index) => new KnowledgeBase(index, options),
    );
  }

  /** @internal Readies a knowledge base on an open index, or closes the index. */
  protected static async over<T extends KnowledgeBase>(
    index: ChunkIndex,
    { signal }: Waiting,
    make: (index: ChunkIndex) => T,
  ): Promise<T> {
    try {
      const knowledge = make(index);
      await knowledge.#embedding.attach(signal);
      return knowledge;
    } catch (error) {
      await index.close();
      throw error;
    }
  }

  /** Use `open`. */
  protected constructor();
  /** @internal */
  protected constructor(index: ChunkIndex, options: KnowledgeBaseOptions);
  protected constructor(index?: ChunkIndex, options?: KnowledgeBaseOptions) {
    if (!index || !options) throw invalid(`Use \`await ${new.target.name}.open(options)\` in the place of \`new\`.`);
    const { embedder, splitter } = options;
    if (splitter !== undefined && typeof splitter?.spans !== "function") {
      throw invalid("The splitter must be an object such as new HeadingTextSplitter({ chunkSize: 1000 }).");
    }
    this.#index = index;
    this.#embedding = new Embedding(index, embedder === undefined ? undefined : modelOf(embedder));
    this.#embeds = embedder !== undefined;
    this.#splitter = splitter;
  }

  /** Adds documents, each in the place of any with its id, and resolves to their ids. */
  async add(documents: readonly DocumentInput[], { signal }: Waiting = {}): Promise<string[]> {
    this.#checkChange(signal);
    if (!Array.isArray(documents)) throw invalid("Give the documents as a list of { id, content, metadata }.");
    const ids: string[] = [];
    const changes = this.#changes(documents, ids, signal);
    // The first part is embedded while earlier writes finish, so that callers do not wait on each other's embedder.
    const first = changes.next();
    first.catch(() => undefined);
    await this.#write(signal, async () => {
      for (let next = await first; !next.done; next = await changes.next()) await this.#index.replace(next.value);
    });
    return ids;
  }

  /** Brings the knowledge base up to date with these files and folders. */
  async ingest(paths: string | URL | readonly (string | URL)[], options: IngestOptions = {}): Promise<IngestReport> {
    checkOptions("ingest", options);
    this.#checkChange(options.signal);
    const signal = AbortSignal.any([this.#closing.signal, ...(options.signal ? [options.signal] : [])]);
    const target = { index: this.#index, embedding: this.#embedding, splitter: this.#splitter };
    return abortable(
      this.#ingests(() => ingest(target, paths, { ...options, signal })),
      signal,
    );
  }

  /** The passages that best fit a question, best first. */
  async search(query: string, options: SearchOptions = {}): Promise<SearchResult[]> {
    this.#check(options.signal);
    const embed = (text: string) => this.#embedding.query(text, options.signal);
    return search(this.#index, this.#embeds ? embed : undefined, query, options);
  }

  /** The whole document, as it was added. */
  async get(id: string, { signal }: Waiting = {}): Promise<Document | undefined> {
    this.#check(signal);
    if (typeof id !== "string") throw invalid("get takes one document's id. For several documents, use list.");
    return isId(id) ? documentsOf(await abortable(this.#index.read({ documents: [id] }), signal)).get(id) : undefined;
  }

  /** Whole documents, oldest first. `limit` is 100 unless given. */
  async list({
    filters,
    limit = 100,
    offset = 0,
    signal,
  }: { filters?: Filter | undefined; limit?: number; offset?: number } & Waiting = {}): Promise<Document[]> {
    this.#check(signal);
    const page = [wholeNumber("offset", offset, 0), wholeNumber("limit", limit, 1, MAX_LISTED)] as const;
    const ids = await abortable(this.#index.list(parseFilter(filters), ...page), signal);
    const documents = documentsOf(await abortable(this.#index.read({ documents: ids }), signal));
    return ids.flatMap((id) => documents.get(id) ?? []);
  }

  /** Replaces a document's content, its metadata or both. */
  async update(
    id: string,
    { content, metadata }: { content?: string; metadata?: JsonObject },
    { signal }: Waiting = {},
  ): Promise<void> {
    this.#checkChange(signal);
    await this.#write(signal, async () => {
      const earlier = isId(id) ? await this.#index.read({ documents: [id] }) : [];
      const old = documentsOf(earlier).get(id);
      if (!old) throw invalid(`There is no document ${JSON.stringify(id)} to update. Add it first.`);
      const document = parseDocument({ id, content: content ?? old.content, metadata: metadata ?? old.metadata }, 0);
      const cut = content === undefined ? earlier : await this.#cut(document, signal);
      const chunks = cut.map((chunk) => ({ ...chunk, metadata: document.metadata, origin: earlier[0]?.origin }));
      await this.#index.replace(await this.#embedding.fill({ documents: [id], chunks }, signal));
    });
  }

  /** Removes documents by id or by filter, and resolves to how many there were. `{ filters: {} }` removes all. */
  async delete(which: string | readonly string[] | { filters: Filter }, { signal }: Waiting = {}): Promise<number> {
    this.#checkChange(signal);
    const ids = typeof which === "string" ? [which] : Array.isArray(which) ? which.filter(isId) : undefined;
    const filters = ids ? {} : (which as { filters?: Filter } | undefined)?.filters;
    if (!filters) throw invalid("Say what to delete: an id, a list of ids, or { filters }.");
    const filter = parseFilter(filters);
    return this.#write(signal, async () => {
      let removed = 0;
      for (const documents of batches(ids ?? (await this.#index.list(filter)), CHUNKS_PER_CHANGE)) {
        throwIfAborted(signal);
        removed += await removeDocuments(this.#index, documents);
      }
      return removed;
    });
  }

  /** How many documents there are. An ingested file is one, or one for each page or record. */
  async count({ filters, signal }: { filters?: Filter | undefined } & Waiting = {}): Promise<number> {
    this.#check(signal);
    return abortable(this.#index.count(parseFilter(filters)), signal);
  }

  /** @internal The model that made its vectors, if it has any. */
  embeddedWith(): Promise<Recorded | undefined> {
    return this.#embedding.recorded();
  }

  /** @internal Bookkeeping beside the documents, which changes neither them nor their order. */
  records<T>(keys: string[]): Promise<Map<string, T>> {
    return this.#index.records(keys);
  }

  /** @internal Null removes a record. */
  setRecords(records: [key: string, value: Json][]): Promise<void> {
    return this.#write(undefined, () => this.#index.replace({ records }));
  }

  /** Stops a running ingest, finishes other changes, and releases the index. */
  async close(): Promise<void> {
    this.#closing.abort(new ThreadbusError("stopped", "The knowledge base is closed. Open it again."));
    await this.#ingests(() => this.#writes(() => this.#index.close()));
  }

  #check(signal: AbortSignal | undefined): void {
    throwIfAborted(this.#closing.signal);
    throwIfAborted(signal);
  }

  #checkChange(signal: AbortSignal | undefined): void {
    this.#check(signal);
    if (this.#index.foreign) throw readOnly(this.#index);
  }

  #write<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    const unlessAborted = (): Promise<T> => {
      throwIfAborted(signal);
      return work();
    };
    return abortable(this.#writes(unlessAborted), signal);
  }

  #cut(document: Document, signal: AbortSignal | undefined, pace = pacer(signal)) {
    return chunksOf(document, this.#splitter ?? new RecursiveCharacterTextSplitter(), pace);
  }

  /** Checks all the documents before it gives the first change, and notes their ids. */
  async *#changes(inputs: readonly unknown[], ids: string[], signal: AbortSignal | undefined): AsyncGenerator<Change> {
    const pace = pacer(signal);
    const latest = new Map<string, Document>();
    for (const [position, input] of inputs.entries()) {
      const document = parseDocument(input, position);
      ids.push(document.id);
      latest.set(document.id, document);
      const pause = pace();
      if (pause) await pause;
    }
    let change: Required<Pick<Change, "documents" | "chunks">> = { documents: [], chunks: [] };
    for (const document of latest.values()) {
      change.documents.push(document.id);
      for (const chunk of await this.#cut(document, signal, pace)) change.chunks.push(chunk);
      if (change.chunks.length < CHUNKS_PER_CHANGE) continue;
      yield this.#embedding.fill(change, signal);
      change = { documents: [], chunks: [] };
    }
    if (change.chunks.length > 0) yield this.#embedding.fill(change, signal);
  }
}
