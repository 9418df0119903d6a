import { Agent, type AgentOptions } from "@threadbus/bus";
import type { Retriever } from "@threadbus/knowledge";
import { RetrievalBehaviour, type RetrievalBehaviourOptions, type RetrievalStats } from "./retrieval-behaviour.ts";

export interface RetrievalAgentOptions extends AgentOptions, RetrievalBehaviourOptions {}

/** An agent that searches documents for others. It is an `Agent` with one `RetrievalBehaviour`. */
export class RetrievalAgent extends Agent {
  readonly #behaviour: RetrievalBehaviour;

  constructor(options: RetrievalAgentOptions) {
    super(options);
    this.#behaviour = this.addBehaviour(new RetrievalBehaviour(options));
  }

  /** Later queries go to this retriever. The old one is not closed. */
  updateRetriever(retriever: Retriever): void {
    this.#behaviour.updateRetriever(retriever);
  }

  /** Sets how many passages a query gets when it names no `k`. */
  setDefaultK(k: number): void {
    this.#behaviour.setDefaultK(k);
  }

  /** Counted since this object was made. */
  getRetrievalStats(): RetrievalStats {
    return this.#behaviour.getRetrievalStats();
  }
}
