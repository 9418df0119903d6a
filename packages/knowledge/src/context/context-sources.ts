import { positive, ThreadbusError, throwIfAborted, wholeNumber } from "@threadbus/core";
import { type Extension, LLMTool, type Source, type ToolContext, type TurnScope } from "@threadbus/llm";
import { invalid } from "../invalid.ts";
import { timed } from "../pace.ts";
import { type Budget, type Offer, render, share } from "./budget.ts";
import type { ContextBlock, ContextQuery, ContextSource } from "./source.ts";

export interface ContextSourcesOptions {
  /** Where there is not room for all, the earlier come first. */
  sources: ContextSource[];
  /** The most blocks in a prompt. Default 8, or one for each source if there are more. */
  maxBlocks?: number | undefined;
  /** The most tokens, by estimate, in a prompt or a tool's result. Default 4,000. */
  maxTokens?: number | undefined;
  /** How long a source may take. Default 10,000. */
  timeoutMs?: number | undefined;
}

const MAX_TOOL_BLOCKS = 50;

/** An extension that puts passive sources into each prompt, and offers active ones as tools. */
export class ContextSources implements Extension {
  readonly tools: LLMTool[];
  /** By a name of its own: repeated labels become `LABEL#1` and `LABEL#2`. */
  readonly #sources: [name: string, source: ContextSource][];
  readonly #budget: Budget;
  readonly #timeoutMs: number;

  constructor({ sources, maxBlocks, maxTokens = 4000, timeoutMs = 10_000 }: ContextSourcesOptions) {
    if (!Array.isArray(sources) || sources.some((source) => typeof source?.getBlocks !== "function")) {
      throw invalid(
        "Each of the sources needs a getBlocks method. Wrap a knowledge base in new RetrieverSource({ retriever }).",
      );
    }
    const labels = sources.map(({ label }) => label || "CONTEXT");
    this.#sources = sources.map((source, at) => {
      const label = source.label || "CONTEXT";
      const namesakes = labels.flatMap((other, where) => (other === label ? [where] : []));
      return [namesakes.length > 1 ? `${label}#${namesakes.indexOf(at) + 1}` : label, source];
    });
    this.#budget = {
      maxBlocks: wholeNumber("maxBlocks", maxBlocks ?? Math.max(8, sources.length), 1),
      maxTokens: positive("maxTokens", maxTokens),
    };
    this.#timeoutMs = positive("timeoutMs", timeoutMs);
    this.tools = sources.some(({ active }) => active) ? this.#tools() : [];
  }

  async context({
    input,
    user,
    conversation,
    signal,
    logger,
  }: TurnScope & { signal: AbortSignal }): Promise<{ text: string; sources: Source[] } | undefined> {
    const query = { text: input, k: this.#budget.maxBlocks, user, conversation, signal };
    const passive = this.#sources.filter(([, source]) => source.passive ?? !source.active);
    const offers = passive.map(([name, source]) =>
      this.#ask(name, source, query).catch((err: unknown) => {
        throwIfAborted(signal);
        logger.warn({ err, source: name }, "A context source failed; the turn goes on without it");
        return { name, blocks: [] };
      }),
    );
    return compose(await Promise.all(offers), this.#budget);
  }

  async afterTurn({ input, output, user, conversation, logger }: TurnScope & { output: string }): Promise<void> {
    const writes = this.#sources.map(async ([name, source]) => {
      try {
        await this.#timed(name, undefined, () => source.remember?.({ input, output, user, conversation }));
      } catch (err) {
        logger.warn({ err, source: name }, "A context source could not remember a turn");
      }
    });
    await Promise.all(writes);
  }

  async close(): Promise<void> {
    const results = await Promise.allSettled(this.#sources.map(async ([, source]) => source.close?.()));
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }

  async #ask(name: string, source: ContextSource, query: ContextQuery): Promise<Offer> {
    const blocks = await this.#timed(name, query.signal, (signal) => source.getBlocks({ ...query, signal }));
    if (!Array.isArray(blocks))
      throw new ThreadbusError("invalid_output", `The context source ${name} must give a list of blocks.`);
    const rank = ({ score }: ContextBlock): number => (Number.isFinite(score) ? Number(score) : -Number.MAX_VALUE);
    const usable = blocks.filter((block) => typeof block?.text === "string" && block.text.trim());
    // Some to spare, for those that prove to be duplicates.
    return { name, blocks: usable.sort((a, b) => rank(b) - rank(a)).slice(0, 4 * query.k) };
  }

  #timed<T>(name: string, outer: AbortSignal | undefined, work: (signal: AbortSignal) => T | Promise<T>): Promise<T> {
    const late = `The context source ${name} took more than ${this.#timeoutMs} ms. Raise timeoutMs if it needs longer.`;
    return timed(this.#timeoutMs, late, outer, work);
  }

  #tools(): LLMTool[] {
    const active = this.#sources.filter(([, source]) => source.active);
    const names = active.map(([name]) => name).join(", ");
    const retrieve = async (args: Record<string, unknown>, { user, conversation, signal, addSources }: ToolContext) => {
      const wanted = String(args.source);
      const found =
        active.find(([name]) => name === wanted) ??
        active.find(([name]) => name.toLowerCase() === wanted.trim().toLowerCase());
      if (!found) throw invalid(`There is no context source ${JSON.stringify(wanted)}. Use one of: ${names}.`);
      // MASFactory's prompts call it query_text.
      const text = String(args.query ?? args.query_text ?? "").trim();
      if (!text) throw invalid("The query is empty. Say what to look for in `query`.");
      const k = Number(args.top_k ?? 8);
      const offer = await this.#ask(...found, { text, k, user, conversation, signal });
      const context = compose([offer], { ...this.#budget, maxBlocks: k });
      addSources(context?.sources ?? []);
      return context?.text ?? `${found[0]} has nothing on that.`;
    };
    return [
      new LLMTool({
        name: "list_context_sources",
        description: "Lists the sources that retrieve_context can search.",
        idempotent: true,
        func: () => ({ sources: active.map(([name, { description }]) => ({ name, description })) }),
      }),
      new LLMTool({
        name: "retrieve_context",
        description: "Searches one source of context and returns the passages that fit best.",
        parameters: {
          type: "object",
          properties: {
            source: { type: "string", description: `One of: ${names}` },
            query: { type: "string", description: "What to look for" },
            top_k: {
              type: "integer",
              minimum: 1,
              maximum: MAX_TOOL_BLOCKS,
              description: "How many passages; default 8",
            },
          },
          required: ["source"],
        },
        idempotent: true,
        timeoutMs: Infinity, // The source has a limit of its own.
        maxResultChars: 4 * this.#budget.maxTokens,
        func: retrieve,
      }),
    ];
  }
}

/** The text for the model, and the blocks in it that can be cited: those that say where they are from. */
function compose(offers: Offer[], budget: Budget): { text: string; sources: Source[] } | undefined {
  const kept = share(offers, budget).flatMap(({ name, blocks }) => blocks.map((block) => ({ name, block })));
  if (kept.length === 0) return undefined;
  return {
    text: kept
      .map(({ name, block }) => render(name, block))
      .join("")
      .trimEnd(),
    sources: kept
      .filter(({ block }) => block.uri || block.title)
      .map(({ block: { text, chunkId, title, uri, score, metadata } }) =>
        JSON.parse(JSON.stringify({ id: chunkId, title, uri, content: text, score, metadata })),
      ),
  };
}
