import type { JsonObject } from "@threadbus/core";
import type { Probe } from "../chunks.ts";
import { type Condition, matcher } from "../search/filter.ts";
import { rarity, saturation } from "../search/keywords.ts";
import { COUNT_BITS, lengthOf, MAX_COUNT, Postings } from "./postings.ts";
import { VectorTable } from "./vector-table.ts";

export interface Entry {
  row: number;
  document: string;
  metadata: JsonObject;
}

export interface Ranked {
  row: number;
  score: number;
}

const REMEMBERED_FILTERS = 64;

/** What ranking needs of every chunk, in memory: an inverted index, the vectors and the metadata. */
export class Ranker {
  /** A removed entry leaves its slot empty and its postings behind, until the ranker is built anew. */
  readonly #entries: (Entry | undefined)[] = [];
  /** By slot, in terms. It is at least 1, so that 0 can mark a slot that takes no part. */
  readonly #lengths: number[] = [];
  readonly #slots = new Map<number, number>();
  readonly #postings = new Postings();
  readonly #vectors = new VectorTable();
  /** For the filters used last, oldest first: 1 for each slot that it admits. */
  readonly #verdicts = new Map<string, Uint8Array>();

  get size(): number {
    return this.#slots.size;
  }

  get mostlyRemoved(): boolean {
    return this.#entries.length > 2 * this.size + 1000;
  }

  rows(): Iterable<number> {
    return this.#slots.keys();
  }

  add(entry: Entry, packedTerms: string, vector: Float32Array | undefined): void {
    const slot = this.#entries.push(entry) - 1;
    this.#slots.set(entry.row, slot);
    if (vector) this.#vectors.set(slot, vector);
    this.#postings.add(packedTerms);
    this.#lengths.push(Math.max(1, lengthOf(packedTerms)));
  }

  remove(row: number): void {
    const slot = this.#slots.get(row);
    if (slot === undefined) return;
    this.#entries[slot] = undefined;
    this.#lengths[slot] = 0;
    this.#slots.delete(row);
  }

  within(filter: Condition): Entry[] {
    const admitted = this.#admitted(filter);
    return this.#entries.filter((entry, slot): entry is Entry => entry !== undefined && admitted[slot] === 1);
  }

  matching(terms: string[], { filter, k }: Probe): Ranked[] {
    const lengths = this.#lengthsWithin(filter);
    let total = 0;
    let totalLength = 0;
    let most = 0;
    for (let slot = 0; slot < lengths.length; slot++) {
      totalLength += lengths[slot] as number;
      if (lengths[slot]) total++;
    }
    const scores = new Float64Array(lengths.length);
    const byTerm = this.#postings.of(terms);
    for (const term of terms) {
      const postings = byTerm.get(term) ?? [];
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
    return best(this.#entries, scores, k, 0).map(({ row, score }) => ({ row, score: score / most }));
  }

  /** The scores are close to the cosines, not equal to them. */
  nearest(query: Float32Array, { filter, k }: Probe): Ranked[] {
    return best(this.#entries, this.#vectors.scan(query, this.#lengthsWithin(filter)), k, -Infinity);
  }

  #lengthsWithin(filter: Probe["filter"]): Uint32Array {
    const lengths = new Uint32Array(this.#lengths);
    if (!filter) return lengths;
    const admitted = this.#admitted(filter);
    for (let slot = 0; slot < lengths.length; slot++) if (!admitted[slot]) lengths[slot] = 0;
    return lengths;
  }

  /** A team or a user comes back with the same filter, and a slot's metadata never changes: each is tested once. */
  #admitted(filter: Condition): Uint8Array {
    const key = JSON.stringify(filter);
    const known = this.#verdicts.get(key) ?? new Uint8Array();
    const admitted = known.length === this.#entries.length ? known : new Uint8Array(this.#entries.length);
    if (admitted !== known) admitted.set(known);
    const admits = matcher(filter);
    for (let slot = known.length; slot < admitted.length; slot++) {
      const entry = this.#entries[slot];
      if (entry && admits(entry.metadata)) admitted[slot] = 1;
    }
    this.#verdicts.delete(key);
    this.#verdicts.set(key, admitted);
    if (this.#verdicts.size > REMEMBERED_FILTERS) this.#verdicts.delete(this.#verdicts.keys().next().value ?? key);
    return admitted;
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
