import { existsSync } from "node:fs";
import { sep } from "node:path";
import { deriveId } from "@threadbus/core";
import type { Chunk, ChunkIndex } from "../chunks.ts";
import type { Pace } from "../pace.ts";
import type { Found, Walk } from "./walk.ts";

/** What an index remembers of an ingested file. Its key is also the `origin` of the file's chunks. */
export type Entry = {
  path: string;
  root: string;
  source: string;
  stamp: string;
  /** Of its bytes. Empty while its chunks may be incomplete. */
  hash: string;
  /** Of all else that shapes its chunks. */
  settings: string;
  /** Why it has no chunks. */
  skipped?: string;
};

export interface Task {
  key: string;
  file: Found;
  earlier: Entry | undefined;
}

const PREFIX = "file:";

/** The id of a file's document, or the start of the ids of its pages or records. */
export const documentIdOf = (key: string): string => key.slice(PREFIX.length);

const sizeOf = ({ stamp }: { stamp: string }): number => Number.parseInt(stamp, 10);

/** Pairs the files found with what is known of them, and lists the known files that are gone. */
export async function reconcile(
  index: ChunkIndex,
  { roots, files }: Walk,
  settings: string,
  pace: Pace,
): Promise<{ tasks: Task[]; gone: [string, Entry][] }> {
  const ledger = await index.records<Entry>("file");
  const keysByPath = new Map([...ledger].map(([key, { path }]) => [path, key]));
  const [tasks, taken, covered] = [[] as Task[], new Set<string>(), new Set(roots)];
  for (const file of files) {
    let key = keysByPath.get(file.path);
    if (key === undefined) {
      key = PREFIX + file.source.replace(/[#%\p{Cc}]/gu, encodeURIComponent);
      const namesake = ledger.get(key);
      // A namesake with the same settings that is no longer where it was is this file, moved.
      const moved = namesake?.settings === settings && !existsSync(namesake.path);
      if (taken.has(key) || (namesake && !moved)) key += `~${deriveId(file.path).slice(0, 8)}`;
      else if (namesake && !existsSync(namesake.root) && sizeOf(namesake) === sizeOf(file)) covered.add(namesake.root);
    }
    const earlier = ledger.get(key);
    // A file that is named by itself keeps the place that it has in its folder.
    const placed = earlier?.path === file.path && file.root === file.path;
    tasks.push({ key, file: placed ? { ...file, root: earlier.root, source: earlier.source } : file, earlier });
    taken.add(key);
    await pace();
  }
  const isGone = ({ root, path }: Entry): boolean =>
    covered.has(root) || (roots.some((folder) => path.startsWith(folder + sep)) && !existsSync(path));
  return { tasks, gone: [...ledger].filter(([key, entry]) => !taken.has(key) && isGone(entry)) };
}

/** Has the next ingest read the files of these chunks again. */
export async function markChanged(index: ChunkIndex, chunks: Chunk[]): Promise<void> {
  const origins = new Set(chunks.flatMap(({ origin }) => origin ?? []));
  if (origins.size === 0) return;
  const entries = [...(await index.records<Entry>("file"))].filter(([key]) => origins.has(key));
  await index.replace({ records: entries.map(([key, entry]) => [key, { ...entry, hash: "" }]) });
}
