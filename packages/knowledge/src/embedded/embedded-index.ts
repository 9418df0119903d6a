import { resolve } from "node:path";
import { newId } from "@threadbus/core";
import type { ChunkIndex } from "../chunks.ts";
import { invalid } from "../invalid.ts";
import { batches, queue } from "../pace.ts";
import { Thread } from "../thread.ts";

const thread = new Thread("index");
/** Frees an index that its program dropped without closing. */
const forgotten = new FinalizationRegistry(
  (handle: string) => void thread.call("close", [handle]).catch(() => undefined),
);
/** Copying a message to the thread holds the event loop, so a large change goes in parts. */
const CHUNKS_PER_MESSAGE = 500;

/** Opens a SQLite file, or memory when there is no path. Each change is one transaction. */
export async function openEmbeddedIndex(path: string | undefined): Promise<ChunkIndex> {
  if (path !== undefined && (typeof path !== "string" || path === "" || /^[a-z][a-z\d+]+:\/\//i.test(path))) {
    throw invalid(
      "The path of a knowledge base must name a file, such as knowledge.db. For a server, use Chroma.open.",
    );
  }
  const handle = newId();
  await thread.call("open", [handle, path && path !== ":memory:" ? resolve(path) : undefined]);
  const inTurn = queue();
  const index: ChunkIndex = {
    name: path ?? "in memory",
    atomic: true,
    replace: (change) =>
      inTurn(async () => {
        const parts = [...batches(change.chunks ?? [], CHUNKS_PER_MESSAGE)];
        const chunks = parts.pop() ?? [];
        for (const part of parts) await thread.call("stage", [handle, part]);
        await thread.call("replace", [handle, { ...change, chunks }]);
      }),
    read: (selection) => thread.call("read", [handle, selection]),
    list: (filter, offset, limit) => thread.call("list", [handle, filter, offset, limit]),
    count: (filter) => thread.call("count", [handle, filter]),
    matching: (query, probe, signal) => thread.call("matching", [handle, query, probe], { signal }),
    nearest: (vector, probe, signal) => thread.call("nearest", [handle, vector, probe], { signal }),
    records: async <T>(which: string | string[]) => (await thread.call("records", [handle, which])) as Map<string, T>,
    close: () => inTurn(() => thread.call("close", [handle])),
  };
  forgotten.register(index, handle);
  return index;
}
