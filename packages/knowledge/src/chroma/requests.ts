// Asking a Chroma server, whoever made the collection.
import { messageOf, ThreadbusError, throwIfAborted } from "@threadbus/core";
import type { Collection, Where } from "chromadb";
import { timed } from "../pace.ts";

/** Makes one request, within the time limit, and explains its failure. */
export type Ask = <T>(request: () => Promise<T>, signal?: AbortSignal) => Promise<T>;

const IDS_PER_PAGE = 10_000;

export function asker(origin: string, timeoutMs: number): Ask {
  const late = `Chroma at ${origin} did not answer within ${timeoutMs} ms. Check the server, or raise timeoutMs.`;
  return async (request, signal) => {
    throwIfAborted(signal);
    return timed(timeoutMs, late, signal, request).catch((cause) => {
      throw cause instanceof ThreadbusError ? cause : explain(origin, cause);
    });
  };
}

/** The ids of the rows that meet a condition, oldest first. */
export async function idsWhere(
  collection: Collection,
  ask: Ask,
  where: Where | boolean,
  { offset = 0, limit = Infinity, signal }: { offset?: number; limit?: number; signal?: AbortSignal } = {},
): Promise<string[]> {
  const ids: string[] = [];
  for (let more = where !== false; more; ) {
    const page = { offset: offset + ids.length, limit: Math.min(IDS_PER_PAGE, limit - ids.length) };
    const found = await ask(() => collection.get({ ...page, where: unlessSettled(where), include: [] }), signal);
    ids.push(...found.ids);
    more = found.ids.length === page.limit && ids.length < limit;
  }
  return ids;
}

/** The `k` rows that are nearest by the collection's distance. One that is deleted meanwhile comes back empty. */
export async function nearestRows(
  collection: Collection,
  ask: Ask,
  { vector, where, k, withVectors }: { vector: Float32Array; where: Where | boolean; k: number; withVectors?: boolean },
  signal: AbortSignal | undefined,
) {
  if (where === false) return [];
  const found = await ask(
    () =>
      collection.query({
        queryEmbeddings: [Array.from(vector)],
        nResults: k,
        where: unlessSettled(where),
        include: ["documents", "metadatas", "distances", ...(withVectors ? (["embeddings"] as const) : [])],
      }),
    signal,
  );
  return found.rows()[0] ?? [];
}

export function unlessSettled(where: Where | boolean): Where | undefined {
  return typeof where === "boolean" ? undefined : where;
}

function explain(origin: string, cause: unknown): ThreadbusError {
  const name = cause instanceof Error ? cause.name : "";
  if (name === "ChromaConnectionError") {
    const message = `Chroma cannot be reached at ${origin}. Start it with \`chroma run\`, or check the url.`;
    return new ThreadbusError("unreachable", message, { cause });
  }
  if (/Unauthorized|Forbidden|AuthError/.test(name)) {
    return new ThreadbusError("auth_failed", `Chroma at ${origin} refuses access. Check the token in headers.`, {
      cause,
    });
  }
  const problem = messageOf(cause).replace(/\s+/g, " ").slice(0, 400);
  const remedy = "Check the collection's name, and that the server is Chroma 1.5 or later.";
  return new ThreadbusError("store_failed", `Chroma at ${origin} failed (${problem}). ${remedy}`, { cause });
}
