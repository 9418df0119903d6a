import { lstat, realpath, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { ThreadbusError } from "@threadbus/core";
import { quoted } from "./format/diagnostics.ts";

/** The real path of a place that need not exist yet. */
async function real(path: string): Promise<string | undefined> {
  const found = await realpath(path).catch(() => undefined);
  // A link to nowhere would be followed by a write.
  if (found || dirname(path) === path || (await lstat(path).catch(() => undefined))) return found;
  const parent = await real(dirname(path));
  return parent && join(parent, basename(path));
}

/** Resolves a path from `base`, and refuses one that leaves `roots`, by `..` or a link, or names a hidden file. */
export async function confined(path: string, base: string, roots = [base]): Promise<string> {
  // Spreadsheets are often made on Windows.
  const target =
    path.includes("\0") || path.length > 4096 ? undefined : await real(resolve(base, path.replaceAll("\\", "/")));
  for (const root of target ? roots : []) {
    const way = relative((await real(root)) ?? root, target as string);
    if (!isAbsolute(way) && !way.split(sep).some((part) => part.startsWith("."))) return target as string;
  }
  const message = `The path ${quoted(path)} is hidden, or outside the folder that the workflow may use. Give one inside it.`;
  throw new ThreadbusError("forbidden", message);
}

export async function kindOf(path: string): Promise<"file" | "folder" | undefined> {
  const status = await stat(path).catch(() => undefined);
  return status && (status.isDirectory() ? "folder" : "file");
}

/** The first place that exists among the `names` in each of the roots. Throws if all of them are forbidden. */
export async function findIn(roots: string[], ...names: string[]): Promise<string | undefined> {
  const tries = await Promise.allSettled(roots.flatMap((root) => names.map((name) => confined(name, root, roots))));
  const allowed = tries.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
  if (allowed.length === 0) throw (tries[0] as PromiseRejectedResult).reason;
  for (const path of allowed) if (await kindOf(path)) return path;
  return undefined;
}
