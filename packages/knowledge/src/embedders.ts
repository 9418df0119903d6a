import { LLMProvider } from "@threadbus/llm";
import { invalid } from "./invalid.ts";
import type { LocalModel } from "./local-model.ts";
import { Thread } from "./thread.ts";

/** Gives one vector for each text. */
type EmbedFunction = (
  texts: string[],
  options: { signal?: AbortSignal },
) => ArrayLike<number>[] | Promise<ArrayLike<number>[]>;

/**
 * What turns texts into vectors: a name such as `openai/text-embedding-3-small`, `ollama/nomic-embed-text` or
 * `local/Xenova/all-MiniLM-L6-v2`; an `LLMProvider` or `LocalEmbedder`; or a function.
 */
export type Embedder = string | EmbedFunction | { readonly model?: string; embed: EmbedFunction };

export interface LocalEmbedderOptions {
  /** An ONNX model on the Hugging Face Hub, or a folder that holds one. Default `Xenova/all-MiniLM-L6-v2`. */
  model?: string;
  /** How the model was trained to sum up a text. Default `mean`. */
  pooling?: "mean" | "cls";
  /** Where downloads are kept. Default: inside the package `@huggingface/transformers`. */
  cacheDir?: string;
}

const thread = new Thread("model");

/** A model that runs on this machine, in a thread of its own. It needs the package `@huggingface/transformers`. */
export class LocalEmbedder {
  /** The name that an index records. */
  readonly model: string;
  readonly #settings: LocalModel;

  constructor({ model = "Xenova/all-MiniLM-L6-v2", pooling = "mean", cacheDir }: LocalEmbedderOptions = {}) {
    this.model = `local/${model}${pooling === "mean" ? "" : ` (${pooling})`}`;
    this.#settings = { model, pooling, cacheDir };
  }

  /** The first call loads the model, and downloads it if need be. */
  embed(texts: string[], { signal }: { signal?: AbortSignal } = {}): Promise<Float32Array[]> {
    return thread.call("embed", [this.#settings, texts], { signal });
  }
}

export interface Model {
  /** Left out for a function, which only its vectors can tell from another. */
  model?: string | undefined;
  /** Stands for it in errors. */
  name: string;
  /** The embedder option, if that was a name. An object may have settings, such as its server, that a name lacks. */
  option?: string | undefined;
  embed: EmbedFunction;
}

export function modelOf(embedder: Embedder): Model {
  if (typeof embedder === "function") return { name: `the function ${embedder.name || "given"}`, embed: embedder };
  if (typeof embedder === "string") {
    const [family, ...rest] = embedder.split("/");
    const made =
      family === "local"
        ? new LocalEmbedder(rest.length > 0 ? { model: rest.join("/") } : {})
        : new LLMProvider({ model: embedder });
    return { ...modelOf(made), option: embedder };
  }
  if (typeof embedder?.embed !== "function") {
    throw invalid('The embedder must be a name such as "ollama/nomic-embed-text", an LLMProvider or a function.');
  }
  // Both spellings name one model: a bare name is OpenAI's, and Ollama's default tag is "latest".
  const model = embedder.model?.replace(/^openai\/|:latest$/g, "");
  return {
    model,
    name: embedder.model ?? "the embedder given",
    embed: (texts, options) => embedder.embed(texts, options),
  };
}
