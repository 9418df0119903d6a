import { checkOptions } from "@threadbus/core";
import type { Filter, SearchResult } from "@threadbus/knowledge";
import type { Source } from "@threadbus/llm";
import { BusTool } from "../bus-tool.ts";
import { checkK } from "./protocol.ts";
import { RemoteRetriever } from "./remote-retriever.ts";

export interface RetrievalToolOptions {
  /** The agent to ask. */
  retrievalAgentJid: string;
  /** How many passages it asks for when the model does not say. Default: the retrieval agent's own. */
  defaultK?: number;
  /** Default 30 s. */
  timeoutMs?: number;
  /** Default `retrieve_documents`. */
  name?: string;
  /** Tells the model what the tool is for. */
  description?: string;
}

function toSource({ id, content, metadata, score }: SearchResult): Source {
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  const uri = text(metadata.source);
  return {
    id: id || undefined,
    uri,
    title: text(metadata.heading) ?? text(metadata.title) ?? uri,
    content,
    score,
    metadata,
  };
}

/** Lets a model search through a retrieval agent. What it finds becomes the sources of the turn's reply. */
export class RetrievalTool extends BusTool<{ query: string; k?: number; filters?: Filter }> {
  constructor({ name = "retrieve_documents", description, defaultK, ...options }: RetrievalToolOptions) {
    checkOptions(new.target.name, options);
    const retriever = new RemoteRetriever(options);
    if (defaultK !== undefined) checkK("defaultK", defaultK);
    super({
      name,
      description:
        description ?? "Searches the team's documents, and returns the passages that fit best with their sources.",
      parameters: {
        type: "object",
        properties: {
          query: { type: "string", minLength: 1, description: "What to look for" },
          k: { type: "integer", minimum: 1, maximum: 20, description: "How many passages to return" },
          filters: { type: "object", description: 'Metadata that passages must have, such as {"source": "faq.md"}' },
        },
        required: ["query"],
      },
      func: async ({ query, k = defaultK, filters }, { signal, addSources }) => {
        const results = await retriever.search(query, { k, filters, signal });
        addSources(results.map(toSource));
        return { documents: results.map(({ content, metadata }, index) => ({ rank: index + 1, content, metadata })) };
      },
    });
  }
}
