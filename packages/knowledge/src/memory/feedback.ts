import { isRecord, positive, ThreadbusError, wholeNumber } from "@threadbus/core";
import {
  complete,
  type Extension,
  fillTemplate,
  jsonValues,
  LLMProvider,
  type Provider,
  placeholders,
  type TurnScope,
} from "@threadbus/llm";
import { type Embedder, type Model, modelOf } from "../embedders.ts";
import { invalid } from "../invalid.ts";
import { timed } from "../pace.ts";
import { shorten } from "../shorten.ts";
import { type MemoryOptions, Shelf, type Whose } from "./shelf.ts";

export interface FeedbackOptions extends MemoryOptions {
  /** The model that criticises the answers, or its name. */
  provider: Provider | string;
  /** Compares tasks, by their first 2,000 characters. */
  embedder: Embedder;
  /** What that model is asked, with `{task}` and `{answer}`. The form of its reply is added below. */
  promptTemplate?: string | undefined;
  /** How tasks are compared: 1 − cosine (the default), squared Euclidean, or 1 − inner product. */
  distance?: keyof typeof DISTANCES | undefined;
  /** How many of the nearest earlier tasks give their suggestions. Default 1. */
  count?: number | undefined;
  /** Tasks that are further away give none. Default: no cut-off. */
  maxDistance?: number | undefined;
  /** How long a critique may take. Default 120,000. */
  timeoutMs?: number | undefined;
}

/** Each from the cosine of two vectors and their lengths, since the index keeps directions only. */
const DISTANCES = {
  cosine: (cosine: number) => 1 - cosine,
  l2: (cosine: number, a: number, b: number) => a * a + b * b - 2 * a * b * cosine,
  ip: (cosine: number, a: number, b: number) => 1 - a * b * cosine,
};

const TEMPLATE = `Review how an assistant handled a task. Suggest what it should do differently on similar tasks.

<task>
{task}
</task>

<answer>
{answer}
</answer>`;
const REPLY_FORM = `Reply with JSON alone: {"confidence": how well the answer does the task, from 0 to 10, "suggestions": [up to five short instructions, or none]}`;

/** A task is one passage of the index, so that it has one vector. */
const MAX_TASK_CHARACTERS = 2000;
const MAX_REVIEWED_CHARACTERS = 16_000;
const MAX_SUGGESTIONS = 5;
const MAX_SUGGESTION_CHARACTERS = 500;
const MAX_CACHED_VECTORS = 256;
const MAX_CANDIDATES = 1000;

/** An extension that has a model criticise each answer, and shows its suggestions when a similar task comes. */
export class Feedback implements Extension {
  readonly #provider: Provider;
  readonly #model: Model;
  readonly #shelf: Shelf;
  readonly #template: string;
  readonly #distance: keyof typeof DISTANCES;
  readonly #count: number;
  readonly #maxDistance: number;
  readonly #timeoutMs: number;
  /** A task is embedded once, for the search before its turn and the entry after it. */
  readonly #vectors = new Map<string, ArrayLike<number>>();

