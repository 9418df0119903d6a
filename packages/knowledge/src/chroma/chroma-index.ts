import { deriveId } from "@threadbus/core";
import type { Collection, Where } from "chromadb";
import {
  type Change,
  type Chunk,
  type ChunkIndex,
  type Hit,
  type Probe,
  type Selection,
  searchedText,
} from "../chunks.ts";
import { batches, pacer } from "../pace.ts";
import { queryTerms, rarity, saturation, termsOf } from "../search/keywords.ts";
import { type Ask, idsWhere, nearestRows, unlessSettled } from "./requests.ts";
import { chunkOf, combine, documentOfRow, type Row, rowOf, whereOf } from "./rows.ts";

/** Far below what the server takes, since the client encodes each request without a pause. */
const BATCH = { rows: 250, bytes: 1_000_000 };
const RECORDS_PER_PAGE = 1000;
/** How many more than `k` of the passages with the rarest terms are fetched and scored in full. */
const KEYWORD_CANDIDATES = 200;

/** Chunks as the rows of one collection, and records as the rows of a second. */
export class ChromaIndex implements ChunkIndex {
  readonly atomic = false;
  readonly name: string;
  readonly #chunks: Collection;
  readonly #records: Collection;
  readonly #ask: Ask;
  readonly #maxRows: number;

  constructor(parts: { name: string; chunks: Collection; records: Collection; ask: Ask; maxRows: number }) {
    this.name = parts.name;
    this.#chunks = parts.chunks;
    this.#records = parts.records;
    this.#ask = parts.ask;
    this.#maxRows = Math.min(BATCH.rows, parts.maxRows);
  }

