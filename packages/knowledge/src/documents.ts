import { isRecord, type JsonObject, messageOf, newId } from "@threadbus/core";
import { invalid } from "./invalid.ts";
import type { Filter } from "./search/filter.ts";

/** A text in a knowledge base. `title` in its metadata is searched along with the content. */
export interface Document {
  id: string;
  content: string;
  metadata: JsonObject;
}

/** A document to add. Without an `id` it gets a new one. */
export interface DocumentInput {
  id?: string | undefined;
  content: string;
  metadata?: JsonObject | undefined;
}

/** A passage that a search found. `id` is its document's, so passages of one long document share it. */
export interface SearchResult extends Document {
  /** At most 1; higher is better. */
  score: number;
}

export const SEARCH_TYPES = ["keyword", "similarity", "mmr", "hybrid"] as const;
/** `mmr` is similarity without near duplicates; `hybrid` joins keywords and similarity. */
export type SearchType = (typeof SEARCH_TYPES)[number];

export interface SearchOptions {
  /** How many passages at most. Default 4. */
  k?: number | undefined;
  /** Only passages whose metadata meets these. */
  filters?: Filter | undefined;
  /** Default `hybrid` with an embedder, `keyword` without, and `similarity` in other software's collection. */
  searchType?: SearchType | undefined;
  /** The least score. In a hybrid search, a passage must reach it by keywords or by similarity. */
  threshold?: number | undefined;
  /** For `mmr`: how many near passages to choose from. Default 20, or twice `k`. */
  fetchK?: number | undefined;
  /** For `mmr`: from 0, most varied, to 1, most similar. Default 0.5. */
  lambdaMult?: number | undefined;
  signal?: AbortSignal | undefined;
}

/** Anything that can be searched. Results come best first. */
export interface Retriever {
  search(query: string, options?: SearchOptions): Promise<SearchResult[]>;
}

/** Whether a value can be a document's id, in every store. */
export function isId(id: unknown): id is string {
  return typeof id === "string" && /^[^\p{Cc}\p{Cs}]{1,4096}$/u.test(id);
}

/** A checked copy of a caller's metadata, as plain JSON. */
export function parseMetadata(metadata: unknown, owner: string): JsonObject {
  if (metadata === undefined || metadata === null) return {};
  if (!isRecord(metadata)) throw invalid(`The metadata of ${owner} must be an object, such as { source: "faq.md" }.`);
  try {
    return JSON.parse(JSON.stringify(metadata));
  } catch (cause) {
    throw invalid(`The metadata of ${owner} must be plain JSON (${messageOf(cause).split("\n")[0]}).`, cause);
  }
}

/** A checked copy of a caller's document. `position` counts from 0. */
export function parseDocument(input: unknown, position: number): Document {
  const name = `document ${position + 1}`;
  if (!isRecord(input) || typeof input.content !== "string") {
    throw invalid(`The content of ${name} is not text. Give each document as { id, content, metadata }.`);
  }
  const id = input.id ?? newId();
  if (!isId(id)) throw invalid(`The id of ${name} must be text of 1 to 4096 characters, without control characters.`);
  return { id, content: input.content, metadata: parseMetadata(input.metadata, name) };
}
