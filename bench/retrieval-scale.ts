// How the embedded index grows. The passages mix a collection's sentences; the vectors are random, so no model is timed.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { KnowledgeBase, queryTerms, type SearchOptions, termsOf } from "@threadbus/knowledge";
import { openDatabase, transaction } from "@threadbus/store";

const SIZES = [10_000, 100_000];
const DIMENSIONS = 384;
const PASSAGE_CHARACTERS = 1000;
const QUERIES = 100;

let seed = 1;
function random(): number {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
}

function randomVector(): Float32Array {
  const vector = new Float32Array(DIMENSIONS);
  for (let at = 0; at < DIMENSIONS; at++) vector[at] = random() - 0.5;
  return vector;
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function median(queries: string[], search: (query: string) => Promise<unknown>): Promise<string> {
  const times: number[] = [];
  for (const query of queries.slice(0, QUERIES)) times.push(await timed(() => search(query)));
  return `${times.sort((a, b) => a - b)[times.length >> 1]?.toFixed(1)} ms`;
}

/** The same keyword search by SQLite's own full-text index, in memory. */
async function fts5(passages: string[], queries: string[]): Promise<string> {
  const migrations = ["CREATE VIRTUAL TABLE passages USING fts5(terms)"];
  const database = await openDatabase(undefined, { name: "benchmark", applicationId: 1, migrations });
  const insert = database.prepare("INSERT INTO passages VALUES (?)");
  transaction(database, () => passages.map((text) => insert.run(termsOf(text).join(" "))));
  const select = database.prepare("SELECT rowid FROM passages WHERE passages MATCH ? ORDER BY bm25(passages) LIMIT 10");
  return median(queries, async (query) => select.all(`"${queryTerms(query).join('" OR "')}"`));
}

async function measure(
  size: number,
  sentences: string[],
  queries: string[],
  path: string,
): Promise<Map<string, string>> {
  const passage = (): string => {
    const parts: string[] = [];
    while (parts.join(" ").length < PASSAGE_CHARACTERS)
      parts.push(sentences[Math.floor(random() * sentences.length)] ?? "");
    return parts.join(" ");
  };
  const documents = Array.from({ length: size }, (_, at) => ({
    id: `${at}`,
    content: passage(),
    metadata: { team: at % 10 },
  }));
  const options = { path, embedder: { model: "random", embed: (texts: string[]) => texts.map(randomVector) } };
  const figures = new Map<string, string>();
  const stalls = monitorEventLoopDelay({ resolution: 1 });

  let knowledge = await KnowledgeBase.open(options);
  stalls.enable();
  const adding = await timed(() => knowledge.add(documents));
  figures.set("Adding, for each chunk", `${((adding * 1000) / size).toFixed(0)} µs`);
  await knowledge.close();
  knowledge = await KnowledgeBase.open(options);
  figures.set("First query after opening", `${(await timed(() => knowledge.search("warm up"))).toFixed(0)} ms`);
  const searches: Record<string, SearchOptions> = {
    keyword: { searchType: "keyword" },
    similarity: { searchType: "similarity" },
    hybrid: {},
    "hybrid, filtered to a tenth": { filters: { team: 3 } },
  };
  for (const [name, search] of Object.entries(searches)) {
    figures.set(
      `Median query: ${name}`,
      await median(queries, (query) => knowledge.search(query, { ...search, k: 10 })),
    );
  }
  await knowledge.close();
  figures.set("Longest stall of the event loop", `${(stalls.max / 1e6).toFixed(0)} ms`);
  figures.set("File", `${(statSync(path).size / 1e6).toFixed(0)} MB`);
  figures.set(
    "For comparison: keyword, by FTS5",
    await fts5(
      documents.map(({ content }) => content),
      queries,
    ),
  );
  return figures;
}

export async function measureScale(texts: string[], queries: string[]): Promise<void> {
  const sentences = texts
    .flatMap((text) => text.split(/(?<=[.?!])\s+/))
    .filter(({ length }) => length > 0 && length < 900);
  const folder = mkdtempSync(join(tmpdir(), "threadbus-bench-"));
  try {
    const columns: Map<string, string>[] = [];
    for (const size of SIZES) columns.push(await measure(size, sentences, queries, join(folder, `${size}.db`)));
    console.log(`| Chunks | ${SIZES.map((size) => size.toLocaleString("en")).join(" | ")} |\n|---|---|---|`);
    for (const name of columns[0]?.keys() ?? [])
      console.log(`| ${name} | ${columns.map((column) => column.get(name)).join(" | ")} |`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
