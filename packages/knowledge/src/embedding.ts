import { abortable, messageOf, ThreadbusError } from "@threadbus/core";
import { type Change, type Chunk, type ChunkIndex, searchedText } from "./chunks.ts";
import type { Model } from "./embedders.ts";
import { invalid } from "./invalid.ts";
import { batches, pacer } from "./pace.ts";
import { dot, unit } from "./search/vectors.ts";

/** What an index records of the model that made its vectors. */
export interface Recorded extends Omit<Model, "embed"> {
  dimensions: number;
}

const TEXTS_PER_CALL = 64;
const DOCUMENTS_PER_PAGE = 200;
/** One model gives one text nearly the same vector every time, on any hardware. */
const SAME_MODEL_COSINE = 0.98;
/** Other software may have embedded a prefix or metadata with the text. Vectors of unrelated models come near 0. */
const FOREIGN_COSINE = 0.5;

/** Makes the vectors of one index, and sees to it that they all come from one model. */
export class Embedding {
  readonly #index: ChunkIndex;
  readonly #model: Model | undefined;
  #dimensions: number | undefined;
  #recordedName: string | undefined;

  constructor(index: ChunkIndex, model: Model | undefined) {
    this.#index = index;
    this.#model = model;
  }

  /** Refuses an index of another model, and embeds one that was made without. */
  async attach(signal: AbortSignal | undefined): Promise<void> {
    if (!this.#model) return;
    const recorded = await this.recorded();
    if (!recorded) return this.#embedAll(this.#model, signal);
    if (this.#model.model && recorded.model) return;
    // A function's name says little about what it computes, so have it embed a stored passage again.
    const [sample] = await this.#index.read({ documents: await this.#index.list(undefined, 0, 1) });
    const { foreign } = this.#index;
    if (!sample?.vector || (foreign && !sample.content)) return;
    const again = unit(await this.query(foreign ? sample.content : textOf(sample), signal));
    const distance = dot(again, again) + dot(sample.vector, sample.vector) - 2 * dot(again, sample.vector);
    const least = foreign ? FOREIGN_COSINE : SAME_MODEL_COSINE;
    if (distance > 2 * (1 - least)) throw this.#mismatch(recorded, "gives other vectors");
  }

  async query(text: string, signal: AbortSignal | undefined): Promise<Float32Array> {
    if (this.#dimensions === undefined) await this.recorded();
    return (await this.#embed([text], signal))[0] as Float32Array;
  }

  /** Gives the chunks of a change their vectors. Passages that it replaces by the same text keep theirs. */
  async fill(change: Change, signal: AbortSignal | undefined): Promise<Change> {
    const { chunks = [], documents = [], origins = [] } = change;
    if (chunks.length === 0) return change;
    const recorded = await this.recorded();
    if (!this.#model) {
      if (!recorded) return change;
      throw invalid(
        `The knowledge base ${this.#index.name} is embedded with ${recorded.name}. Open it with that embedder to change it.`,
      );
    }
    await this.#vectorize(chunks, await this.#index.read({ documents, origins }), signal);
    if (!recorded) await this.#record(this.#model);
    return change;
  }

  async #vectorize(chunks: Chunk[], earlier: Chunk[], signal: AbortSignal | undefined): Promise<void> {
    const pace = pacer(signal);
    const known = new Map<string, Float32Array | undefined>();
    for (const chunk of earlier) {
      known.set(textOf(chunk), chunk.vector);
      await pace();
    }
    for (const batch of batches(chunks, 4 * TEXTS_PER_CALL)) {
      const missing = [...new Set(batch.map(textOf))].filter((text) => !known.get(text));
      for (const texts of batches(missing, TEXTS_PER_CALL)) {
        const vectors = await this.#embed(texts, signal);
        for (const [at, text] of texts.entries()) known.set(text, vectors[at]);
        await pace();
      }
      for (const chunk of batch) chunk.vector = known.get(textOf(chunk));
      await pace();
    }
  }

  async #embedAll(model: Model, signal: AbortSignal | undefined): Promise<void> {
    const all = await this.#index.list(undefined);
    for (const documents of batches(all, DOCUMENTS_PER_PAGE)) {
      const chunks = await this.#index.read({ documents });
      await this.#vectorize(chunks, [], signal);
      await this.#index.replace({ documents, chunks });
    }
    if (all.length > 0) await this.#record(model);
  }

  async #record({ name, model, option }: Model): Promise<void> {
    await this.#index.replace({ records: [["model", { name, model, option, dimensions: this.#dimensions }]] });
  }

  async recorded(): Promise<Recorded | undefined> {
    const recorded = (await this.#index.records<Recorded>(["model"])).get("model");
    if (recorded?.model && (this.#model?.model ?? recorded.model) !== recorded.model)
      throw this.#mismatch(recorded, "is another model");
    this.#dimensions = recorded?.dimensions ?? this.#dimensions;
    this.#recordedName = recorded?.name;
    return recorded;
  }

  #mismatch({ name, dimensions }: Recorded, difference: string): ThreadbusError {
    const made = `The knowledge base ${this.#index.name} is embedded with ${name} (${dimensions} dimensions)`;
    return invalid(
      `${made}, but ${this.#model?.name} ${difference}. Use the first, or ingest into a new knowledge base.`,
    );
  }

  async #embed(texts: string[], signal: AbortSignal | undefined): Promise<Float32Array[]> {
    const model = this.#model as Model;
    const answer: unknown = await abortable(
      (async () => model.embed(texts, signal ? { signal } : {}))().catch((cause) => {
        if (cause instanceof ThreadbusError) throw cause;
        throw new ThreadbusError("provider_failed", `Embedding with ${model.name} failed: ${messageOf(cause)}`, {
          cause,
        });
      }),
      signal,
    );
    const rows = Array.isArray(answer) && answer.length === texts.length ? answer : [undefined];
    // In other software's collection, the length of a query's vector may count towards the distance.
    const scaled = this.#index.foreign ? (row: ArrayLike<number>) => new Float32Array(row) : unit;
    return rows.map((row) => {
      const vector = Array.isArray(row) || ArrayBuffer.isView(row) ? scaled(row as ArrayLike<number>) : undefined;
      if (!vector?.length || !Number.isFinite(dot(vector, vector))) {
        const wanted = "It takes a list of texts and must return a list of numbers for each.";
        throw new ThreadbusError("invalid_output", `Embedding with ${model.name} gave no vectors. ${wanted}`);
      }
      this.#dimensions ??= vector.length;
      if (vector.length === this.#dimensions) return vector;
      const recorded = { name: this.#recordedName ?? model.name, dimensions: this.#dimensions };
      throw this.#mismatch(recorded, `gives ${vector.length} dimensions`);
    });
  }
}

/** Embedding services refuse an empty text. */
function textOf(chunk: Chunk): string {
  return searchedText(chunk) || "(empty)";
}
