// A user's own parsers. They are functions of the program, so they run on the main thread.
import {
  isRecord,
  type JsonObject,
  messageOf,
  readBytes,
  shown,
  ThreadbusError,
  throwIfAborted,
} from "@threadbus/core";
import { parseMetadata } from "../documents.ts";
import { invalid } from "../invalid.ts";
import { timed } from "../pace.ts";
import { hashOf, type Reading, type ReadRequest, type Section } from "./file-types.ts";
import { pack } from "./sections.ts";

/** A document that a loader has found in a file. */
export interface LoadedDocument {
  content: string;
  metadata?: JsonObject | undefined;
}

/** Reads one kind of file, as its text or as a list of documents. If it throws, the file is skipped. */
export type Loader = (
  file: { path: string; bytes: Buffer },
  options: { signal: AbortSignal },
) => string | LoadedDocument[] | Promise<string | LoadedDocument[]>;

export async function readWithLoader(
  loader: Loader,
  { path, knownHash, maxBytes }: Omit<ReadRequest, "format">,
  timeoutMs: number,
  signal: AbortSignal | undefined,
): Promise<Reading> {
  try {
    const bytes = await readBytes(path, { maxBytes });
    const hash = await hashOf(bytes);
    if (hash === knownHash) return { hash };
    const late = `Its loader took more than ${timeoutMs} ms. Raise fileTimeoutMs if it needs longer.`;
    const loaded = await timed(timeoutMs, late, signal, (signal) => loader({ path, bytes }, { signal }));
    return { hash, ...pack({ sections: sectionsOf(loaded) }) };
  } catch (error) {
    throwIfAborted(signal);
    const known = error instanceof ThreadbusError;
    // A loader may depend on more than the file, such as a service, so the next ingest tries again.
    return { hash: "", skipped: known ? error.message.replace(path, "It") : `Its loader failed: ${messageOf(error)}` };
  }
}

function sectionsOf(loaded: unknown): Section[] {
  if (typeof loaded === "string") return [{ content: loaded }];
  const wrong = (what: string) => invalid(`Its loader gave ${what}. Return text, or a list of { content, metadata }.`);
  if (!Array.isArray(loaded)) throw wrong(shown(loaded));
  return Array.from(loaded, (document: unknown, at) => {
    if (!isRecord(document) || typeof document.content !== "string") throw wrong(`no content for document ${at + 1}`);
    const metadata = parseMetadata(document.metadata, `its loader's document ${at + 1}`);
    return { part: `#part=${at + 1}`, content: document.content, metadata };
  });
}
