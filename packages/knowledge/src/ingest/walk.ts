import type { Stats } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { throwIfAborted, unreadable } from "@threadbus/core";
import type { Choice } from "./choice.ts";

export type Found = {
  /** With symbolic links resolved. */
  path: string;
  /** The folder that was given, or the file itself. */
  root: string;
  /** The same as it was given: absolute, but with its links. */
  given: string;
  /** Relative to the root, with forward slashes. */
  name: string;
  /** Its size and times, which change whenever the file does. */
  stamp: string;
};

type From = Pick<Found, "root" | "given">;

export interface Walk {
  roots: string[];
  files: Found[];
  skipped: { source: string; reason: string }[];
}

/** Hidden files, packages, and what Office, Windows and macOS leave beside documents. */
const LEFT_OUT = /^(\.|~\$)|^(node_modules|__MACOSX|__pycache__|thumbs\.db|desktop\.ini)$/i;

/** Lists the chosen files under these paths in a stable order, each once however many links lead to it. */
export async function walk(paths: readonly string[], choice: Choice, signal: AbortSignal | undefined): Promise<Walk> {
  const result: Walk = { roots: [], files: [], skipped: [] };
  const seen = new Set<string>();
  /** Links are followed last, so that a file goes by its own name where it can. */
  const links: [path: string, from: From, source: string][] = [];

  const visit = async (path: string, from: From, source: string, status: Stats): Promise<void> => {
    if (seen.has(path)) return;
    if (!status.isDirectory()) {
      const name = (source || basename(path)).normalize("NFC");
      if (!choice.takes(name)) return;
      seen.add(path);
      return void result.files.push({
        path,
        ...from,
        name,
        stamp: `${status.size} ${status.mtimeMs} ${status.ctimeMs}`,
      });
    }
    if (source && source.split("/").length > choice.depth) return;
    seen.add(path);
    const entries = await readdir(path, { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      throwIfAborted(signal);
      if (LEFT_OUT.test(entry.name)) continue;
      const [child, name] = [join(path, entry.name), source ? `${source}/${entry.name}` : entry.name];
      if (entry.isSymbolicLink()) links.push([child, from, name]);
      else await attempt(name, async () => visit(child, from, name, await stat(child)));
    }
  };
  const attempt = (source: string, work: () => Promise<void>): Promise<void> =>
    work().catch((cause) => {
      throwIfAborted(signal);
      result.skipped.push({ source, reason: unreadable("It", cause).message });
    });

  for (const given of paths) {
    try {
      const root = await realpath(given);
      const status = await stat(root);
      result.roots.push(root);
      await visit(root, { root, given: resolve(given) }, status.isDirectory() ? "" : basename(given), status);
    } catch (cause) {
      throwIfAborted(signal);
      throw unreadable(given, cause);
    }
  }
  for (const [link, from, source] of links) {
    await attempt(source, async () => {
      const path = await realpath(link);
      // A link to a folder above would pull in everything beside the folder that was given.
      if (!join(from.root, "/").startsWith(join(path, "/"))) await visit(path, from, source, await stat(path));
    });
  }
  return result;
}
