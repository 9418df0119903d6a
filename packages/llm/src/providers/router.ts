// Chooses a model for each request, from the user's table.
import { defaultLogger, type JsonObject, ThreadbusError } from "@threadbus/core";
import type { ChatMessage, ModelEvent, ModelRequest, Provider } from "../model.ts";
import { type Complexity, detectRank, LEVELS, rank, type TaskSignals } from "./complexity.ts";
import { type CircuitBreakerOptions, Failover } from "./failover.ts";
import { asProvider } from "./llm-provider.ts";

/** One row of a router's table. */
export interface ModelRoute {
  /** `provider/model`. Preferences and exclusions name the whole of it, or either part. */
  model: string;
  /** Default: an `LLMProvider` of that name. */
  provider?: Provider;
  /** The levels that it serves. Default: all. With none, it is used only where it is named. */
  complexity?: Complexity[];
  /** Default `medium`. */
  costTier?: Complexity;
}

/** What steers one choice. Models are named as in `ModelRoute.model`. */
export interface ModelRouting {
  /** An entry of the router's `taskTypes`. Default `general`. */
  taskType?: string;
  /** An entry of the router's `activities`. */
  activity?: string;
  /** Stands in for the detected level. */
  complexity?: Complexity;
  /** False takes the task type's default level. Default true. */
  autoDetect?: boolean;
  /** Raises the level by one. */
  preferQuality?: boolean;
  /** Lowers the level by one. */
  preferSpeed?: boolean;
  /** Tried before all others. */
  model?: string;
  /** Orders the models of a level. */
  prefer?: string[];
  /** Never called, even as `model` or `fallback`. */
  exclude?: string[];
  /** No dearer model is ever called. */
  maxCostTier?: Complexity;
  /** Takes the cheapest of equal candidates. Default true. */
  costOptimization?: boolean;
  /** Goes on to the models of lower levels when those of the right one fail. Default true. */
  retryWithLowerComplexity?: boolean;
  /** Tried after all others. */
  fallback?: string;
  /** The request's inputs, whose number and size count towards its complexity. */
  inputContext?: JsonObject;
}

/** A router's table, and the routing that holds unless `with` changes it. */
export interface RouterProviderOptions extends ModelRouting {
  /** The models to choose from. */
  models: ModelRoute[];
  /** A task type's `prefer` counts after the request's own. */
  taskTypes?: Record<string, TaskSignals & { prefer?: string[] }>;
  /** The models to try first for an activity, by level. */
  activities?: Record<string, Partial<Record<Complexity | "any", string[]>>>;
  /** When a failing model is passed over. */
  circuitBreaker?: CircuitBreakerOptions;
}

type Route = Required<ModelRoute>;

/** A provider that hands each request to the fittest model of a table, and to the next if that one fails. */
export class RouterProvider implements Provider {
  readonly #options: RouterProviderOptions;
  readonly #routes: Route[];
  readonly #failover: Failover;

