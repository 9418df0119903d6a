import type { Json, JsonObject } from "@threadbus/core";
import type { Document } from "./documents.ts";
import { invalid } from "./invalid.ts";
import type { Pace } from "./pace.ts";
import type { Condition } from "./search/filter.ts";
import type { Splitter } from "./split/splitters.ts";

/** A passage of a document: the unit that is embedded, indexed and found. */
export interface Chunk {
  document: string;
  position: number;
  content: string;
  /** The document's own. */
  metadata: JsonObject;
  /** The headings above the passage, outermost first. */
  headings?: string[] | undefined;
  /** Its offset in the document, if the splitter asks for that. */
  startIndex?: number | undefined;
  /** The ingested file that it came from. */
  origin?: string | undefined;
  /** What restores the document: the characters shared with the chunk before, and the text left out on each side. */
  seam: [overlap: number, before: string, after: string];
  /** Of length 1. */
  vector?: Float32Array | undefined;
}

export interface Hit {
  chunk: Chunk;
  score: number;
}

/** The chunks of these documents and of these ingested files. */
export interface Selection {
  documents?: string[];
  origins?: string[];
}

/** Puts `chunks` in the place of the selected ones, and sets `records`; null removes a record. */
export interface Change extends Selection {
  chunks?: Chunk[];
  records?: [key: string, value: Json][];
}

export interface Probe {
  filter: Condition | undefined;
  k: number;
  withVectors?: boolean;
}

/** What a knowledge base needs of the place that keeps its chunks. */
export interface ChunkIndex {
  /** Names the index in errors. */
  readonly name: string;
  /** Whether a change is made whole or not at all. */
  readonly atomic: boolean;
  /** Other software filled it. It takes no change, has no keywords, and its vectors may have any length. */
  readonly foreign?: boolean;
  /** If it is cut off, the records are not yet set, and making the same change again completes it. */
  replace(change: Change): Promise<void>;
  /** With their vectors. Each document's chunks come in order. */
  read(selection: Selection): Promise<Chunk[]>;
  /** The ids of the documents with a chunk that meets the condition, oldest first. */
  list(filter: Condition | undefined, offset?: number, limit?: number): Promise<string[]>;
  count(filter: Condition | undefined): Promise<number>;
  /** By BM25, as a share of the most that the query could score. Only chunks within the filter shape the weights. */
  matching(query: string, probe: Probe, signal?: AbortSignal): Promise<Hit[]>;
  /** By cosine. */
  nearest(vector: Float32Array, probe: Probe, signal?: AbortSignal): Promise<Hit[]>;
  /** Bookkeeping beside the chunks, such as the embedding model and each ingested file: of all files, or by key. */
  records<T>(which: "file" | string[]): Promise<Map<string, T>>;
  close(): Promise<void>;
}

export function readOnly({ name }: ChunkIndex): Error {
  return invalid(
    `The collection ${name} was made by other software, and is only read. To write, choose another collectionName.`,
  );
}

/** Cuts a document up. Even an empty one gives a chunk, so that it can be read back. */
export async function chunksOf({ id, content, metadata }: Document, splitter: Splitter, pace: Pace): Promise<Chunk[]> {
  const chunks: Chunk[] = [];
  let [earliest, covered] = [0, 0];
  for (const { start, end, headings } of splitter.spans(content)) {
    if (
      !(Number.isInteger(start) && Number.isInteger(end) && earliest <= start && start <= end && end <= content.length)
    ) {
      throw invalid(`The splitter gave the span from ${start} to ${end}. Spans must come in order, within the text.`);
    }
    earliest = start;
    const seam: Chunk["seam"] = [Math.max(0, covered - start), content.slice(covered, start), ""];
    chunks.push({
      document: id,
      position: chunks.length,
      content: content.slice(start, end),
      metadata,
      headings,
      startIndex: splitter.addStartIndex ? start : undefined,
      seam,
    });
    covered = Math.max(covered, end);
    await pace();
  }
  const last = chunks.at(-1);
  if (!last) return [{ document: id, position: 0, content: "", metadata, seam: [0, content, ""] }];
  last.seam[2] = content.slice(covered);
  return chunks;
}

/** The documents that these chunks were cut from. */
export function documentsOf(chunks: Chunk[]): Map<string, Document> {
  const documents = new Map<string, Document>();
  for (const { document: id, content, metadata, seam } of chunks) {
    const document = documents.get(id) ?? { id, content: "", metadata };
    document.content += seam[1] + content.slice(seam[0]) + seam[2];
    documents.set(id, document);
  }
  return documents;
}

/** The metadata that filters and search results see. */
export function metadataOf({ metadata, headings, startIndex }: Chunk): JsonObject {
  const heading = headings?.at(-1);
  return { ...metadata, ...(heading !== undefined && { heading }), ...(startIndex !== undefined && { startIndex }) };
}

/** The text by which a chunk is found: its title and headings give a passage the subject that it may not repeat. */
export function searchedText({ metadata: { title, heading }, headings, content }: Chunk): string {
  const labels = [title, ...(headings ?? [heading])].filter((label) => typeof label === "string");
  return [...new Set(labels.map((label) => label.slice(0, 500))), content].join("\n").trim();
}
