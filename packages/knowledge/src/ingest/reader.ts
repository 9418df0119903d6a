// The main thread's side of the reader thread.
import { basename, extname } from "node:path";
import { codeOf, defaultLogger, type TextOptions, throwIfAborted } from "@threadbus/core";
import { invalid } from "../invalid.ts";
import { queue } from "../pace.ts";
import { Thread } from "../thread.ts";
import { FORMATS, type Reading, type ReadRequest } from "./file-types.ts";
import { unpack } from "./sections.ts";

export const FILE_TIMEOUT_MS = 120_000;

const reader = new Thread("reader", { idleMs: 10_000, maxHeapMb: 2048 });
/** One file at a time, so that a file that ends the thread takes no other with it. */
const inTurn = queue();

export function readInThread(
  request: ReadRequest,
  timeoutMs: number,
  signal: AbortSignal | undefined,
): Promise<Reading> {
  return inTurn(async () => {
    await reader.call("ready", [], { signal }); // The thread's start does not count against the file.
    try {
      return await reader.call("read", [request], { signal, timeoutMs });
    } catch (error) {
      reader.stop();
      throwIfAborted(signal);
      const need = codeOf(error) === "timeout" ? `more than ${timeoutMs} ms` : "too much memory";
      return { hash: "", skipped: `Reading it takes ${need}. Split it into smaller files.` };
    }
  });
}

/** The text of a file of any kind that can be ingested, with a blank line between its pages. */
export async function readDocument(
  path: string,
  { signal, ...options }: Omit<TextOptions, "onDoubt"> & { signal?: AbortSignal } = {},
): Promise<string> {
  const format = FORMATS[extname(path).toLowerCase()] ?? "text";
  const reading = await readInThread({ ...options, path, format, knownHash: undefined }, FILE_TIMEOUT_MS, signal);
  if (reading.skipped) throw invalid(`${basename(path)}: ${reading.skipped}`);
  if (reading.partial) defaultLogger().warn({ file: basename(path) }, reading.partial);
  return Array.from(unpack(reading), ({ content }) => content).join("\n\n");
}
