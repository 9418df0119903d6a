import { existsSync, readdirSync, statSync } from "node:fs";
import { type JsonObject, printable, ThreadbusError } from "@threadbus/core";
import {
  type Filter,
  type IngestOptions,
  type IngestProgress,
  type IngestReport,
  KnowledgeBase,
  type KnowledgeBaseOptions,
  type SearchResult,
  type SearchType,
} from "@threadbus/knowledge";
import { setting } from "./environment.ts";
import { interruption } from "./interrupt.ts";
import { count, result, say } from "./output.ts";
import { prepareState } from "./private-folder.ts";

interface IndexFlags {
  index: string;
  embedder?: string;
  json?: boolean;
}

async function withIndex<T>(options: KnowledgeBaseOptions, use: (knowledge: KnowledgeBase) => Promise<T>): Promise<T> {
  const knowledge = await KnowledgeBase.open(options);
  try {
    return await use(knowledge);
  } finally {
    await knowledge.close();
  }
}

/** The model that the index is embedded with, and the embedder to use: the flag's, its own, or the environment's. */
async function embedderFor(flags: IndexFlags): Promise<{ model: string | undefined; embedder: string | undefined }> {
  const recorded = await withIndex({ path: flags.index }, (knowledge) => knowledge.embeddedWith());
  const embedder = flags.embedder ?? recorded?.option ?? setting("THREADBUS_EMBEDDER");
  return { model: recorded?.name, embedder };
}

function progressBar({ done, total, source }: IngestProgress): string {
  const filled = Math.round((done / total) * 24);
  return printable(`[${"#".repeat(filled).padEnd(24, ".")}] ${done}/${total} ${source}`).replace(/\s/g, " ");
}

/** Ingests with a progress bar on a terminal, and names the files that were skipped, wholly or in part. */
export async function ingestWithProgress(
  knowledge: KnowledgeBase,
  paths: string[],
  options: IngestOptions,
): Promise<IngestReport> {
  const { stderr } = process;
  // With wrapping off, the terminal cuts a long line itself, however wide its characters are.
  const draw = (line: string): void => void (stderr.isTTY && stderr.write(`\r\x1b[K\x1b[?7l${line}\x1b[?7h`));
  const onProgress = (progress: IngestProgress): void => draw(progressBar(progress));
  const report = await knowledge.ingest(paths, { ...options, onProgress }).finally(() => draw(""));
  for (const { source, reason } of report.skipped) say(`Skipped ${source}: ${reason}`);
  for (const { source, reason } of report.partial) say(`Skipped part of ${source}: ${reason}`);
  return report;
}

export async function ingest(
  paths: string[],
  flags: IndexFlags & { metadata?: JsonObject; encoding?: string },
): Promise<void> {
  const signal = interruption();
  await prepareState(flags.index);
  const { embedder } = await embedderFor(flags);
  return withIndex({ path: flags.index, embedder, signal }, async (knowledge) => {
    const report = await ingestWithProgress(knowledge, paths, {
      metadata: flags.metadata,
      encoding: flags.encoding,
      signal,
    });
    const { partial: _, ...fates } = report;
    const summary = Object.entries(fates).map(([fate, files]) => `${files.length} ${fate}`);
    result(
      flags,
      report,
      `Files: ${summary.join(", ")}. ${flags.index} holds ${count(await knowledge.count(), "document")}.`,
    );
  });
}

/** The file that a passage is from, with its page or heading. */
export function placeOf({ source, page, heading }: JsonObject, fallback: string): string {
  const within = [page !== undefined && `page ${page}`, typeof heading === "string" && heading].filter(Boolean);
  return [typeof source === "string" ? source : fallback, ...within].join(" › ");
}

function describe({ id, content, metadata, score }: SearchResult, index: number): string {
  const text = content.replace(/\s+/g, " ").trim();
  return `${index + 1}. ${placeOf(metadata, id)} (score ${score.toFixed(2)})\n   ${text.length > 300 ? `${text.slice(0, 300)}…` : text}`;
}

/** The indexes that a team in this folder keeps in their usual place. */
function teamIndexes(): string[] {
  const folder = ".threadbus/knowledge";
  const names = statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [];
  return names.filter((name) => name.endsWith(".db")).map((name) => `${folder}/${name}`);
}

export async function search(
  text: string,
  flags: IndexFlags & { k: number; type?: SearchType; filters?: Filter; threshold?: number },
): Promise<void> {
  if (!existsSync(flags.index)) {
    const others = teamIndexes().map((index) => `, or search the team's with --index ${index}`);
    throw new ThreadbusError(
      "invalid_input",
      `There is no knowledge base at ${flags.index}. Make one with \`threadbus ingest PATH\`${others.join("")}.`,
    );
  }
  const { k, type: searchType, filters, threshold } = flags;
  const signal = interruption();
  const { model, embedder } = await embedderFor(flags);
  // Opened with an embedder, an index without vectors would be embedded whole, which is no job for a search.
  const byMeaning = model && embedder && searchType !== "keyword";
  if (!byMeaning && searchType !== "keyword") {
    const problem = model
      ? `${flags.index} is embedded with ${model}. Name that with --embedder to search by meaning.`
      : `${flags.index} has no vectors. Run \`threadbus ingest PATH --embedder ${embedder ?? "NAME"}\` to search by meaning.`;
    if (searchType) throw new ThreadbusError("invalid_input", problem);
    if (model || embedder) say(`Searching by keyword. ${problem}`);
  }
  return withIndex({ path: flags.index, embedder: byMeaning ? embedder : undefined, signal }, async (knowledge) => {
    const results = await knowledge.search(text, { k, searchType, filters, threshold, signal });
    if (results.length === 0) say("No passage fits.");
    result(flags, results, results.map(describe).join("\n\n"));
  });
}
