import { type Message, type Reply, RequestBehaviour, type Template, type Turn } from "@threadbus/bus";
import { isRecord, type Journal, type JsonObject, list, parseJid, positive, ThreadbusError } from "@threadbus/core";
import { Assistant, type AssistantOptions, type Source, type ToolLike } from "@threadbus/llm";
import { BusTool } from "../bus-tool.ts";
import { approverOf } from "../people/approver.ts";
import { Pool } from "../people/pool.ts";
import { type ConversationState, Conversations, newConversation, parseConversationId } from "./conversations.ts";
import { DEFAULT_MARKERS, withoutMarkers } from "./markers.ts";
import { measured } from "./measured.ts";
import { relay } from "./progress.ts";
import { ReplyJournal } from "./reply-journal.ts";
import { type Answer, followRoute, planRoute, type RoutingFunction } from "./routing.ts";

export interface LLMBehaviourOptions extends AssistantOptions {
  /** The messages that it takes. Default: all that no other behaviour's template claims. */
  template?: Template;
  /** Answers go to this JID instead of the sender. */
  replyTo?: string;
  /** Says where each answer goes. */
  routingFunction?: RoutingFunction;
  /** An answer that holds one of these ends its conversation. Default `<TASK_COMPLETE>`, `<END>` and `<DONE>`. */
  terminationMarkers?: string[];
  /** A conversation ends after this many answers. Default: no limit. */
  maxInteractionsPerConversation?: number;
  /** Called once the last reply of a conversation is stored. */
  onConversationEnd?(conversationId: string, reason: Exclude<ConversationState["state"], "active">): unknown;
  /** A conversation is forgotten after this long without a message. Default 7 days. */
  conversationTtlMs?: number;
  /** The people who approve the calls of tools marked `needsApproval`. The first to decide wins. */
  approvers?: string[];
  /** How long they have; silence is a refusal. Default 5 minutes. */
  approvalTimeoutMs?: number;
  /** Chooses the sources that an answer carries. Default: all that its tools and context sources gave. */
  selectSources?: ((sources: Source[], answer: string) => Source[]) | undefined;
  /** Keep history on the one thread that a SPADE-LLM coordinator uses for all its users. Default false. */
  spadeCoordinatorHistory?: boolean;
  /** @internal A marker ends a task rather than the conversation, and is not shown. */
  hideMarkers?: boolean;
}

/**
 * Whose memories a message reaches. Behind a coordinator all users have one sender. Anyone can put another's JID at
 * the head of a chain, but the next agent adds their own, so all who are in it are named.
 */
function userOf({ sender, chain }: Message, self: string): string {
  return [...new Set([sender, ...chain.filter((jid) => jid !== self)])].join(" ");
}

export interface ObserveOptions {
  /** Whose message it would be: a bare JID, followed by `/` and the thread if there is one. Default: nobody's. */
  conversationId?: string | undefined;
  signal?: AbortSignal | undefined;
}

/** Answers messages with a model, each as a durable turn. */
export class LLMBehaviour extends RequestBehaviour {
  /** The model with its tools and guardrails. */
  readonly assistant: Assistant;
  readonly #options: LLMBehaviourOptions;
  readonly #conversations: Conversations;
  readonly #approvers: Pool | undefined;
  readonly #markers: string[];
  readonly #maxInteractions: number;

