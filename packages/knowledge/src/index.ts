export {
  type Document,
  type DocumentInput,
  type Retriever,
  SEARCH_TYPES,
  type SearchOptions,
  type SearchResult,
  type SearchType,
} from "./documents.ts";
export type { Embedder } from "./embedders.ts";
export type { IngestOptions, IngestProgress, IngestReport } from "./ingest/ingest.ts";
export { KnowledgeBase, type KnowledgeBaseOptions } from "./knowledge-base.ts";
export { VectorStoreRetriever, type VectorStoreRetrieverOptions } from "./retriever.ts";
export { allOf, type Filter, parseFilter } from "./search/filter.ts";
export { queryTerms, termsOf } from "./search/keywords.ts";
export {
  CharacterTextSplitter,
  HeadingTextSplitter,
  RecursiveCharacterTextSplitter,
  type Splitter,
} from "./splitters.ts";
