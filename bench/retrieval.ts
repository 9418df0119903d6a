// npm run bench -- retrieval FOLDER [--embedder NAME | --keyword-only] [--scale]
// FOLDER is a collection in BEIR's layout: corpus.jsonl, queries.jsonl, and qrels.tsv or qrels/test.tsv.
import { createReadStream, existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { parseArgs } from "node:util";
import { messageOf, readTextFile } from "@threadbus/core";
import { KnowledgeBase, type SearchType } from "@threadbus/knowledge";
import { installTransformers } from "../packages/knowledge/test/transformers.ts";
import { measureScale } from "./retrieval-scale.ts";

interface Line {
  _id: string | number;
  title?: string;
  text: string;
}

async function readLines(path: string): Promise<Line[]> {
  const lines: Line[] = [];
  for await (const line of createInterface(createReadStream(path)))
    if (line.trim()) lines.push(JSON.parse(line.trim()));
  return lines;
}

/** The grade of each relevant document, by query. */
async function readJudgements(folder: string): Promise<Map<string, Map<string, number>>> {
  const path = [join(folder, "qrels.tsv")].find(existsSync) ?? join(folder, "qrels", "test.tsv");
  const judgements = new Map<string, Map<string, number>>();
  for (const line of (await readTextFile(path)).split("\n")) {
    const [query = "", document = "", grade] = line.split("\t");
    if (Number(grade) > 0) judgements.set(query, (judgements.get(query) ?? new Map()).set(document, Number(grade)));
  }
  return judgements;
}

/** As trec_eval has it: the gain is the grade. */
function ndcgAt10(ranking: string[], grades: Map<string, number>): number {
  const dcg = (gains: number[]) => gains.slice(0, 10).reduce((sum, gain, rank) => sum + gain / Math.log2(rank + 2), 0);
  return dcg(ranking.map((id) => grades.get(id) ?? 0)) / dcg([...grades.values()].sort((a, b) => b - a));
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      embedder: { type: "string", default: "local" },
      "keyword-only": { type: "boolean" },
      scale: { type: "boolean" },
    },
  });
  if (!positionals[0]) throw new Error("Give the folder of a BEIR collection: npm run bench -- retrieval FOLDER");
  const folder = resolve(process.env.INIT_CWD ?? ".", positionals[0]);
  const judgements = await readJudgements(folder);
  const corpus = await readLines(join(folder, "corpus.jsonl"));
  const queries = (await readLines(join(folder, "queries.jsonl"))).filter(({ _id }) => judgements.has(String(_id)));
  if (values.scale)
    return measureScale(
      corpus.map(({ text }) => text),
      queries.map(({ text }) => text),
    );

  const embedder = values["keyword-only"] ? undefined : values.embedder;
  if (embedder?.startsWith("local")) installTransformers();
  const knowledge = await KnowledgeBase.open({ embedder });
  console.error(`Indexing ${corpus.length} documents for ${queries.length} queries…`);
  await knowledge.add(corpus.map(({ _id, title, text }) => ({ id: String(_id), content: text, metadata: { title } })));
  console.log("| Search | nDCG@10 |\n|---|---|");
  for (const searchType of (embedder ? ["keyword", "similarity", "hybrid"] : ["keyword"]) as SearchType[]) {
    let sum = 0;
    for (const { _id, text } of queries) {
      // A document counts once, at the rank of its best passage.
      const ranking = new Set((await knowledge.search(text, { k: 50, searchType })).map(({ id }) => id));
      sum += ndcgAt10([...ranking], judgements.get(String(_id)) ?? new Map());
    }
    console.log(`| ${searchType} | ${(sum / queries.length).toFixed(3)} |`);
  }
  await knowledge.close();
}

await main().catch((error) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
