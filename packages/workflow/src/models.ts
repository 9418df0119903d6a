// Which model a node's options stand for.
import type { JsonObject } from "@threadbus/core";
import {
  complete,
  LLMProvider,
  type ModelRoute,
  type ModelRouting,
  type Provider,
  RouterProvider,
} from "@threadbus/llm";
import type { WorkflowOptions } from "./options.ts";
import { badOption, Settings } from "./settings.ts";

const ALIASES = new Map(Object.entries({ gpt: "openai", chatgpt: "openai", claude: "anthropic", gemini: "google" }));
const LEVELS = ["low", "medium", "high", "critical"] as const;
/** AgentMap's defaults, and the table of the router that is used when the host gives none. */
const DEFAULTS: (ModelRoute & { vendor: string; keys: string[] })[] = [
  { vendor: "anthropic", model: "anthropic/claude-sonnet-4-6", keys: ["ANTHROPIC_API_KEY"] },
  {
    vendor: "openai",
    model: "openai/gpt-4.1-mini",
    keys: ["OPENAI_API_KEY"],
    costTier: "low",
    complexity: ["low", "medium"],
  },
  {
    vendor: "google",
    model: "google/gemini-2.5-flash",
    keys: ["GOOGLE_API_KEY", "GEMINI_API_KEY"],
    costTier: "low",
    complexity: ["low", "medium"],
  },
];
const MAX_CACHED = 100;

export interface Model {
  provider: Provider;
  temperature: number | undefined;
  maxTokens: number | undefined;
  /** Of a routed model. */
  explain?(prompt: string): object;
}

function vendorOf(name: string): string {
  return ALIASES.get(name.toLowerCase()) ?? name.toLowerCase();
}

export class Models {
  readonly #options: WorkflowOptions;
  /** Providers and routers remember which of their models are failing, so they outlive a run. */
  readonly #cache = new Map<string, Provider>();

  constructor(options: WorkflowOptions) {
    this.#options = options;
  }

  choose(settings: Settings, vendorName: string, usualTemperature: number, inputs?: JsonObject): Model {
    const given = { temperature: settings.number("temperature"), maxTokens: settings.count("max_tokens") };
    const { provider: fixed, router = fixed instanceof RouterProvider ? fixed : undefined } = this.#options;
    if (settings.flag("routing_enabled") && (router || typeof fixed !== "object")) {
      const routing = routingOf(settings, inputs);
      const table = router ?? this.#defaultRouter(routing);
      const explain = (content: string): object => table.explain([{ role: "user", content }], routing);
      return { provider: table.with(routing), ...given, explain };
    }
    if (typeof fixed === "object") return { provider: fixed, ...given };
    const [vendor, named] = [vendorOf(vendorName), settings.text("model")];
    const model = named ? qualified(named, vendor) : DEFAULTS.find((entry) => entry.vendor === vendor)?.model;
    if (!model) throw badOption(`The provider "${vendor}" has no default model. Name one as the option model.`);
    // Other models than the default ones may refuse a temperature, so they get only one that the row sets.
    const temperature = given.temperature ?? (named ? undefined : usualTemperature);
    return { provider: this.#provider(model, settings.text("api_key")), ...given, temperature };
  }

  /** One call, outside any conversation. */
  async ask(
    { provider, temperature, maxTokens }: Model,
    prompt: string,
    signal: AbortSignal,
    system = "",
  ): Promise<string> {
    const messages = [{ role: "system", content: system } as const, { role: "user", content: prompt } as const];
    const request = {
      messages: messages.slice(system ? 0 : 1),
      temperature,
      maxTokens,
      signal,
      logger: this.#options.logger,
    };
    return (await complete(provider, request)).message.content;
  }

  /** The model that an `llm` node with these options would call. */
  usual(options: JsonObject = {}): Model {
    const settings = new Settings(options);
    return this.choose(settings, settings.text("provider") ?? "anthropic", 0.7);
  }

  #provider(model: string, apiKey?: string): Provider {
    const { provider } = this.#options;
    const make = () => (typeof provider === "function" ? provider(model) : new LLMProvider({ model, apiKey }));
    return this.#cached(JSON.stringify([model, apiKey]), make);
  }

  #defaultRouter({ model, fallback }: ModelRouting): RouterProvider {
    const keyed = DEFAULTS.filter(({ keys }) => this.#options.provider || keys.some((key) => process.env[key]));
    const routes: ModelRoute[] = keyed.length > 0 ? keyed : [...DEFAULTS];
    for (const name of [model, fallback]) {
      const known = DEFAULTS.find((entry) => entry.vendor === name)?.model;
      if (name) routes.push({ model: known ?? qualified(name), complexity: [], costTier: "low" });
    }
    const make = () =>
      new RouterProvider({ models: routes.map((route) => ({ ...route, provider: this.#provider(route.model) })) });
    return this.#cached(routes.map((route) => route.model).join(), make);
  }

  #cached<T extends Provider>(key: string, make: () => T): T {
    if (this.#cache.size >= MAX_CACHED) this.#cache.clear();
    const provider = (this.#cache.get(key) as T | undefined) ?? make();
    this.#cache.set(key, provider);
    return provider;
  }
}

function qualified(model: string, vendor = vendorOf(/^(claude|gemini)/i.exec(model)?.[0] ?? "openai")): string {
  const isWhole =
    model.includes("/") && (model.startsWith(`${vendor}/`) || DEFAULTS.some((entry) => entry.vendor === vendor));
  return isWhole ? model : `${vendor}/${model}`;
}

function routingOf(settings: Settings, inputs: JsonObject | undefined): ModelRouting {
  const fallback = settings.text("fallback_provider");
  return {
    taskType: settings.text("task_type"),
    activity: settings.text("activity", "router_profile"),
    complexity: settings.oneOf("complexity_override", LEVELS),
    autoDetect: settings.flag("auto_detect_complexity"),
    preferQuality: settings.flag("prefer_quality"),
    preferSpeed: settings.flag("prefer_speed"),
    model: settings.text("model_override"),
    prefer: settings.list("provider_preference")?.map(vendorOf),
    exclude: settings.list("exclude_providers", "excluded_providers")?.map(vendorOf),
    maxCostTier: settings.oneOf("max_cost_tier", LEVELS),
    costOptimization: settings.flag("cost_optimization"),
    retryWithLowerComplexity: settings.flag("retry_with_lower_complexity"),
    fallback: settings.text("fallback_model") ?? (fallback && vendorOf(fallback)),
    inputContext: { ...inputs, ...settings.object("input_context") },
  };
}