  /** New rows are written before stale ones go, so that a search in between still finds the document. */
  async replace({ chunks = [], records = [], ...selection }: Change): Promise<void> {
    const stale = new Set(await this.#selected(selection));
    for await (const rows of this.#rows(chunks)) {
      await this.#makeWay(rows.filter(({ id }) => stale.delete(id)));
      await this.#ask(() =>
        this.#chunks.upsert({
          ids: rows.map(({ id }) => id),
          documents: rows.map(({ document }) => document),
          embeddings: rows.map(({ embedding }) => embedding),
          metadatas: rows.map(({ metadata }) => metadata),
        }),
      );
    }
    for (const ids of batches([...stale], this.#maxRows)) await this.#ask(() => this.#chunks.delete({ ids }));

    for (const batch of batches(records, this.#maxRows)) {
      const [gone, set] = [batch.filter(([, value]) => value === null), batch.filter(([, value]) => value !== null)];
      if (gone.length > 0) await this.#ask(() => this.#records.delete({ ids: gone.map(([key]) => deriveId(key)) }));
      if (set.length === 0) continue;
      const metadatas = set.map((record) => ({ kind: record[0].split(":", 1).join(), record: JSON.stringify(record) }));
      await this.#ask(() =>
        this.#records.upsert({ ids: set.map(([key]) => deriveId(key)), embeddings: set.map(() => [1]), metadatas }),
      );
    }
  }

  async read(selection: Selection): Promise<Chunk[]> {
    return (await this.#fetch(await this.#selected(selection), true)).sort((a, b) => a.position - b.position);
  }

  async list(filter: Probe["filter"], offset = 0, limit = Infinity): Promise<string[]> {
    return [...new Set((await this.#ids(whereOf(filter))).map(documentOfRow))].slice(offset, offset + limit);
  }

  async count(filter: Probe["filter"]): Promise<number> {
    return (await this.list(filter)).length;
  }

  /** A server of one's own has no BM25. It says which rows hold each term, and the scores are worked out here. */
  async matching(query: string, { filter, k }: Probe, signal?: AbortSignal): Promise<Hit[]> {
    const where = whereOf(filter);
    const total =
      where === true ? await this.#ask(() => this.#chunks.count(), signal) : (await this.#ids(where, signal)).length;
    const [weights, promise] = [new Map<string, number>(), new Map<string, number>()];
    for (const terms of batches(queryTerms(query), 8)) {
      const holders = await Promise.all(
        terms.map((term) => this.#ids(combine("$and", [where, { terms: { $contains: term } }]), signal)),
      );
      for (const [at, term] of terms.entries()) {
        const ids = holders[at] ?? [];
        const weight = rarity(Math.max(1, ids.length), Math.max(total, ids.length, 1));
        weights.set(term, weight);
        for (const id of ids) promise.set(id, (promise.get(id) ?? 0) + weight);
      }
    }
    const likeliest = [...promise].sort((a, b) => b[1] - a[1]).slice(0, k + KEYWORD_CANDIDATES);
    const pace = pacer(signal);
    const candidates: { chunk: Chunk; terms: string[] }[] = [];
    for (const chunk of await this.#fetch(
      likeliest.map(([id]) => id),
      false,
      signal,
      where,
    )) {
      candidates.push({ chunk, terms: termsOf(searchedText(chunk)) });
      await pace();
    }
    const meanLength = sum(candidates.map(({ terms }) => terms.length)) / candidates.length;
    const hits = candidates.map(({ chunk, terms }) => {
      const found = terms.filter((term) => weights.has(term));
      const earned = [...weights].map(
        ([term, weight]) =>
          weight * saturation(found.filter((other) => other === term).length, terms.length / meanLength),
      );
      return { chunk, score: sum(earned) / sum([...weights.values()]) };
    });
    return hits
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .slice(0, k);
  }

  async nearest(vector: Float32Array, { filter, k, withVectors }: Probe, signal?: AbortSignal): Promise<Hit[]> {
    const query = { vector, where: whereOf(filter), k, withVectors };
    const rows = (await nearestRows(this.#chunks, this.#ask, query, signal)).filter(({ metadata }) => metadata);
    return rows.map(({ document, metadata, embedding, distance }) => ({
      chunk: chunkOf(document, metadata, embedding),
      score: Math.min(1, 1 - (distance ?? 1)),
    }));
  }

  async records<T>(which: string | string[]): Promise<Map<string, T>> {
    const records = new Map<string, T>();
    const wanted = typeof which === "string" ? { where: { kind: which } } : { ids: which.map((key) => deriveId(key)) };
    for (let offset = 0, more = true; more; offset += RECORDS_PER_PAGE) {
      const page = { ...wanted, offset, limit: RECORDS_PER_PAGE };
      const { metadatas } = await this.#ask(() => this.#records.get({ ...page, include: ["metadatas"] }));
      for (const metadata of metadatas) records.set(...(JSON.parse(String(metadata?.record)) as [string, T]));
      more = metadatas.length === page.limit;
    }
    return records;
  }

  async close(): Promise<void> {}

  /** An upsert keeps the fields that it does not name, and the client cannot unset one. A row that loses one goes first. */
  async #makeWay(rows: Row[]): Promise<void> {
    if (rows.length === 0) return;
    const fields = new Map(rows.map(({ id, metadata }) => [id, metadata]));
    const old = await this.#ask(() => this.#chunks.get({ ids: [...fields.keys()], include: ["metadatas"] }));
    const ids = old.ids.filter((id, at) =>
      Object.keys(old.metadatas[at] ?? {}).some((key) => fields.get(id)?.[key] === undefined),
    );
    if (ids.length > 0) await this.#ask(() => this.#chunks.delete({ ids }));
  }

  async *#rows(chunks: Chunk[]): AsyncGenerator<Row[]> {
    const pace = pacer();
    let [rows, bytes] = [[] as Row[], 0];
    for (const chunk of chunks) {
      const row = rowOf(chunk);
      rows.push(row);
      // As JSON, each number of a vector takes about twenty bytes.
      bytes += Buffer.byteLength(row.document + JSON.stringify(row.metadata)) + 20 * row.embedding.length;
      await pace();
      if (rows.length < this.#maxRows && bytes < BATCH.bytes) continue;
      yield rows;
      [rows, bytes] = [[], 0];
    }
    if (rows.length > 0) yield rows;
  }

  async #selected({ documents = [], origins = [] }: Selection): Promise<string[]> {
    const ids: string[][] = [];
    for (const $in of batches(documents, 1000)) ids.push(await this.#ids({ document: { $in } }));
    for (const $in of batches(origins, 1000)) ids.push(await this.#ids({ origin: { $in } }));
    return [...new Set(ids.flat())];
  }

  #ids(where: Where | boolean, signal?: AbortSignal): Promise<string[]> {
    return idsWhere(this.#chunks, this.#ask, where, { signal });
  }

  /** `where` is checked again, since a row may have changed hands after its id was found. */
  async #fetch(
    all: string[],
    withVectors: boolean,
    signal?: AbortSignal,
    where: Where | boolean = true,
  ): Promise<Chunk[]> {
    const chunks: Chunk[] = [];
    for (const ids of batches(all, this.#maxRows)) {
      const include = ["documents", "metadatas", ...(withVectors ? (["embeddings"] as const) : [])] as const;
      const request = { ids, where: unlessSettled(where), include: [...include] };
      const found = await this.#ask(() => this.#chunks.get(request), signal);
      for (const { document, metadata, embedding } of found.rows()) chunks.push(chunkOf(document, metadata, embedding));
    }
    return chunks;
  }
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
