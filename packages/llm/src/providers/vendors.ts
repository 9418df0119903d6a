// What each `provider/` prefix of a model name stands for.
import { importOptional, ThreadbusError } from "@threadbus/core";
import type { Adapter } from "./adapter.ts";

export interface Vendor {
  load(): Promise<{ adapter: Adapter }>;
  baseUrl?: string;
  /** The environment variables that hold its address and its key. */
  urlVariable?: string;
  keyVariables: string[];
  /** Its own address answers only to a key. */
  needsKey?: boolean;
  official?: boolean;
  /** Completes an address as its users are used to writing it. */
  complete?(address: string): string;
}

const openai = () => import("./openai.ts");

const VENDORS: Record<string, Vendor> = {
  openai: {
    load: openai,
    baseUrl: "https://api.openai.com/v1",
    urlVariable: "OPENAI_BASE_URL",
    keyVariables: ["OPENAI_API_KEY"],
    needsKey: true,
    official: true,
  },
  azure: {
    load: openai,
    urlVariable: "AZURE_OPENAI_ENDPOINT",
    keyVariables: ["AZURE_OPENAI_API_KEY"],
    official: true,
    complete: (address) => address.replace(/^(\w+:\/\/[^/]+)(\/openai)?$/, "$1/openai/v1"),
  },
  openrouter: {
    load: openai,
    baseUrl: "https://openrouter.ai/api/v1",
    keyVariables: ["OPENROUTER_API_KEY"],
    needsKey: true,
  },
  vllm: { load: openai, baseUrl: "http://127.0.0.1:8000/v1", keyVariables: ["VLLM_API_KEY"] },
  lmstudio: { load: openai, baseUrl: "http://127.0.0.1:1234/v1", keyVariables: [] },
  compatible: { load: openai, keyVariables: [] },
  ollama: {
    load: () => import("./ollama.ts"),
    baseUrl: "http://127.0.0.1:11434",
    urlVariable: "OLLAMA_HOST",
    keyVariables: ["OLLAMA_API_KEY"],
    complete(address) {
      const host = address.replace(/\/(v1|api)$/, "").replace(/^:/, "127.0.0.1:");
      return host.includes("://") ? host : `http://${host}${/:\d+(\/|$)/.test(host) ? "" : ":11434"}`;
    },
  },
  anthropic: {
    load: async () => {
      await importOptional("@anthropic-ai/sdk", "An Anthropic model", () => import("@anthropic-ai/sdk"));
      return import("./anthropic.ts");
    },
    baseUrl: "https://api.anthropic.com",
    urlVariable: "ANTHROPIC_BASE_URL",
    keyVariables: ["ANTHROPIC_API_KEY"],
    needsKey: true,
    complete: (address) => address.replace(/\/v1$/, ""),
  },
  google: {
    load: async () => {
      await importOptional("@google/genai", "A Google model", () => import("@google/genai"));
      return import("./google.ts");
    },
    baseUrl: "https://generativelanguage.googleapis.com",
    urlVariable: "GOOGLE_GEMINI_BASE_URL",
    keyVariables: ["GOOGLE_API_KEY", "GEMINI_API_KEY"],
    needsKey: true,
    complete: (address) => address.replace(/\/v1beta$/, ""),
  },
};

/** LiteLLM's spellings. */
const ALIASES = new Map([
  ["gemini", "google"],
  ["ollama_chat", "ollama"],
  ["lm_studio", "lmstudio"],
  ["hosted_vllm", "vllm"],
]);

/** Splits a model name. One like `meta-llama/Llama-3.1-8B` is taken whole when there is a server to ask. */
export function parseModel(model: string, hasBaseUrl: boolean): { name: string; vendor: Vendor; id: string } {
  if (typeof model !== "string" || /^\s*$|^\/|\/\s*$/.test(model)) {
    throw new ThreadbusError("invalid_input", 'The model has no name. Give one such as "ollama/qwen3".');
  }
  const slash = model.indexOf("/");
  const prefix = slash < 0 ? "openai" : model.slice(0, slash).trim().toLowerCase();
  const name = ALIASES.get(prefix) ?? prefix;
  const vendor = Object.hasOwn(VENDORS, name) ? VENDORS[name] : undefined;
  if (vendor) return { name, vendor, id: model.slice(slash + 1).trim() };
  if (hasBaseUrl) return parseModel(`compatible/${model}`, true);
  const remedy = `Use one of ${Object.keys(VENDORS).join(", ")}, or give the baseUrl of an OpenAI-compatible server.`;
  throw new ThreadbusError("invalid_input", `The model "${model}" names no known provider. ${remedy}`);
}

/** Where a local Ollama is expected. */
export function ollamaAddress(): string {
  return baseUrlOf("ollama", parseModel("ollama/any", false).vendor, undefined);
}

/** The address to call: the one given, else the environment's, else the vendor's own. */
export function baseUrlOf(model: string, vendor: Vendor, given: string | undefined): string {
  const chosen = (given || (vendor.urlVariable && process.env[vendor.urlVariable]) || vendor.baseUrl)?.trim();
  const where = `baseUrl${vendor.urlVariable ? ` or ${vendor.urlVariable}` : ""}`;
  if (!chosen) throw new ThreadbusError("invalid_input", `The model ${model} has no address. Set ${where}.`);
  const bare = chosen.replace(/\/+$/, "");
  const address = vendor.complete?.(bare) ?? bare;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return address;
  const remedy = `Set ${where} to an http(s) URL with no password in it, such as http://127.0.0.1:8000/v1.`;
  throw new ThreadbusError("invalid_input", `The address of the model ${model} cannot be used. ${remedy}`);
}
