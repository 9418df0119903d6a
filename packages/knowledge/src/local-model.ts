// The model thread. ONNX Runtime computes on the thread that calls it, for as long as a text takes.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { importOptional, messageOf, ThreadbusError } from "@threadbus/core";

export interface LocalModel {
  model: string;
  pooling: "mean" | "cls";
  cacheDir: string | undefined;
}

/** The little that is used of the package, which need not be installed for this to compile. */
type Extractor = (text: string, options: { pooling: string; normalize: boolean }) => Promise<{ data: Float32Array }>;
interface Transformers {
  pipeline(task: "feature-extraction", model: string, options: object): Promise<Extractor>;
}

const PACKAGE = "@huggingface/transformers";
const extractors = new Map<string, Promise<Extractor>>();

/** Unlike `import`, this also looks in NODE_PATH, where a command that is installed globally can be pointed. */
function locate(): string {
  try {
    return pathToFileURL(createRequire(import.meta.url).resolve(PACKAGE)).href;
  } catch {
    return PACKAGE;
  }
}

async function load({ model, cacheDir }: LocalModel): Promise<Extractor> {
  const loaded = await importOptional(PACKAGE, "A local embedder", () => import(locate()));
  const { pipeline }: Transformers = loaded.default ?? loaded;
  try {
    return await pipeline("feature-extraction", model, { dtype: "fp32", cache_dir: cacheDir });
  } catch (cause) {
    const remedy = "Check its name, that it has ONNX weights, and that huggingface.co can be reached.";
    const problem = messageOf(cause).split("\n")[0];
    throw new ThreadbusError("provider_failed", `The model ${model} cannot be loaded (${problem}). ${remedy}`, {
      cause,
    });
  }
}

export const service = {
  async embed(settings: LocalModel, texts: string[]): Promise<Float32Array[]> {
    const loading = extractors.get(settings.model) ?? load(settings);
    extractors.set(settings.model, loading);
    loading.catch(() => extractors.delete(settings.model));
    const extract = await loading;
    const vectors: Float32Array[] = [];
    // One at a time: no work goes into padding, and a query can slip in between the passages of an ingest.
    for (const text of texts) vectors.push((await extract(text, { pooling: settings.pooling, normalize: true })).data);
    return vectors;
  },
};
