import {
  backoff,
  checkOptions,
  defaultLogger,
  type JsonObject,
  type Logger,
  positive,
  sleep,
  ThreadbusError,
  throwIfAborted,
  wholeNumber,
} from "@threadbus/core";
import type { ModelEvent, ModelRequest, Provider } from "../model.ts";
import { estimateTokens } from "../text.ts";
import type { Adapter, Endpoint } from "./adapter.ts";
import { Attempt, type Failure, type Remedies } from "./attempt.ts";
import { type CircuitBreakerOptions, Failover } from "./failover.ts";
import { baseUrlOf, parseModel, type Vendor } from "./vendors.ts";

/** Which model, where it is, and how failures are met. */
export interface LLMProviderOptions {
  /** `provider/model`, such as `ollama/qwen3`. A bare name is OpenAI's. */
  model: string;
  /** Default: the vendor's usual environment variable. */
  apiKey?: string;
  /** Default: the vendor's usual environment variable, else its own address. */
  baseUrl?: string;
  /** More HTTP headers for each request. */
  headers?: Record<string, string>;
  /** Not sent unless set. */
  temperature?: number;
  /** The longest reply. Not sent unless set; Anthropic demands a limit, and gets 8,192. */
  maxTokens?: number;
  /** Ollama's context window, in tokens. Default 16,384. */
  contextWindow?: number;
  /** More fields for the body of each chat request, in the vendor's own terms. */
  extraBody?: JsonObject;
  /** How long the server may stay silent. Default 240,000. */
  timeoutMs?: number;
  /** Further attempts after a rate limit, a server error or a broken stream. Default 2. */
  maxRetries?: number;
  /** Tried in order when this model fails. A name stands for an `LLMProvider` with its defaults. */
  fallbacks?: (Provider | string)[];
  /** When a failing model is passed over in favour of its fallbacks. */
  circuitBreaker?: CircuitBreakerOptions;
}

/** A server that asks for a longer wait is taken to be down. */
const MAX_RETRY_AFTER_MS = 60_000;
/** Within the limits of every vendor: Google takes 100 texts, and OpenAI 300,000 tokens. */
const BATCH = { texts: 96, tokens: 100_000 };

/** A model of OpenAI or a compatible server, of Ollama, of Anthropic or of Google. */
export class LLMProvider implements Provider {
  /** The name that it was given. */
  readonly model: string;
  readonly #vendor: Vendor;
  readonly #endpoint: Omit<Endpoint, "fetch">;
  readonly #remedies: Remedies;
  readonly #defaults: Pick<ModelRequest, "temperature" | "maxTokens">;
  readonly #timeoutMs: number;
  readonly #maxRetries: number;
  readonly #chain: Provider[];
  readonly #failover: Failover;

