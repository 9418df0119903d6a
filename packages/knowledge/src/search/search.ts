import { wholeNumber } from "@threadbus/core";
import { type ChunkIndex, type Hit, metadataOf } from "../chunks.ts";
import { SEARCH_TYPES, type SearchOptions, type SearchResult } from "../documents.ts";
import { invalid } from "../invalid.ts";
import { type Pace, pacer } from "../pace.ts";
import { parseFilter } from "./filter.ts";
import { dot } from "./vectors.ts";

const MAX_K = 1000;
const MAX_QUERY_CHARACTERS = 8000;
/** How many passages each part of a hybrid search puts forward. */
const FUSION_DEPTH = 100;

/** Runs any type of search on any index. `embed` is left out when there is no embedder. */
export async function search(
  index: ChunkIndex,
  embed: ((query: string) => Promise<Float32Array>) | undefined,
  text: string,
  options: SearchOptions,
): Promise<SearchResult[]> {
  if (typeof text !== "string") throw invalid("The query must be text.");
  const { signal } = options;
  const k = wholeNumber("k", options.k ?? 4, 1, MAX_K);
  const fetchK = wholeNumber("fetchK", options.fetchK ?? Math.min(MAX_K, Math.max(20, 2 * k)), 1, MAX_K);
  const [threshold, lambda] = [options.threshold ?? -Infinity, options.lambdaMult ?? 0.5];
  if (typeof threshold !== "number" || Number.isNaN(threshold))
    throw invalid("threshold must be a number, such as 0.3.");
  if (!(lambda >= 0 && lambda <= 1)) throw invalid(`lambdaMult must be from 0 to 1, but is ${lambda}.`);
  const type = options.searchType ?? (index.foreign ? "similarity" : embed ? "hybrid" : "keyword");
  if (!SEARCH_TYPES.includes(type)) {
    throw invalid(`${JSON.stringify(type)} is not a search type. Use one of ${SEARCH_TYPES.join(", ")}.`);
  }
  if (type !== "keyword" && !embed) {
    throw invalid(`A ${type} search needs an embedder. Open the knowledge base with one, or search by keyword.`);
  }
  const filter = parseFilter(options.filters);
  const query = text.trim().slice(0, MAX_QUERY_CHARACTERS);
  if (!query) return [];

  const passes = ({ score }: Hit): boolean => score >= threshold;
  const matching = (k: number) => index.matching(query, { filter, k }, signal);
  const nearest = async (k: number) =>
    embed ? index.nearest(await embed(query), { filter, k, withVectors: type === "mmr" }, signal) : [];
  const searches = {
    keyword: async () => (await matching(k)).filter(passes),
    similarity: async () => (await nearest(k)).filter(passes),
    mmr: async () => diversify((await nearest(Math.max(k, fetchK))).filter(passes), k, lambda, pacer(signal)),
    hybrid: async () => {
      const depth = Math.max(k, FUSION_DEPTH);
      return fuse(await Promise.all([matching(depth), nearest(depth)]), depth, passes).slice(0, k);
    },
  };
  return (await searches[type]()).map(({ chunk, score }) => ({
    id: chunk.document,
    content: chunk.content,
    metadata: metadataOf(chunk),
    score,
  }));
}

/**
 * The mean of each passage's scores, after each ranking is stretched to run from 0 to 1.
 * Unlike fusion by rank, this lets one clear match, such as a part number, outweigh a crowd of vague ones.
 */
function fuse(rankings: Hit[][], depth: number, passes: (hit: Hit) => boolean): Hit[] {
  const fused = new Map<string, Hit & { passed: boolean }>();
  for (const hits of rankings) {
    const top = hits[0]?.score ?? 0;
    // The best that a passage outside the ranking could have scored.
    const floor = hits[depth - 1]?.score ?? 0;
    for (const hit of hits) {
      const key = `${hit.chunk.position} ${hit.chunk.document}`;
      const sum = fused.get(key) ?? { chunk: hit.chunk, score: 0, passed: false };
      const stretched = top > floor ? Math.max(0, hit.score - floor) / (top - floor) : Number(top > 0);
      sum.score += stretched / rankings.length;
      sum.passed ||= passes(hit);
      fused.set(key, sum);
    }
  }
  return [...fused.values()].filter(({ passed }) => passed).sort((a, b) => b.score - a.score);
}

/** Maximal marginal relevance: each next passage is near the query and far from those already chosen. */
async function diversify(hits: Hit[], k: number, lambda: number, pace: Pace): Promise<Hit[]> {
  const left = hits.map((hit) => ({ hit, redundancy: -1 }));
  const worth = ({ hit, redundancy }: (typeof left)[number]) => lambda * hit.score - (1 - lambda) * redundancy;
  const chosen: Hit[] = [];
  while (chosen.length < k && left.length > 0) {
    const next = left.reduce((best, candidate) => (worth(candidate) > worth(best) ? candidate : best));
    left.splice(left.indexOf(next), 1);
    chosen.push(next.hit);
    for (const other of left) {
      const [a, b] = [next.hit.chunk.vector, other.hit.chunk.vector];
      if (a && b) other.redundancy = Math.max(other.redundancy, dot(a, b));
    }
    await pace();
  }
  return chosen;
}
