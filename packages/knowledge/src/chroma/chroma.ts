import {
  abortable,
  after,
  deferred,
  importOptional,
  messageOf,
  positive,
  ThreadbusError,
  throwIfAborted,
} from "@threadbus/core";
import { invalid } from "../documents.ts";
import type { Embedder } from "../embedders.ts";
import { KnowledgeBase, type KnowledgeBaseOptions } from "../knowledge-base.ts";
import { type Ask, ChromaIndex } from "./chroma-index.ts";

export interface ChromaOptions extends Omit<KnowledgeBaseOptions, "path"> {
  /** Required, since Chroma keeps nothing without a vector. */
  embedder: Embedder;
  /** Default `http://localhost:8000`. */
  url?: string | undefined;
  /** Made if it is missing, along with a second whose name ends in `.records`. Default `documents`. */
  collectionName?: string | undefined;
  /** Default `default_tenant`. */
  tenant?: string | undefined;
  /** Default `default_database`. */
  database?: string | undefined;
  /** Sent with every request, such as a proxy's token. */
  headers?: Record<string, string> | undefined;
  /** The limit for each request. Default 60,000. */
  timeoutMs?: number | undefined;
}

/** The version of the row layout, kept in a collection's metadata. */
const FORMAT = 1;

/** A knowledge base on a Chroma server, 1.5 or later. It needs the package `chromadb`. */
export class Chroma extends KnowledgeBase {
  /** Connects, and makes the collection if it is missing. */
  static override async open(options: ChromaOptions): Promise<Chroma> {
    if (!options?.embedder) throw invalid('Chroma needs an embedder, such as "ollama/nomic-embed-text".');
    const {
      url: address = "http://localhost:8000",
      collectionName = "documents",
      tenant,
      database,
      headers,
      signal,
    } = options;
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.href !== `${url.origin}/`) {
      throw invalid(
        "The url of Chroma must be a server's address alone, such as http://localhost:8000. Secrets go in headers.",
      );
    }
    const { ChromaClient } = await importOptional("chromadb", "Chroma", () => import("chromadb"));
    const ssl = url.protocol === "https:";
    const port = Number(url.port || (ssl ? 443 : 80));
    const client = new ChromaClient({ host: url.hostname, port, ssl, tenant, database, headers });
    const ask = asker(url.origin, positive("timeoutMs", options.timeoutMs ?? 60_000));

    const collection = async (name: string) => {
      const settings = { metadata: { threadbus: FORMAT }, configuration: { hnsw: { space: "cosine" as const } } };
      const found = await ask(
        () => client.getOrCreateCollection({ name, embeddingFunction: null, ...settings }),
        signal,
      );
      if (found.metadata?.threadbus === FORMAT) return found;
      const problem = found.metadata?.threadbus
        ? "is from a newer Threadbus. Upgrade Threadbus."
        : "was made by other software. Choose another collectionName.";
      throw new ThreadbusError("store_failed", `The Chroma collection ${name} ${problem}`);
    };
    const index = new ChromaIndex({
      name: `${collectionName} on ${url.origin}`,
      chunks: await collection(collectionName),
      records: await collection(`${collectionName}.records`),
      maxRows: await ask(() => client.getMaxBatchSize(), signal),
      ask,
    });
    return KnowledgeBase.over(index, options, () => new Chroma(index, options));
  }
}

function asker(origin: string, timeoutMs: number): Ask {
  return async (request, signal) => {
    throwIfAborted(signal);
    const late = deferred<never>();
    const message = `Chroma at ${origin} did not answer within ${timeoutMs} ms. Check the server, or raise timeoutMs.`;
    const callOff = after(timeoutMs, () => late.reject(new ThreadbusError("timeout", message)));
    try {
      return await abortable(Promise.race([request(), late.promise]), signal);
    } catch (cause) {
      throw cause instanceof ThreadbusError ? cause : explain(origin, cause);
    } finally {
      callOff();
    }
  };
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
