import { existsSync } from "node:fs";
import { type JsonObject, printable, ThreadbusError } from "@threadbus/core";
import {
  type Filter,
  type IngestOptions,
  type IngestProgress,
  type IngestReport,
  KnowledgeBase,
  type SearchResult,
  type SearchType,
} from "@threadbus/knowledge";
import { interruption } from "./interrupt.ts";
import { count, result, say } from "./output.ts";

interface IndexFlags {
  index: string;
  embedder?: string;
  json?: boolean;
}

async function withIndex(
  flags: IndexFlags,
  use: (knowledge: KnowledgeBase, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const signal = interruption();
  const embedder = flags.embedder ?? (process.env.THREADBUS_EMBEDDER || undefined);
  const knowledge = await KnowledgeBase.open({ path: flags.index, embedder, signal });
  try {
    await use(knowledge, signal);
  } finally {
    await knowledge.close();
  }
}

function progressBar({ done, total, source }: IngestProgress): string {
  const filled = Math.round((done / total) * 24);
  return printable(`[${"#".repeat(filled).padEnd(24, ".")}] ${done}/${total} ${source}`).replace(/\s/g, " ");
}

/** Ingests with a progress bar on a terminal, and names the files that were skipped. */
export async function ingestWithProgress(
  knowledge: KnowledgeBase,
  paths: string[],
  options: IngestOptions,
): Promise<IngestReport> {
  const { stderr } = process;
  const draw = (line: string): void =>
    void (stderr.isTTY && stderr.write(`\r\x1b[K${line.slice(0, (stderr.columns || 80) - 1)}`));
  const onProgress = (progress: IngestProgress): void => draw(progressBar(progress));
  const report = await knowledge.ingest(paths, { ...options, onProgress }).finally(() => draw(""));
  for (const { source, reason } of report.skipped) say(`Skipped ${source}: ${reason}`);
  return report;
}

export function ingest(
  paths: string[],
  flags: IndexFlags & { metadata?: JsonObject; encoding?: string },
): Promise<void> {
  return withIndex(flags, async (knowledge, signal) => {
    const report = await ingestWithProgress(knowledge, paths, {
      metadata: flags.metadata,
      encoding: flags.encoding,
      signal,
    });
    const summary = Object.entries(report).map(([fate, files]) => `${files.length} ${fate}`);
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

export function search(
  text: string,
  flags: IndexFlags & { k: number; type?: SearchType; filters?: Filter; threshold?: number },
): Promise<void> {
  if (!existsSync(flags.index)) {
    throw new ThreadbusError(
      "invalid_input",
      `There is no knowledge base at ${flags.index}. Make one with \`threadbus ingest PATH\`.`,
    );
  }
  const { k, type: searchType, filters, threshold } = flags;
  return withIndex(flags, async (knowledge, signal) => {
    const results = await knowledge.search(text, { k, searchType, filters, threshold, signal });
    if (results.length === 0) say("No passage fits.");
    result(flags, results, results.map(describe).join("\n\n"));
  });
}