  constructor(options: FeedbackOptions) {
    if (!options?.provider || !options.embedder)
      throw invalid("Feedback needs a `provider` to criticise and an `embedder` to compare tasks.");
    const {
      provider,
      promptTemplate = TEMPLATE,
      distance = "cosine",
      count = 1,
      maxDistance = Infinity,
      timeoutMs = 120_000,
    } = options;
    if ([...placeholders(promptTemplate)].sort().join() !== "answer,task") {
      throw invalid("The promptTemplate of Feedback must have the placeholders {task} and {answer}, and no others.");
    }
    if (!Object.hasOwn(DISTANCES, distance))
      throw invalid(`${JSON.stringify(distance)} is not a distance. Use cosine, l2 or ip.`);
    if (typeof maxDistance !== "number" || Number.isNaN(maxDistance))
      throw invalid("maxDistance must be a number, such as 0.5.");
    this.#provider = typeof provider === "string" ? new LLMProvider({ model: provider }) : provider;
    this.#model = modelOf(options.embedder);
    const embed: Model["embed"] = (texts, { signal }) => Promise.all(texts.map((text) => this.#vector(text, signal)));
    this.#shelf = new Shelf("feedback", { ...options, embedder: { model: this.#model.model, embed } });
    this.#template = promptTemplate;
    this.#distance = distance;
    this.#count = wholeNumber("count", count, 1, 100);
    this.#maxDistance = maxDistance;
    this.#timeoutMs = positive("timeoutMs", timeoutMs);
  }

  async context({ input, user, signal }: TurnScope & { signal: AbortSignal }): Promise<{ text: string } | undefined> {
    const task = taskOf(input);
    if (!task || (await this.#shelf.count({ user }, { signal })) === 0) return undefined;
    const k = this.#distance === "cosine" ? this.#count : MAX_CANDIDATES;
    const earlier = await this.#shelf.search({ user }, task, { k, searchType: "similarity", signal });
    const length = await this.#length(task, signal);
    const suggestions = earlier
      .map(({ score, metadata }) => ({
        metadata,
        away: DISTANCES[this.#distance](score, length, Number(metadata.length)),
      }))
      .filter(({ away }) => away <= this.#maxDistance)
      .sort((a, b) => a.away - b.away)
      .slice(0, this.#count)
      .flatMap(({ metadata }) => metadata.suggestions as string[]);
    if (suggestions.length === 0) return undefined;
    return {
      text: ["Feedback on your answers to similar tasks:", ...new Set(suggestions.map((text) => `- ${text}`))].join(
        "\n",
      ),
    };
  }

  async afterTurn({ input, output, user, logger }: TurnScope & { output: string }): Promise<void> {
    const task = taskOf(input);
    if (!task) return;
    const values = { task: shorten(input, MAX_REVIEWED_CHARACTERS), answer: shorten(output, MAX_REVIEWED_CHARACTERS) };
    const content = `${fillTemplate(this.#template, values)}\n\n${REPLY_FORM}`;
    const late = `The critique took more than ${this.#timeoutMs} ms. Raise the timeoutMs of Feedback if it needs longer.`;
    await timed(this.#timeoutMs, late, undefined, async (signal) => {
      const { message } = await complete(this.#provider, { messages: [{ role: "user", content }], signal, logger });
      const critique = parseCritique(message.content);
      // An answer that leaves nothing to mend keeps the advice that led to it.
      if (critique.suggestions.length === 0) return;
      await this.#shelf.put({ user }, task, task, { ...critique, length: await this.#length(task, signal) }, signal);
    });
  }

  /** Forgets the feedback on all of one user's tasks. */
  async reset({ user, signal }: Whose = {}): Promise<void> {
    await this.#shelf.remove({ user }, "all", signal);
  }

  close(): Promise<void> {
    return this.#shelf.close();
  }

  async #length(task: string, signal: AbortSignal | undefined): Promise<number> {
    return Math.hypot(...Array.from(await this.#vector(task, signal)));
  }

  async #vector(text: string, signal: AbortSignal | undefined): Promise<ArrayLike<number>> {
    const vector = this.#vectors.get(text) ?? (await this.#model.embed([text], { signal }))[0] ?? [];
    if (this.#vectors.size >= MAX_CACHED_VECTORS) this.#vectors.clear();
    if (vector.length > 0) this.#vectors.set(text, vector);
    return vector;
  }
}

function taskOf(input: string): string {
  return shorten(input.trim(), MAX_TASK_CHARACTERS).trim();
}

function parseCritique(reply: string): { confidence: number | undefined; suggestions: string[] } {
  for (const value of jsonValues(reply)) {
    if (!isRecord(value) || !Array.isArray(value.suggestions)) continue;
    const texts = value.suggestions
      .filter((text) => typeof text === "string")
      .map((text) => text.replace(/\s+/g, " ").trim());
    return {
      confidence: typeof value.confidence === "number" ? value.confidence : undefined,
      suggestions: texts
        .filter(Boolean)
        .slice(0, MAX_SUGGESTIONS)
        .map((text) => shorten(text, MAX_SUGGESTION_CHARACTERS)),
    };
  }
  throw new ThreadbusError(
    "invalid_output",
    "The feedback model gave no JSON with a list of suggestions. Use a stronger model.",
  );
}
