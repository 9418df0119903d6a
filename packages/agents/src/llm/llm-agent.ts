import { Agent, type AgentOptions } from "@threadbus/bus";
import type { Assistant, LLMTool, ToolLike } from "@threadbus/llm";
import { type Decision, type DecisionFilter, listDecisions } from "../people/decisions.ts";
import type { ConversationState } from "./conversations.ts";
import { LLMBehaviour, type LLMBehaviourOptions, type ObserveOptions } from "./llm-behaviour.ts";

export interface LLMAgentOptions extends AgentOptions, Omit<LLMBehaviourOptions, "logger"> {}

/** An agent that answers with a model. It is an `Agent` with one `LLMBehaviour`. */
export class LLMAgent extends Agent {
  readonly #behaviour: LLMBehaviour;

  constructor(options: LLMAgentOptions) {
    super(options);
    this.#behaviour = this.addBehaviour(new LLMBehaviour({ ...options, logger: this.settings.logger }));
  }

  /** The model with its tools and guardrails. */
  get assistant(): Assistant {
    return this.#behaviour.assistant;
  }

  /** Offers a tool from the next turn on. */
  addTool(tool: ToolLike): void {
    this.#behaviour.addTool(tool);
  }

  /** All its tools; those of MCP servers once it has started. */
  getTools(): LLMTool[] {
    return this.assistant.getTools();
  }

  /** `conversationId` is the sender's bare JID, followed by `/` and the thread if there is one. */
  getConversationState(conversationId: string): Promise<ConversationState | undefined> {
    return this.#behaviour.getConversationState(conversationId);
  }

  /** Forgets a conversation's history and count, and reopens it if it had ended. */
  resetConversation(conversationId: string): Promise<void> {
    return this.#behaviour.resetConversation(conversationId);
  }

  /**
   * The first request that a turn would make of the model for this message, with the conversation's history and the
   * context that other agents give for its user. The model is not called, and nothing is stored.
   */
  observe(input: string, options?: ObserveOptions): ReturnType<Assistant["observe"]> {
    return this.#behaviour.observe(input, options);
  }

  /** What people have decided for this agent, oldest first. */
  listDecisions(filter?: DecisionFilter): Promise<Decision[]> {
    return listDecisions(this, filter);
  }
}