  constructor(options: LLMBehaviourOptions) {
    super({
      template: options.template,
      idempotent: true,
      handle: (message, turn) => this.#handle(message, turn),
      onStart: async () => {
        await this.assistant.start();
        this.#watch();
      },
      onEnd: () => this.assistant.stop(),
    });
    const { approvalTimeoutMs: timeoutMs } = options;
    if (timeoutMs !== undefined) positive("approvalTimeoutMs", timeoutMs);
    const people = list("approvers", options.approvers ?? []);
    const approvers = people.length > 0 ? new Pool(people, { timeoutMs }) : undefined;
    this.assistant = new Assistant({ ...options, approve: options.approve ?? (approvers && approverOf(approvers)) });
    this.#approvers = approvers;
    this.#options = options;
    this.#conversations = new Conversations(
      positive("conversationTtlMs", options.conversationTtlMs ?? 7 * 24 * 3_600_000),
    );
    this.#markers = list("terminationMarkers", options.terminationMarkers ?? DEFAULT_MARKERS).filter(Boolean);
    this.#maxInteractions = positive(
      "maxInteractionsPerConversation",
      options.maxInteractionsPerConversation ?? Infinity,
    );
    if (options.replyTo !== undefined) parseJid(options.replyTo);
  }

  /** Offers a tool from the next turn on. */
  addTool(tool: ToolLike): void {
    this.assistant.addTool(tool);
    if (this.state === "running") this.#watch();
  }

  /** `conversationId` is the sender's bare JID, followed by `/` and the thread if there is one. */
  async getConversationState(conversationId: string): Promise<ConversationState | undefined> {
    return this.#conversations.read(this.agent, parseConversationId(conversationId).conversation);
  }

  /** Forgets a conversation's history and count, and reopens it if it had ended. */
  async resetConversation(conversationId: string): Promise<void> {
    await this.#conversations.reset(this.agent, parseConversationId(conversationId).conversation);
  }

  /** The first request that a turn would make of the model for this message. Nothing is asked of it, or stored. */
  async observe(input: string, { conversationId, signal }: ObserveOptions = {}): ReturnType<Assistant["observe"]> {
    const { agent } = this;
    const { user, conversation } = conversationId ? parseConversationId(conversationId) : {};
    return agent.actingFor(user, async () => {
      const state = conversation ? await this.getConversationState(conversation) : undefined;
      if (state && state.state !== "active") throw ended(state, "Reset it, or name another thread.");
      return this.assistant.observe(input, { history: state?.history, user, conversation, signal });
    });
  }

  #watch(): void {
    const tools = this.assistant.getTools().filter((tool) => tool instanceof BusTool);
    for (const jid of [...tools, this.#approvers].flatMap((one) => one?.watches ?? [])) this.agent.presence.watch(jid);
  }

  #handle(message: Message, turn: Turn): Promise<Reply | undefined> {
    const { origin, metadata, conversation } = message;
    const shared = origin === "spade" && metadata.coordination_session && !this.#options.spadeCoordinatorHistory;
    if (shared) return this.#converse(message, turn, newConversation(), turn.idempotencyKey);
    return this.#conversations.update(this.agent, turn, conversation, (state) =>
      this.#converse(message, turn, state, conversation),
    );
  }

  async #converse(message: Message, turn: Turn, state: ConversationState, scope: string): Promise<Reply | undefined> {
    const { replyTo, routingFunction, onConversationEnd, hideMarkers, respond, selectSources } = this.#options;
    const { conversation } = message;
    if (state.state !== "active") throw await this.#ended(message, state);
    const actsOnResponse = respond || this.#options.extensions?.some(({ afterTurn }) => afterTurn);
    const journal = actsOnResponse ? turn : new ReplyJournal(turn);
    const { text, output, sources, usage, truncated } = await this.#chat(message, turn, journal, state, scope);
    const data = {
      sources: selectSources?.(sources, text) ?? sources,
      usage,
      output,
      truncated: truncated || undefined,
    };
    const answer: Answer = { body: text, metadata: { message_type: "llm" }, data: data as JsonObject };

    const marked = !hideMarkers && this.#markers.some((marker) => answer.body.includes(marker));
    state.interactionCount++;
    const end = marked ? "completed" : state.interactionCount >= this.#maxInteractions && "max_interactions_reached";
    if (end) {
      state.state = end;
      answer.metadata.conversation_state = end;
      turn.afterReply(() => onConversationEnd?.(conversation, end));
    }
    const shown = hideMarkers ? { ...answer, body: withoutMarkers(answer.body, this.#markers).trim() } : answer;
    if (!routingFunction && !replyTo) return shown;

    const plan = async () => {
      const context = {
        conversationId: conversation,
        // Copying a long history is left to the functions that look at it.
        get state() {
          return structuredClone(state);
        },
      };
      const choice = (await routingFunction?.(message, answer.body, context)) ?? replyTo;
      return planRoute(choice, message, shown, state.routeThread);
    };
    const route = await journal.step("routing", plan, { idempotent: true });
    state.routeThread = route.thread;
    return followRoute({ agent: this.agent, turn, message }, route, answer.data);
  }

  #chat(message: Message, turn: Turn, journal: Journal, { history }: ConversationState, conversation: string) {
    const { body, data, id, thread } = message;
    const { settings } = this.agent;
    return this.assistant.chat(body, {
      history,
      provider: measured(this.#options.provider, this.agent, turn),
      journal,
      signal: turn.signal,
      onEvent: relay(turn, this.#options.hideMarkers ? this.#markers : []),
      outputSchema: isRecord(data) && isRecord(data.outputSchema) ? data.outputSchema : undefined,
      user: userOf(message, this.agent.jid),
      conversation,
      logger: settings.logger.child({ request: id, thread }),
    });
  }

  async #ended({ conversation, thread }: Message, state: ConversationState): Promise<Error> {
    // Someone in a chat app has no way to open another thread.
    if (thread === undefined) await this.resetConversation(conversation);
    return ended(state, thread === undefined ? "Your next message starts a new one." : "Start a new thread.");
  }
}

function ended({ state, interactionCount }: ConversationState, remedy: string): ThreadbusError {
  const why =
    state === "completed" ? "its task is complete" : `it has reached its limit of ${interactionCount} answers`;
  return new ThreadbusError("conversation_ended", `This conversation has ended: ${why}. ${remedy}`);
}
