import { mkdir, open, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { type Json, newId, ThreadbusError } from "@threadbus/core";
import type { Call } from "../engine/node.ts";
import type { Host } from "../host.ts";
import type { Settings } from "../settings.ts";

/** One read or write. */
export interface Access {
  /** Known to be inside the data folder. */
  path: string;
  /** The path from the data folder, for results and messages. */
  name: string;
  collection: string;
  /** The inputs, and behind them the options. */
  settings: Settings;
  /** The inputs that are not parameters. */
  fields: [string, Json | undefined][];
  host: Host;
  call: Call;
}

export interface Storage {
  read(access: Access): Promise<unknown>;
  write(access: Access): Promise<unknown>;
}

const queues = new Map<string, Promise<unknown>>();

/** Work on one file runs in turn, so that parallel nodes and runs lose none of each other's rows. */
export function inTurn<T>(path: string, work: () => Promise<T>): Promise<T> {
  const result = (queues.get(path) ?? Promise.resolve()).then(work);
  const release = (): boolean => queues.get(path) === done && queues.delete(path);
  const done: Promise<unknown> = result.then(release, release);
  queues.set(path, done);
  return result;
}

export function modeOf({ settings }: Access): "write" | "append" | "update" | "delete" {
  return settings.oneOf("mode", ["write", "append", "update", "delete"]) ?? "append";
}

/** The parameter `data`, else the sole input, else all of them. */
export function dataOf({ settings, fields }: Access): Json {
  const data = settings.get("data") ?? (fields.length > 1 ? Object.fromEntries(fields) : fields[0]?.[1]);
  if (data === undefined || data === null) throw nothingToWrite();
  return data;
}

export function nothingToWrite(): ThreadbusError {
  return new ThreadbusError("invalid_input", "No data provided to write");
}

export function receipt({ collection, name }: Access, operation: string, details: object): object {
  return { success: true, operation, collection, file_path: name, ...details };
}

/** The bytes are on disk when this resolves, since the run records the node as finished next. */
export async function appendTo(path: string, text: string, mode?: number): Promise<void> {
  const file = await open(path, "a", mode);
  try {
    await file.appendFile(text);
    await file.datasync();
  } finally {
    await file.close();
  }
}

/** A crash leaves the old content or the new, never a part. The new is on disk, under its name, when this resolves. */
export async function replace(path: string, text: string): Promise<void> {
  const draft = join(dirname(path), `.${basename(path).slice(0, 50)}.${newId()}`);
  await mkdir(dirname(path), { recursive: true });
  try {
    await appendTo(draft, text, (await stat(path).catch(() => undefined))?.mode);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
  await syncFolder(dirname(path));
}

/** Windows and some file systems cannot sync a folder, and the file is written by then, so a refusal is no failure. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path).catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}
