// The index thread: it holds every embedded index of the process.
import { messageOf, ThreadbusError } from "@threadbus/core";
import type { Change, Chunk, Probe, Selection } from "../chunks.ts";
import { Engine } from "./engine.ts";

interface Open {
  name: string;
  engine: Engine;
  /** The chunks sent ahead of a change. */
  staged: Chunk[][];
}

const indexes = new Map<string, Open>();

/** Makes a function of an open index callable by the index's handle. */
function on<A extends unknown[], R>(work: (index: Open, ...args: A) => R): (handle: string, ...args: A) => R {
  return (handle, ...args) => {
    const index = indexes.get(handle);
    if (!index) throw new ThreadbusError("stopped", "The knowledge base is closed. Open it again.");
    try {
      return work(index, ...args);
    } catch (cause) {
      const locked = /locked|busy/i.test(messageOf(cause));
      const remedy = locked
        ? "Try again when the other process has finished writing."
        : "Check the disk's space and health.";
      const message = `The knowledge base ${index.name} failed (${messageOf(cause)}). ${remedy}`;
      throw new ThreadbusError("store_failed", message, { cause });
    }
  };
}

export const service = {
  async open(handle: string, path: string | undefined): Promise<void> {
    indexes.set(handle, { name: path ?? "in memory", engine: await Engine.open(path), staged: [] });
  },
  stage: on(({ staged }, chunks: Chunk[]) => void staged.push(chunks)),
  replace: on(({ engine, staged }, change: Change) =>
    engine.replace({ ...change, chunks: [...staged.splice(0), change.chunks ?? []].flat() }),
  ),
  read: on(({ engine }, selection: Selection) => engine.read(selection)),
  list: on(({ engine }, filter: Probe["filter"], offset?: number, limit?: number) =>
    engine.list(filter, offset, limit),
  ),
  count: on(({ engine }, filter: Probe["filter"]) => engine.count(filter)),
  matching: on(({ engine }, query: string, probe: Probe) => engine.matching(query, probe)),
  nearest: on(({ engine }, vector: Float32Array, probe: Probe) => engine.nearest(vector, probe)),
  records: on(({ engine }, which: string | string[]) => engine.records(which)),
  close(handle: string): void {
    indexes.get(handle)?.engine.close();
    indexes.delete(handle);
  },
};
