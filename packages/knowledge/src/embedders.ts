import { invalid } from "./documents.ts";

/** Gives one vector for each text. */
export type EmbedFunction = (
  texts: string[],
  options: { signal?: AbortSignal },
) => ArrayLike<number>[] | Promise<ArrayLike<number>[]>;

/** What turns texts into vectors: a function, or an object that names its model. */
export type Embedder = EmbedFunction | { readonly model: string; embed: EmbedFunction };

export interface Model {
  name: string;
  /** Whether the name tells it from every other model. */
  named: boolean;
  embed: EmbedFunction;
}

export function modelOf(embedder: Embedder): Model {
  if (typeof embedder === "function")
    return { name: `the function ${embedder.name || "given"}`, named: false, embed: embedder };
  if (typeof embedder?.embed !== "function") throw invalid("The embedder must be a function from texts to vectors.");
  return { name: embedder.model, named: true, embed: (texts, options) => embedder.embed(texts, options) };
}
