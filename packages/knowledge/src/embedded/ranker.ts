import type { JsonObject } from "@threadbus/core";
import type { Probe } from "../chunks.ts";
import { matcher } from "../search/filter.ts";
import { rarity, saturation } from "../search/keywords.ts";
import { dot } from "../search/vectors.ts";

export interface Entry {
  row: number;
  document: string;
  metadata: JsonObject;
  vector: Float32Array | undefined;
  /** In terms. */
  length: number;
}

export interface Ranked {
  row: number;
  score: number;
}

/** A posting is one small integer: the entry's slot, and in the low bits how often it holds the term. */
const COUNT_BITS = 7;
const MAX_COUNT = 2 ** COUNT_BITS - 1;

/** What ranking needs of every chunk, in memory: an inverted index, the vectors and the metadata. */
export class Ranker {
  /** A removed entry leaves its slot empty and its postings behind, until the ranker is built anew. */
  readonly #entries: (Entry | undefined)[] = [];
  readonly #slots = new Map<number, number>();
  readonly #postings = new Map<string, number[]>();

  get size(): number {
    return this.#slots.size;
  }

  get mostlyRemoved(): boolean {
    return this.#entries.length > 2 * this.size + 1000;
  }

  rows(): Iterable<number> {
    return this.#slots.keys();
  }

  add(entry: Omit<Entry, "length">, terms: string[]): void {
    const { row, document, metadata, vector } = entry;
    const slot = this.#entries.push({ row, document, metadata, vector, length: terms.length }) - 1;
    this.#slots.set(row, slot);
    for (const term of terms) {
      const postings = this.#postings.get(term);
      const last = postings?.[postings.length - 1] ?? 0;
      if (!postings) this.#postings.set(term, [(slot << COUNT_BITS) + 1]);
      else if (last >> COUNT_BITS !== slot) postings.push((slot << COUNT_BITS) + 1);
      else if ((last & MAX_COUNT) < MAX_COUNT) postings[postings.length - 1] = last + 1;
    }
  }

  remove(row: number): void {
    const slot = this.#slots.get(row);
    if (slot !== undefined) this.#entries[slot] = undefined;
    this.#slots.delete(row);
  }

  /** The entries by slot, with gaps for those outside the filter. */
  within(filter: Probe["filter"]): (Entry | undefined)[] {
    if (!filter) return this.#entries;
    const admits = matcher(filter);
    return this.#entries.map((entry) => (entry && admits(entry.metadata) ? entry : undefined));
  }

  matching(terms: string[], { filter, k }: Probe): Ranked[] {
    const entries = this.within(filter);
    // The loops below read lengths from one compact array; a length of 0 marks a slot that takes no part.
    const lengths = new Uint32Array(entries.length);
    let [total, totalLength, most] = [0, 0, 0];
    for (let slot = 0; slot < entries.length; slot++) {
      const length = entries[slot]?.length ?? 0;
      lengths[slot] = length;
      totalLength += length;
      if (length > 0) total++;
    }
    const scores = new Float64Array(entries.length);
    for (const term of terms) {
      const postings = this.#postings.get(term) ?? [];
      let holders = 0;
      for (const posting of postings) if (lengths[posting >> COUNT_BITS]) holders++;
      const weight = rarity(Math.max(1, holders), total);
      most += weight;
      for (const posting of postings) {
        const slot = posting >> COUNT_BITS;
        const length = lengths[slot];
        if (!length) continue;
        scores[slot] = (scores[slot] ?? 0) + weight * saturation(posting & MAX_COUNT, (length * total) / totalLength);
      }
    }
    return best(entries, scores, k, 0).map(({ row, score }) => ({ row, score: score / most }));
  }

  nearest(query: Float32Array, { filter, k }: Probe): Ranked[] {
    const entries = this.within(filter);
    const scores = new Float64Array(entries.length);
    for (let slot = 0; slot < entries.length; slot++) {
      const vector = entries[slot]?.vector;
      scores[slot] = vector?.length === query.length ? Math.min(1, dot(query, vector)) : -Infinity;
    }
    return best(entries, scores, k, -Infinity);
  }
}

/** The `k` highest scores above `floor`. Of equal ones, the older entry comes first. */
function best(entries: (Entry | undefined)[], scores: Float64Array, k: number, floor: number): Ranked[] {
  let kept: Ranked[] = [];
  const cut = (): Ranked[] => kept.sort((a, b) => b.score - a.score).slice(0, k);
  for (let slot = 0, least = floor; slot < scores.length; slot++) {
    const score = scores[slot] ?? floor;
    if (score <= least) continue;
    kept.push({ row: entries[slot]?.row ?? 0, score });
    if (kept.length < 2 * k) continue;
    kept = cut();
    least = kept.at(-1)?.score ?? floor;
  }
  return cut();
}
