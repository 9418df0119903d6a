import { existsSync } from "node:fs";
import { dirname, sep } from "node:path";
import { deriveId, readBytes } from "@threadbus/core";
import type { ChunkIndex } from "../chunks.ts";
import type { Pace } from "../pace.ts";
import { hashOf } from "./file-types.ts";
import type { Found, Walk } from "./walk.ts";

/** What an index remembers of an ingested file. Its key is also the `origin` of the file's chunks. */
export type Entry = Found & {
  /** Its `name`, after as many of the folders above as set it apart from a namesake with the same settings. */
  source: string;
  /** Of its bytes. Empty while its chunks may be incomplete. */
  hash: string;
  /** Of all else that shapes its chunks. */
  settings: string;
  /** Stands for the user's loader that read it, if one did. */
  loader?: string | undefined;
  /** How many it has in the index. Unknown while its chunks may be incomplete. */
  documents?: number | undefined;
  /** Why it has no chunks. */
  skipped?: string;
  /** What its chunks lack. */
  partial?: string | undefined;
};

export interface Task {
  key: string;
  file: Found;
  source: string;
  earlier: Entry | undefined;
}

type Known = [key: string, entry: Entry];

const PREFIX = "file:";

/** The id of a file's document, or the start of the ids of its pages or records. */
export const documentIdOf = (key: string): string => key.slice(PREFIX.length);

const sizeOf = ({ stamp }: Found): number => Number.parseInt(stamp, 10);
const isWithin = (folder: string, path: string): boolean => path.startsWith(folder + sep);

/** Pairs the files found with what is known of them, and lists the known files that are gone. */
export async function reconcile(
  index: ChunkIndex,
  { roots, files }: Walk,
  settings: string,
  pace: Pace,
): Promise<{ tasks: Task[]; gone: Known[] }> {
  const ledger = await index.records<Entry>("file");
  const byPath = new Map([...ledger].map((known) => [known[1].path, known]));
  const pairs = new Map(files.map((file) => [file, byPath.get(file.path)]));
  const unpaired = new Map(ledger);
  for (const known of pairs.values()) if (known) unpaired.delete(known[0]);

  const covered = new Set(roots);
  const namesakes = grouped(unpaired, ([, { name }]) => name);
  const knownRoots = grouped(ledger.values(), ({ root }) => root);
  const placed = new Map<Found, Found>();
  for (const [root, group] of grouped(files, ({ root }) => root)) {
    const fresh = group.filter((file) => !pairs.get(file));
    const candidates = fresh.flatMap((file) => (namesakes.get(file.name) ?? []).map((known) => ({ file, known })));
    for (const [former, matches] of grouped(candidates, ({ known }) => known[1].root)) {
      const size = knownRoots.get(former)?.length ?? 0;
      if (former !== root && !(await hasMoved(former, size, matches, settings))) continue;
      covered.add(former);
      for (const { file, known } of matches) if (!pairs.get(file) && unpaired.delete(known[0])) pairs.set(file, known);
    }
    // A part of a folder, given by itself, keeps the place that it has in that folder.
    const outer = group.map((file) => pairs.get(file)?.[1]).find((entry) => entry && isWithin(entry.root, root));
    for (const file of outer ? group : []) placed.set(file, placedIn(outer as Entry, file));
    await pace();
  }

  const gone = [...unpaired].filter(
    ([, { root, path }]) => covered.has(root) || (roots.some((folder) => isWithin(folder, path)) && !existsSync(path)),
  );
  for (const [key] of gone) unpaired.delete(key);
  const tasks = [...pairs].map(([found, known]): Task => {
    const [file, key, earlier] = [placed.get(found) ?? found, known?.[0] ?? "", known?.[1]];
    return { key, file, earlier, source: earlier?.name === file.name ? earlier.source : "" };
  });
  const others = [...unpaired.values()].filter((entry) => entry.settings === settings);
  const [sources, keys] = [new Set([...others, ...tasks].map(({ source }) => source)), new Set(ledger.keys())];
  for (const task of tasks) {
    task.source ||= freeSource(task.file, sources);
    const plain = PREFIX + task.source.replace(/[#%\p{Cc}]/gu, encodeURIComponent);
    task.key ||= keys.has(plain) ? `${plain}~${deriveId(task.file.path).slice(0, 8)}` : plain;
    sources.add(task.source);
    keys.add(task.key);
    await pace();
  }
  return { tasks, gone };
}

/**
 * Whether the folder `former`, which held `size` files, is the one where the namesakes of `matches` are now. Either the
 * link that was given leads there now; or it is gone, and most of its names recur, one of them with the same bytes.
 */
async function hasMoved(
  former: string,
  size: number,
  matches: { file: Found; known: Known }[],
  settings: string,
): Promise<boolean> {
  if (matches.some(({ file, known }) => file.given === known[1].given)) return true;
  if (matches.length <= size / 2 || existsSync(former)) return false;
  for (const { file, known } of matches) {
    const [, entry] = known;
    if (entry.settings !== settings || sizeOf(entry) !== sizeOf(file)) continue;
    if (entry.hash === (await readBytes(file.path).then(hashOf, () => undefined))) return true;
  }
  return false;
}

function placedIn({ root, given }: Entry, file: Found): Found {
  const way = file.root.slice(root.length + 1).split(sep);
  return { ...file, root, given, name: (file.root === file.path ? way : [...way, file.name]).join("/") };
}

function freeSource({ name, root, path }: Found, taken: Set<string>): string {
  const folders = (root === path ? dirname(root) : root).split(sep).filter(Boolean);
  let source = name;
  while (taken.has(source) && folders.length > 0) source = `${folders.pop()}/${source}`;
  return source;
}

function grouped<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

/** Removes these documents. Their files are read again by the next ingest, and forgotten with their last document. */
export async function removeDocuments(index: ChunkIndex, documents: string[]): Promise<number> {
  const firsts = (await index.read({ documents })).filter(({ position }) => position === 0);
  const lost = grouped(firsts, ({ origin }) => origin ?? "");
  lost.delete("");
  const ledger = lost.size > 0 ? await index.records<Entry>([...lost.keys()]) : [];
  const changed = [...ledger].map(([key, entry]): Known => [key, { ...entry, hash: "" }]);
  if (!index.atomic) await index.replace({ records: changed });
  const records = changed.map(([key, entry]): [string, Entry | null] => {
    const left = (entry.documents ?? Infinity) - (lost.get(key)?.length ?? 0);
    return [key, left > 0 ? { ...entry, documents: entry.documents && left } : null];
  });
  await index.replace({ documents, records });
  return firsts.length;
}
