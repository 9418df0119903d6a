import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeText, deriveId, type JsonObject, positive } from "@threadbus/core";
import { type Change, type ChunkIndex, chunksOf } from "../chunks.ts";
import { parseMetadata } from "../documents.ts";
import type { Embedding } from "../embedding.ts";
import { invalid } from "../invalid.ts";
import { type Pace, pacer } from "../pace.ts";
import { HeadingTextSplitter, RecursiveCharacterTextSplitter, type Splitter } from "../split/splitters.ts";
import { type Choice, type ChoiceOptions, parseChoice } from "./choice.ts";
import type { Format, Reading } from "./file-types.ts";
import { documentIdOf, type Entry, reconcile, type Task } from "./ledger.ts";
import { type Loader, readWithLoader } from "./loaders.ts";
import { FILE_TIMEOUT_MS, readInThread } from "./reader.ts";
import { unpack } from "./sections.ts";
import { walk } from "./walk.ts";

export interface IngestOptions extends ChoiceOptions {
  /** Added to the metadata of every document, such as `{ team: "sales" }`. */
  metadata?: JsonObject | undefined;
  /** The code page of text files that are not Unicode, such as `cp850`. Default: detected. */
  encoding?: string | undefined;
  /** A larger file is skipped. Default 64 MiB. */
  maxFileBytes?: number | undefined;
  /** A file that takes longer to parse is skipped. Default two minutes. */
  fileTimeoutMs?: number | undefined;
  /** Called before each file, and once when all are done. */
  onProgress?: ((progress: IngestProgress) => void) | undefined;
  signal?: AbortSignal | undefined;
}

/** How far an ingest has got, in files. */
export interface IngestProgress {
  done: number;
  total: number;
  /** The file that comes next, or the last. */
  source: string;
}

/** What became of the files, each named as in `metadata.source`. */
export interface IngestReport {
  added: string[];
  updated: string[];
  unchanged: string[];
  removed: string[];
  /** Those of the added, updated and unchanged files that went in with a part missing, such as scanned pages, or in doubt. */
  partial: { source: string; reason: string }[];
  skipped: { source: string; reason: string }[];
}

interface Target {
  index: ChunkIndex;
  embedding: Embedding;
  splitter: Splitter | undefined;
}

/** Raise it when a reader's output changes, so that files are read again. */
const READERS_VERSION = 2;
/** Small files are stored together, up to this many chunks or files. It is the most that a crash can cost. */
const BATCH = 64;

export async function ingest(
  target: Target,
  given: string | URL | readonly (string | URL)[],
  options: IngestOptions,
): Promise<IngestReport> {
  const { signal, onProgress, encoding } = options;
  const paths = [given].flat().map(pathOf);
  if (encoding !== undefined) await decodeText(Buffer.of(0xe9), "", { encoding }); // Refuses an unknown one.
  const choice = await parseChoice(options);
  const run = new Run(target, choice, options);
  const found = await walk(paths, choice, signal);
  run.report.skipped.push(...found.skipped);

  const { tasks, gone } = await reconcile(target.index, found, run.settings, run.pace);
  for (const [key, entry] of gone) await run.remove(key, entry);
  const progress = (done: number, { source }: Task): void => onProgress?.({ done, total: tasks.length, source });
  for (const [at, task] of tasks.entries()) {
    progress(at, task);
    await run.take(task);
  }
  await run.flush();
  for (const last of tasks.slice(-1)) progress(tasks.length, last);
  return run.report;
}

function pathOf(given: unknown): string {
  if (given instanceof URL && given.protocol === "file:") return fileURLToPath(given);
  if (typeof given === "string" && given !== "") return given;
  throw invalid("Give the files and folders to ingest as a path, a file: URL, or a list of these.");
}

/** JSON in which patterns and functions, which it would leave out, appear as their code. */
function settingsText(value: unknown): string {
  return JSON.stringify(value, (_, part) =>
    part instanceof RegExp || typeof part === "function" ? { code: String(part) } : part,
  );
}

class Run {
  readonly report: IngestReport = { added: [], updated: [], unchanged: [], removed: [], partial: [], skipped: [] };
  readonly pace: Pace;
  readonly #target: Target;
  readonly #choice: Choice;
  readonly #options: IngestOptions;
  readonly #metadata: JsonObject;
  readonly settings: string;
  readonly #timeoutMs: number;
  #change = emptyChange();
  #unfinished: NonNullable<Change["records"]> = [];

