import {
  callSafely,
  type Message,
  parseSenders,
  type Reply,
  RequestBehaviour,
  type Senders,
  type Template,
  type Turn,
} from "@threadbus/bus";
import { checkOptions, parseJid, ThreadbusError } from "@threadbus/core";
import { allOf, type Filter, parseFilter, type Retriever, type SearchResult } from "@threadbus/knowledge";
import { type Answer, followRoute, planRoute } from "../llm/routing.ts";
import { checkK, readQuery } from "./protocol.ts";
import { isWrite, write } from "./writing.ts";

type FilterLookup = (user: string) => Filter | undefined | Promise<Filter | undefined>;

export interface RetrievalBehaviourOptions {
  /** A `KnowledgeBase`, or anything else with `search`. */
  retriever: Retriever;
  /** The messages that it takes. Default: all that no other behaviour's template claims. */
  template?: Template;
  /** How many passages a query gets when it names no `k`. Default 4. */
  defaultK?: number;
  /** Results go to this JID instead of the sender. */
  replyTo?: string;
  /**
   * A filter that always applies to a caller's queries: by bare JID, by domain or under `"*"`, or from a function.
   * A caller for whom there is none gets `forbidden`; `{}` admits everything.
   */
  callerFilters?: Record<string, Filter> | FilterLookup;
  /** Who may add and remove remembered answers. Default: nobody. */
  writers?: Senders;
  /** Called after each search that succeeds. */
  onRetrievalComplete?(query: string, results: SearchResult[]): unknown;
}

/** The queries that a retrieval agent has had. */
export interface RetrievalStats {
  totalQueries: number;
  successfulRetrievals: number;
  failedRetrievals: number;
  totalDocumentsRetrieved: number;
  /** Of the successful ones. */
  averageRetrievalTimeMs: number;
  /** In milliseconds since 1970. */
  lastQueryAt: number | undefined;
}

function checkRetriever(retriever: Retriever): Retriever {
  if (typeof retriever?.search === "function") return retriever;
  throw new ThreadbusError("invalid_input", "There is no retriever. Give one, such as await KnowledgeBase.open().");
}

function filterLookup(filters: RetrievalBehaviourOptions["callerFilters"] = () => ({})): FilterLookup {
  if (typeof filters === "function") return filters;
  const byName = new Map(Object.entries(filters).map(([name, filter]) => [parseJid(name).bare, filter]));
  for (const filter of byName.values()) parseFilter(filter);
  return (user) => byName.get(user) ?? byName.get(parseJid(user).domain) ?? byName.get("*");
}

/** Answers queries, in plain text or JSON, with passages from a retriever. */
export class RetrievalBehaviour extends RequestBehaviour {
  readonly #options: RetrievalBehaviourOptions;
  readonly #filterFor: FilterLookup;
  readonly #mayWrite: (sender: string) => boolean;
  readonly #counts = { queries: 0, successes: 0, failures: 0, documents: 0, ms: 0 };
  #lastQueryAt: number | undefined;
  #retriever: Retriever;
  #defaultK: number;

  constructor(options: RetrievalBehaviourOptions) {
    checkOptions(new.target.name, options);
    super({ template: options.template, idempotent: true, handle: (message, turn) => this.#handle(message, turn) });
    this.#options = options;
    this.#retriever = checkRetriever(options.retriever);
    this.#defaultK = checkK("defaultK", options.defaultK ?? 4);
    this.#filterFor = filterLookup(options.callerFilters);
    this.#mayWrite = parseSenders(options.writers ?? []);
    if (options.replyTo !== undefined) parseJid(options.replyTo);
  }

  /** Later queries go to this retriever. The old one is not closed. */
  updateRetriever(retriever: Retriever): void {
    this.#retriever = checkRetriever(retriever);
  }

  /** Sets how many passages a query gets when it names no `k`. */
  setDefaultK(k: number): void {
    this.#defaultK = checkK("defaultK", k);
  }

  /** Counted since this object was made. */
  getRetrievalStats(): RetrievalStats {
    const { queries, successes, failures, documents, ms } = this.#counts;
    return {
      totalQueries: queries,
      successfulRetrievals: successes,
      failedRetrievals: failures,
      totalDocumentsRetrieved: documents,
      averageRetrievalTimeMs: ms / Math.max(1, successes),
      lastQueryAt: this.#lastQueryAt,
    };
  }

  async #handle(message: Message, turn: Turn): Promise<Reply | undefined> {
    const caller = { agent: this.agent, turn, message };
    if (isWrite(message)) {
      if (this.#mayWrite(message.sender)) return write(this.#retriever, await this.#filterOf(message), caller);
      throw new ThreadbusError(
        "forbidden",
        `${message.sender} may not change what ${this.agent.jid} knows. Add it to \`writers\`.`,
      );
    }
    this.#counts.queries++;
    this.#lastQueryAt = Date.now();
    let answer: Answer;
    try {
      answer = await this.#search(message, turn.signal);
    } catch (error) {
      this.#counts.failures++;
      if (message.origin === "threadbus" || turn.signal.aborted) throw error;
      this.agent.report(error, message);
      return failureFor(message, error);
    }
    const { replyTo } = this.#options;
    return replyTo ? followRoute(caller, planRoute(replyTo, message, answer)) : answer;
  }

  async #filterOf({ user }: Message): Promise<Filter> {
    const filter = await this.#filterFor(user);
    if (filter) return filter;
    throw new ThreadbusError(
      "forbidden",
      `${this.agent.jid} has no documents for ${user}. Add it to \`callerFilters\`.`,
    );
  }

  async #search(message: Message, signal: AbortSignal): Promise<Answer> {
    const began = performance.now();
    const fixed = await this.#filterOf(message);
    const { query, k = this.#defaultK, filters, searchType, ...tuning } = readQuery(message.body);
    const all = allOf(parseFilter(fixed) && fixed, filters);
    // To SPADE-LLM, "similarity" is the name of the ordinary search, whatever the retriever makes of that.
    const usual = message.origin === "spade" && searchType === "similarity";
    const documents = await this.#retriever.search(query, {
      ...tuning,
      k,
      filters: all,
      searchType: usual ? undefined : searchType,
      signal,
    });
    const ms = performance.now() - began;
    this.#counts.successes++;
    this.#counts.documents += documents.length;
    this.#counts.ms += ms;
    callSafely(() => this.#options.onRetrievalComplete?.(query, documents), this.agent.report);
    return {
      body: JSON.stringify({ documents }, null, message.origin === "threadbus" ? 0 : 2),
      metadata: {
        message_type: "retrieval_response",
        query: query.slice(0, 1000),
        num_results: String(documents.length),
        retrieval_time: (ms / 1000).toFixed(3),
      },
    };
  }
}

/** SPADE-LLM's tool, known by its lack of a thread, hears an error only in the guise of a response. */
function failureFor({ origin, thread, body }: Message, error: unknown): Reply {
  const text = error instanceof ThreadbusError ? error.message : "The search failed. The agent's log has the cause.";
  const type = origin === "spade" && thread === undefined ? "retrieval_response" : "retrieval_error";
  return { body: JSON.stringify({ error: text, query: body }, null, 2), metadata: { message_type: type } };
}
