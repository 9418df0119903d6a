// Which of a folder's files an ingest takes, and what reads each.
import { extname } from "node:path";
import { isRecord, shown } from "@threadbus/core";
import { invalid } from "../invalid.ts";
import { FORMATS, type Format } from "./file-types.ts";
import type { Loader } from "./loaders.ts";

export interface ChoiceOptions {
  /** Takes only files whose path within the folder matches, such as `*.md`. A pattern after `!` leaves files out. */
  glob?: string | readonly string[] | undefined;
  /** Takes only files with these endings, such as `[".md", ".log"]`. An ending of no known format is read as text. */
  extensions?: readonly string[] | undefined;
  /** Your own readers by ending, such as `{ ".epub": readEpub }`. They come before the built-in ones. */
  loaders?: Readonly<Record<string, Loader>> | undefined;
}

/** Files go by their path within the folder, with forward slashes. */
export interface Choice {
  takes(name: string): boolean;
  /** How many folders down a file that it takes can lie. */
  depth: number;
  /** A file that has neither cannot be read. */
  readerOf(name: string): { loader: Loader | undefined; format: Format | undefined };
}

/** What a choice leaves out loses its documents, so "md" and "*.md" are understood too. */
const asEnding = (given: string): string => given.toLowerCase().replace(/^\*?\.?/, ".");
const endingOf = (name: string): string => extname(name).toLowerCase();

export async function parseChoice({ glob, extensions, loaders = {} }: ChoiceOptions): Promise<Choice> {
  if (extensions !== undefined && !isTexts(extensions)) {
    throw invalid('extensions must be a list of file endings, such as [".md", ".txt"].');
  }
  const endings = extensions?.map(asEnding);
  const own = parseLoaders(loaders);
  const { takes, depth } = glob === undefined ? { takes: () => true, depth: Infinity } : await parseGlob(glob);
  return {
    takes: (name) => (!endings || endings.includes(endingOf(name))) && takes(name),
    depth,
    readerOf: (name) => ({
      loader: own.get(endingOf(name)),
      format: FORMATS[endingOf(name)] ?? (endings && "text"),
    }),
  };
}

function isTexts(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

function parseLoaders(loaders: NonNullable<ChoiceOptions["loaders"]>): Map<string, Loader> {
  const example = 'such as { ".epub": readEpub }';
  if (!isRecord(loaders) || loaders instanceof Map) throw invalid(`loaders must be functions by ending, ${example}.`);
  const byEnding = new Map<string, Loader>();
  for (const [given, loader] of Object.entries<Loader>(loaders)) {
    const ending = asEnding(given);
    if (!/^\.[^./]+$/.test(ending))
      throw invalid(`${shown(given)} in loaders must be a file's last ending, ${example}.`);
    if (typeof loader !== "function") throw invalid(`The loader for ${ending} must be a function, ${example}.`);
    byEnding.set(ending, loader);
  }
  return byEnding;
}

async function parseGlob(glob: unknown): Promise<Pick<Choice, "takes" | "depth">> {
  const given = [glob].flat();
  if (!isTexts(given) || given.length === 0) throw invalid('glob must be a pattern such as "*.md", or a list of them.');
  const [wanted, ignore]: [string[], string[]] = [[], []];
  for (const each of given) {
    const negated = /^!(?!\()/.test(each);
    const pattern = each.normalize("NFC").slice(Number(negated));
    // These would match nothing, and so remove the folder's documents.
    if (/^$|^\/|^[a-z]:[/\\]|(^|\/)\.\.\/|\/$/i.test(pattern)) {
      throw invalid(`The glob ${shown(each)} must name files within the folder, as "*.md" and "guides/**" do.`);
    }
    (negated ? ignore : wanted).push(pattern);
  }
  if (wanted.length === 0) wanted.push("**");
  const { default: picomatch } = await import("picomatch");
  const matches = picomatch(wanted, { ignore, dot: true, nocase: true, windows: false });
  const depths = wanted.map((pattern) => (/\*\*|\(/.test(pattern) ? Infinity : pattern.split("/").length - 1));
  return { takes: (name) => matches(name), depth: Math.max(...depths) };
}