  constructor(target: Target, choice: Choice, options: IngestOptions) {
    const { metadata, encoding, maxFileBytes, fileTimeoutMs = FILE_TIMEOUT_MS, signal } = options;
    if (maxFileBytes !== undefined) positive("maxFileBytes", maxFileBytes);
    this.pace = pacer(signal);
    this.#target = target;
    this.#choice = choice;
    this.#options = options;
    this.#timeoutMs = positive("fileTimeoutMs", fileTimeoutMs);
    this.#metadata = parseMetadata(metadata, "an ingest");
    this.settings = deriveId(READERS_VERSION, settingsText([target.splitter, this.#metadata, encoding]));
  }

  async remove(key: string, { source, skipped }: Entry): Promise<void> {
    this.#change.origins.push(key);
    if (!skipped) this.report.removed.push(source);
    await this.#record(key, null);
  }

  async take({ key, file, source, earlier }: Task): Promise<void> {
    await this.pace();
    const { loader, format } = this.#choice.readerOf(source);
    const reader = loader ?? format;
    if (!reader) {
      const ending = extname(source).toLowerCase();
      const reason = `${ending || "A file without an ending"} is not a supported type. Save it as Markdown, text, HTML, PDF, DOCX, CSV or JSON.`;
      return void this.report.skipped.push({ source, reason });
    }
    const entry: Entry = {
      ...file,
      source,
      hash: "",
      settings: this.settings,
      loader: loader && deriveId(String(loader)),
    };
    const alike = (["settings", "source", "loader"] as const).every((field) => earlier?.[field] === entry[field]);
    const known = earlier?.hash && alike ? earlier : undefined;
    const untouched = known && Object.entries(file).every(([field, value]) => Reflect.get(known, field) === value);
    const reading = untouched ? known : await this.#read(reader, file.path, known?.hash);
    entry.hash = reading.hash;

    if (known?.hash === reading.hash) {
      if (known.skipped) this.report.skipped.push({ source, reason: known.skipped });
      else this.report.unchanged.push(source);
      if (known.partial) this.report.partial.push({ source, reason: known.partial });
      return untouched ? undefined : this.#record(key, { ...known, ...entry });
    }
    this.#change.origins.push(key);
    this.#unfinished.push([
      key,
      { ...entry, hash: "", ...((!earlier || earlier.skipped) && { skipped: "Unfinished." }) },
    ]);
    if (reading.skipped) {
      this.report.skipped.push({ source, reason: reading.skipped });
      return this.#record(key, { ...entry, skipped: reading.skipped });
    }
    const byHeading = format === "markdown" || format === "html" || format === "docx";
    const splitter = this.#target.splitter ?? new (byHeading ? HeadingTextSplitter : RecursiveCharacterTextSplitter)();
    const before = this.#change.documents.length;
    for (const { part = "", content, metadata } of unpack(reading)) {
      const document = {
        id: documentIdOf(key) + part,
        content,
        metadata: { ...metadata, ...this.#metadata, source },
      };
      this.#change.documents.push(document.id);
      for (const chunk of await chunksOf(document, splitter, this.pace))
        this.#change.chunks.push({ ...chunk, origin: key });
    }
    this.report[earlier && !earlier.skipped ? "updated" : "added"].push(source);
    if (reading.partial) this.report.partial.push({ source, reason: reading.partial });
    await this.#record(key, { ...entry, documents: this.#change.documents.length - before, partial: reading.partial });
  }

  async flush(): Promise<void> {
    const [change, unfinished, { index, embedding }] = [this.#change, this.#unfinished, this.#target];
    this.#change = emptyChange();
    this.#unfinished = [];
    if (change.records.length === 0) return;
    await embedding.fill(change, this.#options.signal);
    // An index that cannot change at one stroke may be left with chunks that the next run has to know of.
    if (!index.atomic) await index.replace({ records: unfinished });
    await index.replace(change);
  }

  async #record(key: string, entry: Entry | null): Promise<void> {
    const { records, chunks } = this.#change;
    records.push([key, entry]);
    if (records.length >= BATCH || chunks.length >= BATCH) await this.flush();
  }

  #read(reader: Loader | Format, path: string, knownHash: string | undefined): Promise<Reading> {
    const { signal, encoding, maxFileBytes: maxBytes } = this.#options;
    const request = { path, knownHash, encoding, maxBytes };
    return typeof reader === "function"
      ? readWithLoader(reader, request, this.#timeoutMs, signal)
      : readInThread({ ...request, format: reader }, this.#timeoutMs, signal);
  }
}

function emptyChange(): Required<Change> {
  return { documents: [], origins: [], chunks: [], records: [] };
}
