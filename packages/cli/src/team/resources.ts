// The models and knowledge bases of a team. Each is made once, and shared by the agents of a process.
import { defaultLogger, sleep, ThreadbusError } from "@threadbus/core";
import {
  CharacterTextSplitter,
  Chroma,
  type Embedder,
  HeadingTextSplitter,
  type IngestReport,
  KnowledgeBase,
  RecursiveCharacterTextSplitter,
} from "@threadbus/knowledge";
import { LLMProvider, type Provider, RouterProvider } from "@threadbus/llm";
import { ingestWithProgress } from "../knowledge.ts";
import { at } from "./blame.ts";
import { chooseModel } from "./choose-model.ts";
import { extractiveProvider } from "./extractive.ts";
import type { Team } from "./file/read.ts";
import { keptAt } from "./state.ts";

const SPLITTERS = {
  recursive: RecursiveCharacterTextSplitter,
  heading: HeadingTextSplitter,
  character: CharacterTextSplitter,
};

/** The file of a knowledge base that is not on Chroma. */
export function indexOf(team: Team, name: string): string | undefined {
  return keptAt(team, team.knowledge[name]?.index, "knowledge", `${name.toLowerCase()}.db`);
}

export class Resources {
  readonly team: Team;
  readonly #providers = new Map<string, Provider>();
  readonly #bases = new Map<string, KnowledgeBase>();
  readonly #closing = new AbortController();
  readonly #signal: AbortSignal;

  constructor(team: Team, signal: AbortSignal) {
    this.team = team;
    this.#signal = AbortSignal.any([signal, this.#closing.signal]);
  }

  /** Those that have been asked for, by the names that the file gives. */
  get providers(): ReadonlyMap<string, Provider> {
    return this.#providers;
  }

  async provider(name: string): Promise<Provider> {
    const make = (): Promise<Provider> => this.#makeProvider(name);
    const isListed = Object.hasOwn(this.team.models, name);
    const provider = this.#providers.get(name) ?? (await (isListed ? at(this.team, ["models", name], make) : make()));
    this.#providers.set(name, provider);
    return provider;
  }

  /** As `provider`, for work that quoting cannot stand in for. */
  async model(name: string): Promise<Provider> {
    const provider = await this.provider(name);
    if (provider !== extractiveProvider) return provider;
    const remedy = "Name one, set a key such as OPENAI_API_KEY, or start Ollama.";
    throw new ThreadbusError("invalid_input", `This needs a model, and ${name} has none. ${remedy}`);
  }

  async embedder(name: string): Promise<Embedder> {
    const spec = Object.hasOwn(this.team.models, name) ? this.team.models[name] : undefined;
    if (!spec) return name;
    return at(this.team, ["models", name], () => {
      if (spec.kind === "router" || /^(auto|none)$/i.test(spec.model)) {
        throw new ThreadbusError("invalid_input", "An embedder is one model. Name it, as in ollama/nomic-embed-text.");
      }
      return /^local(\/|$)/.test(spec.model) ? spec.model : new LLMProvider({ ...spec, fallbacks: [] });
    });
  }

  async knowledge(name: string): Promise<KnowledgeBase> {
    const base = this.#bases.get(name) ?? (await at(this.team, ["knowledge", name], () => this.#open(name)));
    this.#bases.set(name, base);
    return base;
  }

  /** Brings a knowledge base up to date with its `paths`, now and then every `refresh`. */
  async ingest(name: string): Promise<IngestReport | undefined> {
    const { paths = [], refreshMs, ...spec } = this.team.knowledge[name] ?? {};
    if (paths.length === 0) return undefined;
    const [base, signal] = [await this.knowledge(name), this.#signal];
    const { metadata, extensions, encoding, maxFileBytes, fileTimeoutMs } = spec;
    const options = { metadata, extensions, encoding, maxFileBytes, fileTimeoutMs, signal };
    const report = await at(this.team, ["knowledge", name], () => ingestWithProgress(base, paths, options));
    const refresh = async (ms: number): Promise<void> => {
      while (!signal.aborted) {
        await sleep(ms, signal)
          .then(() => base.ingest(paths, options))
          .catch((err) => signal.aborted || defaultLogger().warn({ err, knowledge: name }, "could not read it again"));
      }
    };
    if (refreshMs) void refresh(refreshMs);
    return report;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all([...this.#bases.values()].map((base) => base.close()));
  }

  async #makeProvider(name: string): Promise<Provider> {
    const spec = (Object.hasOwn(this.team.models, name) && this.team.models[name]) || { model: name, kind: undefined };
    if (spec.kind === "router") {
      const models = [];
      for (const { provider, ...route } of spec.models) {
        const named = provider ?? (Object.hasOwn(this.team.models, route.model) && route.model);
        models.push({ ...route, ...(named && { provider: await this.provider(named) }) });
      }
      return new RouterProvider({ ...spec, models });
    }
    const model = await chooseModel(spec.model);
    if (!model) return extractiveProvider;
    const fallbacks = [];
    for (const fallback of spec.fallbacks ?? []) fallbacks.push(await this.provider(fallback));
    return new LLMProvider({ ...spec, model, fallbacks });
  }

  async #open(name: string): Promise<KnowledgeBase> {
    const { url, splitter: cut, embedder: model, ...spec } = this.team.knowledge[name] ?? {};
    const embedder = model === undefined ? undefined : await this.embedder(model);
    const options = { embedder, splitter: cut && new SPLITTERS[cut.kind ?? "recursive"](cut), signal: this.#signal };
    if (url && embedder) return Chroma.open({ collectionName: name, ...spec, ...options, url, embedder });
    return KnowledgeBase.open({ ...options, path: indexOf(this.team, name) });
  }
}