  constructor(options: LLMProviderOptions) {
    checkOptions(new.target.name, options);
    const { model, headers, extraBody, temperature, maxTokens, fallbacks = [] } = options;
    const { name, vendor, id } = parseModel(model, Boolean(options.baseUrl));
    const apiKey = (options.apiKey || vendor.keyVariables.map((key) => process.env[key]).find(Boolean))?.trim();
    this.model = model;
    this.#vendor = vendor;
    this.#endpoint = {
      model,
      id,
      baseUrl: baseUrlOf(model, vendor, options.baseUrl),
      apiKey: apiKey || undefined,
      headers,
      extraBody,
      contextWindow: wholeNumber("contextWindow", options.contextWindow ?? 16_384, 1),
      official: vendor.official ?? false,
      refused: new Set(),
    };
    const mayBeLocal = !model.includes("/") && !apiKey && !options.baseUrl;
    const bare = mayBeLocal ? ` A bare name is OpenAI's; Ollama's is written ollama/${id}.` : "";
    this.#remedies = {
      key: `Set a valid one as ${[...vendor.keyVariables.slice(0, 1), "apiKey"].join(" or ")}.${bare}`,
      unreachable: name === "ollama" ? "Start it with `ollama serve`." : "Check the address and the network.",
      unknownModel: name === "ollama" ? `Fetch it with \`ollama pull ${id}\`.` : "Check its name and its baseUrl.",
    };
    this.#defaults = { temperature, maxTokens: maxTokens === undefined ? undefined : positive("maxTokens", maxTokens) };
    this.#timeoutMs = positive("timeoutMs", options.timeoutMs ?? 240_000);
    this.#maxRetries = wholeNumber("maxRetries", options.maxRetries ?? 2, 0);
    this.#chain = [{ stream: (request) => this.#stream(request) }, ...fallbacks.map(asProvider)];
    this.#failover = new Failover(options.circuitBreaker);
  }

  /** One reply, with retries and fallbacks. */
  stream(request: ModelRequest): AsyncIterable<ModelEvent> {
    return this.#chain.length > 1 ? this.#failover.stream(this.#chain, request) : this.#stream(request);
  }

  /** One vector for each text. Fallbacks are not used, since vectors of two models cannot be compared. */
  async embed(texts: string[], { signal }: { signal?: AbortSignal } = {}): Promise<number[][]> {
    const vectors: number[][] = [];
    for (const batch of batches(texts)) {
      const attempts = this.#attempts(signal, undefined, async function* (adapter, endpoint) {
        if (!adapter.embed) {
          throw new ThreadbusError("invalid_input", `${endpoint.model} makes no embeddings. Use another provider.`);
        }
        const found = await adapter.embed(endpoint, batch);
        if (found.length !== batch.length || found.some((vector) => typeof vector?.[0] !== "number")) {
          const message = `The model ${endpoint.model} did not give one vector for each text. Use an embedding model.`;
          throw new ThreadbusError("provider_failed", message);
        }
        yield found;
        return true;
      });
      for await (const found of attempts) if (Array.isArray(found)) vectors.push(...found);
    }
    return vectors;
  }

  #stream(given: ModelRequest): AsyncIterable<ModelEvent> {
    const { temperature = this.#defaults.temperature, maxTokens = this.#defaults.maxTokens } = given;
    const request = { ...given, temperature, maxTokens };
    return this.#attempts<ModelEvent>(request.signal, request.logger, async function* (adapter, endpoint) {
      for await (const event of adapter.stream(endpoint, request)) {
        yield event.type === "finish" ? { ...event, model: endpoint.model } : event;
        if (event.type === "finish") return true;
      }
      return false;
    });
  }

  /** Runs `work` until it returns true, with a `restart` between attempts. */
  async *#attempts<T>(
    signal: AbortSignal | undefined,
    logger: Logger | undefined,
    work: (adapter: Adapter, endpoint: Endpoint) => AsyncGenerator<T, boolean>,
  ): AsyncGenerator<T | { type: "restart" }> {
    this.#checkKey();
    const { adapter } = await this.#vendor.load();
    const refused = new Set(this.#endpoint.refused);
    for (let retries = 0; ; ) {
      throwIfAborted(signal);
      const attempt = new Attempt(this.#endpoint, this.#remedies, this.#timeoutMs, signal);
      let failure: Failure;
      try {
        if (yield* work(adapter, { ...this.#endpoint, refused, fetch: attempt.fetch })) {
          // Only a success proves that those were the trouble.
          const lasting = [...refused].filter((name) => !adapter.concessions?.[name]?.once);
          this.#endpoint.refused = new Set([...this.#endpoint.refused, ...lasting]);
          return;
        }
        failure = attempt.explain(undefined);
      } catch (thrown) {
        failure = attempt.explain(thrown);
      } finally {
        attempt.end();
      }
      throwIfAborted(signal);
      const { error, retryAfterMs, complaint } = failure;
      const concessions = complaint ? Object.entries(adapter.concessions ?? {}) : [];
      const concession = concessions.find(([name, { words }]) => !refused.has(name) && words.test(`${complaint}`))?.[0];
      if (concession) {
        refused.add(concession);
        (logger ?? defaultLogger()).info({ model: this.model, concession }, "The server refuses a part; doing without");
        continue;
      }
      if (retryAfterMs === undefined || retryAfterMs > MAX_RETRY_AFTER_MS || retries >= this.#maxRetries) throw error;
      (logger ?? defaultLogger()).info({ err: error }, "Trying the model again");
      yield { type: "restart" };
      await sleep(retryAfterMs || backoff(retries, 500, 30_000), signal);
      retries++;
    }
  }

  #checkKey(): void {
    const { apiKey, baseUrl, headers } = this.#endpoint;
    const missing = !apiKey && !headers && this.#vendor.needsKey && baseUrl === this.#vendor.baseUrl;
    if (!missing && !/[^ -~]/.test(apiKey ?? "")) return;
    const problem = missing ? "needs an API key" : "has an API key with a line break or another stray character in it";
    throw new ThreadbusError("auth_failed", `The model ${this.model} ${problem}. ${this.#remedies.key}`);
  }
}

export function asProvider(provider: Provider | string): Provider {
  return typeof provider === "string" ? new LLMProvider({ model: provider }) : provider;
}

function* batches(texts: string[]): Generator<string[]> {
  let batch: string[] = [];
  let tokens = 0;
  for (const text of texts) {
    const size = estimateTokens(text);
    if (batch.length >= BATCH.texts || (batch.length > 0 && tokens + size > BATCH.tokens)) {
      yield batch;
      [batch, tokens] = [[], 0];
    }
    // Vendors refuse an empty text.
    batch.push(text || " ");
    tokens += size;
  }
  if (batch.length > 0) yield batch;
}