  constructor(options: RouterProviderOptions) {
    if (!options.models?.length) throw new ThreadbusError("invalid_input", "The router has no models. List some.");
    this.#options = options;
    this.#routes = options.models.map(({ model, provider, complexity = [...LEVELS], costTier = "medium" }) => {
      for (const level of [complexity, costTier].flat()) checkLevel(level);
      return { model, provider: provider ?? asProvider(model), complexity, costTier };
    });
    this.#failover = new Failover(options.circuitBreaker);
    for (const levels of Object.values(options.activities ?? {})) {
      for (const level of Object.keys(levels)) if (level !== "any") checkLevel(level);
      for (const name of Object.values(levels).flat()) this.#named(name);
    }
    for (const task of Object.values(options.taskTypes ?? {})) checkLevel(task.defaultComplexity);
    this.#settle({});
  }

  /** One reply, from the first chosen model that gives one. */
  stream(request: ModelRequest): AsyncIterable<ModelEvent> {
    return this.#stream(request, this.#options);
  }

  /** This router, steered otherwise. The table and the circuit breakers are shared. */
  with(routing: ModelRouting): Provider {
    const settled = this.#settle(routing);
    return { stream: (request) => this.#stream(request, settled) };
  }

  /** The level of a request, and the models that would be tried, in order. Calls none of them. */
  explain(messages: ChatMessage[], routing: ModelRouting = {}): { complexity: Complexity; models: string[] } {
    const { complexity, routes } = this.#choose(messages, this.#settle(routing));
    return { complexity, models: routes.map(({ model }) => model) };
  }

  async *#stream(request: ModelRequest, routing: ModelRouting): AsyncGenerator<ModelEvent> {
    const { complexity, routes } = this.#choose(request.messages, routing);
    if (routes.length === 0) {
      const message = `No model in the router's table is left for ${complexity} complexity. Add one, or relax exclude or maxCostTier.`;
      throw new ThreadbusError("invalid_input", message);
    }
    const models = routes.map(({ model }) => model);
    (request.logger ?? defaultLogger()).debug({ complexity, models }, "Routing a request");
    yield* this.#failover.stream([...new Set(routes.map(({ provider }) => provider))], request);
  }

  #settle(given: ModelRouting): ModelRouting {
    const defined = Object.entries(given).filter(([, value]) => value !== undefined);
    const routing: ModelRouting = { ...this.#options, ...Object.fromEntries(defined) };
    checkLevel(routing.complexity);
    checkLevel(routing.maxCostTier);
    for (const name of [routing.model, routing.fallback]) if (name) this.#named(name);
    return routing;
  }

  #named(name: string): Route[] {
    const routes = this.#routes.filter((route) => isNamed(route, name));
    if (routes.length > 0) return routes;
    const known = this.#routes.map(({ model }) => model).join(", ");
    throw new ThreadbusError("invalid_input", `The router has no model "${name}". Its models are: ${known}.`);
  }

  #choose(messages: ChatMessage[], routing: ModelRouting): { complexity: Complexity; routes: Route[] } {
    const task = this.#options.taskTypes?.[routing.taskType ?? "general"] ?? {};
    const fixed =
      routing.complexity ?? (routing.autoDetect === false ? (task.defaultComplexity ?? "medium") : undefined);
    const found = fixed ? rank(fixed) : detectRank(messages, task, routing.inputContext);
    const leaning = found + Number(routing.preferQuality ?? false) - Number(routing.preferSpeed ?? false);
    const complexity = LEVELS[Math.max(leaning, 1) - 1] ?? "critical";

    const preferences = [...(routing.prefer ?? []), ...(task.prefer ?? [])];
    const preference = (route: Route): number => {
      const position = preferences.findIndex((name) => isNamed(route, name));
      return position < 0 ? preferences.length : position;
    };
    const cost = (route: Route): number => (routing.costOptimization === false ? 0 : rank(route.costTier));
    const serving = (level: Complexity): Route[] =>
      this.#routes
        .filter((route) => route.complexity.includes(level))
        .sort((a, b) => preference(a) - preference(b) || cost(a) - cost(b));
    const named = (names: (string | undefined)[]): Route[] => names.flatMap((name) => (name ? this.#named(name) : []));
    const activity = this.#options.activities?.[routing.activity ?? ""];
    const lower = routing.retryWithLowerComplexity === false ? [] : LEVELS.slice(0, rank(complexity) - 1).reverse();
    const candidates = new Set([
      ...named([routing.model, ...(activity?.[complexity] ?? activity?.any ?? [])]),
      ...[complexity, ...lower].flatMap(serving),
      ...named([routing.fallback]),
    ]);
    const ceiling = rank(routing.maxCostTier ?? "critical");
    const isAllowed = (route: Route): boolean =>
      rank(route.costTier) <= ceiling && !routing.exclude?.some((name) => isNamed(route, name));
    return { complexity, routes: [...candidates].filter(isAllowed) };
  }
}

function isNamed({ model }: Route, name: string): boolean {
  const [whole, part] = [model.toLowerCase(), name.toLowerCase()];
  const full = whole.includes("/") ? whole : `openai/${whole}`;
  return full === part || full.startsWith(`${part}/`) || full.endsWith(`/${part}`);
}

function checkLevel(level: string | undefined): void {
  if (level === undefined || LEVELS.some((known) => known === level)) return;
  throw new ThreadbusError("invalid_input", `"${level}" is not a level. Use one of ${LEVELS.join(", ")}.`);
}
