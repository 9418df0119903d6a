import { type Agent, currentAgent } from "@threadbus/bus";
import { checkOptions, parseJid, positive } from "@threadbus/core";
import type { Retriever, SearchOptions, SearchResult } from "@threadbus/knowledge";
import { callerOf } from "../bus-tool.ts";
import { readResults, writeQuery } from "./protocol.ts";

export interface RemoteRetrieverOptions {
  /** The agent to ask. */
  retrievalAgentJid: string;
  /** Default 30 s. */
  timeoutMs?: number | undefined;
  /** Who asks. Default: the agent in whose turn the search is made. */
  agent?: Agent | undefined;
}

/** A retrieval agent, in Threadbus or SPADE-LLM, as a retriever. */
export class RemoteRetriever implements Retriever {
  readonly #jid: string;
  readonly #timeoutMs: number;
  readonly #agent: Agent | undefined;

  constructor({ retrievalAgentJid, timeoutMs = 30_000, agent, ...rest }: RemoteRetrieverOptions) {
    checkOptions(new.target.name, rest);
    this.#jid = parseJid(retrievalAgentJid).full;
    this.#timeoutMs = positive("timeoutMs", timeoutMs);
    this.#agent = agent;
  }

  async search(query: string, { signal, ...options }: SearchOptions = {}): Promise<SearchResult[]> {
    const agent = this.#agent ?? currentAgent() ?? callerOf("A RemoteRetriever without `agent`").agent;
    const settings = { metadata: { message_type: "retrieval" }, timeoutMs: this.#timeoutMs, signal };
    return readResults(await agent.request(this.#jid, writeQuery({ query, ...options }), settings));
  }
}
