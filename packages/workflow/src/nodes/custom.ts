// A program's own node type, with the services that it declares.
import type { JsonObject } from "@threadbus/core";
import { type Action, type Call, outcomeOf, type Site } from "../engine/node.ts";
import { copy, fill, plain } from "../engine/values.ts";
import type { NodeCall, NodeType } from "../options.ts";
import type { StorageService, WorkflowServices } from "../services.ts";
import { Settings } from "../settings.ts";
import type { StorageKind } from "./storage.ts";

type Services = Record<string, unknown>;

export async function customNode(site: Site, type: NodeType<Services> | NodeType): Promise<Action> {
  const template = await site.template();
  const [name, graph] = [site.node.name, site.graph.name];
  const wanted: string[] = [...(type.services ?? []), ...(new Settings(site.options).list("services") ?? [])];
  return {
    safety: type.pure ? "pure" : type.idempotent ? "idempotent" : "effect",
    services: wanted,
    expectedParams: type.expectedParams,
    async run(call) {
      const { inputs, idempotencyKey, run } = call;
      const services: Services = {};
      for (const service of wanted)
        services[service] = run.services[service] ?? (await ownService(service, site, call));
      const given = new GivenCall(
        site,
        call,
        { name, graph, inputs, services, idempotencyKey },
        fill(template, inputs),
      );
      return outcomeOf(plain(await type.run(given), "The result"));
    },
  };
}

/** The signal and the logger cost more than a short node does, so they are made when they are asked for. */
class GivenCall implements NodeCall<Services> {
  declare name: string;
  declare graph: string;
  declare inputs: JsonObject;
  declare services: Services;
  declare idempotencyKey: string;
  readonly options: JsonObject;
  readonly prompt: string;
  readonly #site: Site;
  readonly #call: Call;

  constructor(site: Site, call: Call, fields: Partial<NodeCall<Services>>, prompt: string) {
    Object.assign(this, fields);
    this.options = copy(call.options);
    this.prompt = prompt;
    this.#site = site;
    this.#call = call;
  }

  get signal(): AbortSignal {
    return this.#call.run.signal;
  }

  get logger(): NodeCall["logger"] {
    return this.#site.host.logger.child({ graph: this.graph, node: this.name });
  }
}

async function ownService(name: string, { host, graph }: Site, call: Call): Promise<unknown> {
  const { run, options } = call;
  const storage = (kind: StorageKind): StorageService => {
    const act = async (verb: "read" | "write", collection: string, parameters: JsonObject = {}) =>
      (await import("./storage.ts")).access(kind, verb, { ...parameters, collection }, host, call);
    return {
      read: (location, parameters) => act("read", location, parameters),
      write: (location, data, parameters) => act("write", location, { ...parameters, data }),
    };
  };
  const stores = { csv: storage("csv"), json: storage("json"), file: storage("file"), vector: storage("vector") };
  if (name === "memory") return run.keep("memory", async () => new Map());
  if (name === "node_registry") {
    return Object.fromEntries(
      graph.nodes.map(({ name, type, description, prompt }) => [name, { type, description, prompt }]),
    );
  }
  const llm: WorkflowServices["llm"] = {
    ask: (prompt, more) => host.models.ask(host.models.usual({ ...options, ...more }), prompt, run.signal),
  };
  return ({ ...stores, storage: stores, llm } as Services)[name];
}
