import { checkOptions, importOptional, positive, ThreadbusError } from "@threadbus/core";
import type { Embedder } from "../embedders.ts";
import { invalid } from "../invalid.ts";
import { KnowledgeBase, type KnowledgeBaseOptions } from "../knowledge-base.ts";
import { ChromaIndex } from "./chroma-index.ts";
import { ForeignIndex } from "./foreign-index.ts";
import { asker } from "./requests.ts";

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
  /** Connects, and makes the collection if it is missing. One that other software made is opened for reading. */
  static override async open(options: ChromaOptions): Promise<Chroma> {
    if (!options?.embedder) throw invalid('Chroma needs an embedder, such as "ollama/nomic-embed-text".');
    checkOptions("Chroma.open", options);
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
      if ((found.metadata?.threadbus ?? FORMAT) === FORMAT) return found;
      throw new ThreadbusError(
        "store_failed",
        `The Chroma collection ${name} is from a newer Threadbus. Upgrade Threadbus.`,
      );
    };
    const ownRecords = async () => {
      const found = await collection(`${collectionName}.records`);
      if (found.metadata?.threadbus) return found;
      const message = `The Chroma collection ${found.name} was made by other software. Choose another collectionName.`;
      throw new ThreadbusError("store_failed", message);
    };
    const [name, chunks] = [`${collectionName} on ${url.origin}`, await collection(collectionName)];
    const index = chunks.metadata?.threadbus
      ? new ChromaIndex({
          name,
          chunks,
          records: await ownRecords(),
          maxRows: await ask(() => client.getMaxBatchSize(), signal),
          ask,
        })
      : new ForeignIndex(name, chunks, ask);
    return KnowledgeBase.over(index, options, () => new Chroma(index, options));
  }
}
