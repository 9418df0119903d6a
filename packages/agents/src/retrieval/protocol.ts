// The messages of a retrieval agent. Queries and results are SPADE-LLM's, so either side may be Python.
import type { Message } from "@threadbus/bus";
import { isRecord, type JsonObject, parseJson, ThreadbusError } from "@threadbus/core";
import { type Filter, parseFilter, SEARCH_TYPES, type SearchOptions, type SearchResult } from "@threadbus/knowledge";

const MAX_K = 100;

export interface Query extends Omit<SearchOptions, "signal"> {
  query: string;
}

const invalid = (message: string): Error => new ThreadbusError("invalid_input", message);

export function checkK(name: string, k: unknown): number {
  if (typeof k === "number" && Number.isInteger(k) && k >= 1 && k <= MAX_K) return k;
  throw invalid(`${name} must be a whole number from 1 to ${MAX_K}.`);
}

/** A body that is not a JSON object is the query's text. */
export function readQuery(body: string): Query {
  const json = parseJson(body);
  const fields: Record<string, unknown> = isRecord(json) ? json : { query: body };
  const { query, k, filters, search_type: type } = fields;
  const number = (name: string): number | undefined => {
    const value = fields[name] ?? undefined;
    if (value === undefined || typeof value === "number") return value;
    throw invalid(`${name} must be a number.`);
  };
  if (typeof query !== "string" || query.trim() === "")
    throw invalid('The query is blank. Send text, or {"query": "…"}.');
  if (filters !== undefined && filters !== null && !isRecord(filters)) throw invalid("filters must be an object.");
  const searchType = SEARCH_TYPES.find((name) => name === type);
  if (type && !searchType) throw invalid(`search_type must be one of ${SEARCH_TYPES.join(", ")}.`);
  return {
    query,
    k: k === undefined || k === null ? undefined : checkK("k", k),
    filters: (filters ?? undefined) as Filter,
    searchType,
    threshold: number("threshold"),
    fetchK: number("fetch_k"),
    lambdaMult: number("lambda_mult"),
  };
}

export function writeQuery({ query, k, filters, searchType, threshold, fetchK, lambdaMult }: Query): string {
  parseFilter(filters); // JSON would drop a condition whose value is undefined, and so admit more.
  return JSON.stringify({
    query,
    k,
    filters,
    search_type: searchType,
    threshold,
    fetch_k: fetchK,
    lambda_mult: lambdaMult,
  });
}

/** A Python agent gives neither ids nor scores; its order is kept. */
export function readResults({ body, sender }: Message): SearchResult[] {
  const json: unknown = parseJson(body);
  if (!isRecord(json) || !Array.isArray(json.documents)) {
    const cause =
      isRecord(json) && typeof json.error === "string" ? json.error.slice(0, 300) : "its answer holds no documents";
    throw new ThreadbusError("tool_failed", `The search at ${sender} failed: ${cause}`);
  }
  return json.documents.filter(isRecord).map(({ id, content, metadata, score }, index) => ({
    id: typeof id === "string" ? id : "",
    content: typeof content === "string" ? content : "",
    metadata: isRecord(metadata) ? (metadata as JsonObject) : {},
    score: typeof score === "number" ? score : 1 / (index + 1),
  }));
}
