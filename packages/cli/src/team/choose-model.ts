import { codeOf, throwIfAborted } from "@threadbus/core";
import { complete, ollamaAddress, type Provider } from "@threadbus/llm";
import { setting } from "../environment.ts";

/** A small model that can call tools, for each vendor's key. */
const MODEL_BY_KEY = {
  OPENAI_API_KEY: "openai/gpt-5-nano",
  ANTHROPIC_API_KEY: "anthropic/claude-haiku-4-5",
  GEMINI_API_KEY: "google/gemini-2.5-flash",
  GOOGLE_API_KEY: "google/gemini-2.5-flash",
  OPENROUTER_API_KEY: "openrouter/openai/gpt-5-nano",
};
const OLLAMA_WAIT_MS = 1500;
const CHECK_WAIT_MS = 8000;

/** The model named. With `auto`, that of the environment, else one of a running Ollama. `none` asks for none. */
export async function chooseModel(named: string | undefined): Promise<string | undefined> {
  const byKey = Object.entries(MODEL_BY_KEY).find(([key]) => process.env[key]?.trim())?.[1];
  const chosen = [named, setting("THREADBUS_MODEL")].find((name) => name && name.toLowerCase() !== "auto");
  const model = chosen ?? byKey ?? (await ollamaModel());
  return model?.toLowerCase() === "none" ? undefined : model;
}

/** The newest model of a running Ollama that can call tools. */
async function ollamaModel(): Promise<string | undefined> {
  const { Ollama } = await import("ollama");
  const signal = AbortSignal.timeout(OLLAMA_WAIT_MS);
  const ollama = new Ollama({ host: ollamaAddress(), fetch: (url, init) => fetch(url, { ...init, signal }) });
  // No Ollama is the usual case, and no failure.
  const { models = [] } = await ollama.list().catch(() => ({ models: [] }));
  for (const { name } of models) {
    // An older Ollama does not say what a model can do.
    const { capabilities } = await ollama.show({ model: name }).catch(() => ({ capabilities: undefined }));
    if (capabilities ? capabilities.includes("tools") : !/embed/i.test(name)) return `ollama/${name}`;
  }
  return undefined;
}

/** Makes one tiny call, so that a bad key or name shows now. A slow model does not fail, but gives false. */
export async function checkModel(provider: Provider, signal: AbortSignal): Promise<boolean> {
  const patience = AbortSignal.timeout(CHECK_WAIT_MS);
  try {
    await complete(provider, {
      messages: [{ role: "user", content: "Say OK." }],
      signal: AbortSignal.any([signal, patience]),
    });
  } catch (error) {
    throwIfAborted(signal);
    if (!patience.aborted && codeOf(error) !== "invalid_output") throw error;
  }
  return !patience.aborted;
}
