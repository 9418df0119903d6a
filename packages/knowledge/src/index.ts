export { Chroma, type ChromaOptions } from "./chroma/chroma.ts";
export { CallbackSource, type CallbackSourceOptions, McpSource, type McpSourceOptions } from "./context/adapters.ts";
export { ContextSources, type ContextSourcesOptions } from "./context/context-sources.ts";
export {
  RetrieverSource,
  type RetrieverSourceOptions,
} from "./context/retriever-source.ts";
export type { ContextBlock, ContextQuery, ContextSource, ContextSourceOptions, Exchange } from "./context/source.ts";
export {
  type Document,
  type DocumentInput,
  type Retriever,
  SEARCH_TYPES,
  type SearchOptions,
  type SearchResult,
  type SearchType,
} from "./documents.ts";
export { type Embedder, LocalEmbedder, type LocalEmbedderOptions } from "./embedders.ts";
export type { IngestOptions, IngestProgress, IngestReport } from "./ingest/ingest.ts";
export type { LoadedDocument, Loader } from "./ingest/loaders.ts";
export { readDocument } from "./ingest/reader.ts";
export type { Table } from "./ingest/table.ts";
export { KnowledgeBase, type KnowledgeBaseOptions } from "./knowledge-base.ts";
export { Feedback, type FeedbackOptions } from "./memory/feedback.ts";
export { LongTermMemory, type LongTermMemoryOptions, type MemoryEntry } from "./memory/long-term.ts";
export {
  HistoryMemory,
  type HistoryMemoryOptions,
  VectorMemory,
  type VectorMemoryOptions,
} from "./memory/turn-memories.ts";
export {
  FileSystemRetriever,
  type FileSystemRetrieverOptions,
  KeywordRetriever,
  type KeywordRetrieverOptions,
  VectorStoreRetriever,
  type VectorStoreRetrieverOptions,
} from "./retrievers.ts";
export { allOf, type Filter, parseFilter } from "./search/filter.ts";
export { queryTerms, termsOf } from "./search/keywords.ts";
export {
  CharacterTextSplitter,
  type CharacterTextSplitterOptions,
  HeadingTextSplitter,
  RecursiveCharacterTextSplitter,
  type RecursiveCharacterTextSplitterOptions,
  type Splitter,
  type SplitterOptions,
  type TextSpan,
} from "./split/splitters.ts";

/** The CSV reader, which loads on demand. */
export const loadTables = () => import("./ingest/table.ts");
