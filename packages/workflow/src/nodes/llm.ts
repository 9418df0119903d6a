// The types that call a model, with their conversation kept in the state.
import { isRecord, type Json, type JsonObject, messageOf } from "@threadbus/core";
import {
  Assistant,
  type ChatMessage,
  type ContextManagement,
  type History,
  NoContextManagement,
  SummaryContext,
  TokenBudgetContext,
  WindowSizeContext,
} from "@threadbus/llm";
import type { Outcome, Setup } from "../engine/node.ts";
import { field, fill, inputsAsText, isTruthy, placeholdersOf, spell } from "../engine/values.ts";
import { badOption, Settings } from "../settings.ts";

interface Memory {
  key: string;
  strategy: ContextManagement;
}

/** The filled prompt, followed by the inputs that it does not mention. */
export function messageFor(template: string, inputs: JsonObject): string {
  const mentioned = placeholdersOf(template);
  const rest = Object.entries(inputs).filter(([name, value]) => !mentioned.includes(name) && isFilled(value));
  return [fill(template, inputs), inputsAsText(rest, template !== "" || rest.length > 1)].filter(Boolean).join("\n\n");
}

function isFilled(value: Json | undefined): boolean {
  return value === 0 || isTruthy(value);
}

function memoryOf(settings: Settings): Memory {
  const given = settings.get("memory");
  if (given === undefined || given === false) {
    const maxMessages = settings.count("max_memory_messages", 0);
    const strategy = maxMessages === undefined ? new NoContextManagement() : new WindowSizeContext({ maxMessages });
    return { key: settings.text("memory_key") ?? "memory", strategy };
  }
  const nested = new Settings(isRecord(given) ? given : { type: given === true ? null : given });
  const maxMessages = 2 * (nested.count("k") ?? 5);
  const strategies = {
    buffer: () => new NoContextManagement(),
    buffer_window: () => new WindowSizeContext({ maxMessages }),
    token_buffer: () => new TokenBudgetContext({ maxTokens: nested.count("max_token_limit") ?? 2000 }),
    summary: () => new SummaryContext({ maxMessages }),
  };
  const type = nested.oneOf("type", ["buffer", "buffer_window", "token_buffer", "summary"]) ?? "buffer";
  return { key: nested.text("memory_key") ?? "conversation_memory", strategy: strategies[type]() };
}

function messagesIn(memory: Json | undefined): ChatMessage[] {
  return (Array.isArray(memory) ? memory : []).flatMap((item): ChatMessage[] => {
    const role = field(item, "role");
    if (role !== "system" && role !== "user" && role !== "assistant") return [];
    return [{ role, content: spell(field(item, "content") ?? "") }];
  });
}

export function llm(vendor?: string): Setup {
  return async ({ template: resolve, host, node, options: atLoad }) => {
    const template = await resolve();
    const modelFor = (settings: Settings, inputs?: JsonObject) =>
      host.models.choose(settings, vendor ?? settings.text("provider") ?? "anthropic", 0.7, inputs);
    modelFor(new Settings(atLoad));
    const { key, strategy } = memoryOf(new Settings(atLoad));
    const summaryKey = `${key}_summary`;

    return {
      safety: "idempotent",
      writes: [key, summaryKey],
      async run({ inputs: all, options, state, run }): Promise<Outcome> {
        const settings = new Settings(options);
        const { [key]: _memory, ...inputs } = all;
        const isTemplate = placeholdersOf(template).some((name) => Object.hasOwn(inputs, name));
        const said = messageFor(isTemplate ? template : "", inputs);
        // Vendors refuse a conversation in which the user has said nothing.
        const [instructions, message] = said ? [isTemplate ? "" : template, said] : ["", fill(template, inputs)];
        if (!message)
          throw badOption("The model has nothing to answer. Give the node a Prompt, or inputs that are not empty.");

        const stored = messagesIn(state[key]);
        const system = stored.filter(({ role }) => role === "system");
        const before = stored.filter(({ role }) => role !== "system");
        const summary = typeof state[summaryKey] === "string" ? state[summaryKey] : undefined;
        const history: History = { messages: before, summary };
        const { explain, ...model } = modelFor(settings, inputs);
        const logger = host.logger.child({ node: node.name });
        if (settings.flag("debug_routing")) logger.info({ ...explain?.(message) }, "Routing");
        const systemPrompt = [...system.map(({ content }) => content), instructions].filter(Boolean).join("\n\n");
        const assistant = new Assistant({ ...model, systemPrompt, contextManagement: strategy, logger });
        const { text, usage, model: chosen } = await assistant.chat(message, { history, signal: run.signal });
        if (settings.flag("log_model_selection")) logger.info({ model: chosen }, "The model that answered");
        if (settings.flag("log_token_usage")) logger.info({ usage }, "Tokens used");

        const kept = history.messages.map(({ role, content }) => ({ role, content }));
        if (kept.length === before.length + 2) return { value: text, appends: { [key]: kept.slice(-2) } };
        const updates: JsonObject = { [key]: [...(system as Json[]), ...kept] };
        if (history.summary !== undefined) updates[summaryKey] = history.summary;
        return { value: text, updates };
      },
    };
  };
}

export const summary: Setup = async ({ template: resolve, host, options: atLoad }) => {
  const usesModel = Boolean(atLoad.llm);
  const template = usesModel ? await resolve() : "";
  return {
    safety: usesModel ? "idempotent" : "pure",
    async run({ inputs, options, run }) {
      const settings = new Settings(options);
      const joined = joinInputs(inputs, settings, typeof options.separator === "string" ? options.separator : "\n\n");
      if (!usesModel || !joined) return { value: joined };
      try {
        const model = host.models.choose(settings, options.llm === true ? "anthropic" : String(options.llm), 0.7);
        const system = fill(template, inputs) || "Summarise what follows, briefly and without losing its facts.";
        return { value: await host.models.ask(model, joined, run.signal, system) };
      } catch (error) {
        run.signal.throwIfAborted();
        return {
          value: `ERROR in summarization: ${run.secrets.redact(messageOf(error))}\n\nOriginal content:\n${joined}`,
        };
      }
    },
  };
};

function joinInputs(inputs: JsonObject, settings: Settings, separator: string): string {
  const given = settings.text("format") ?? "";
  const names = placeholdersOf(given);
  const perInput = names.includes("key") || names.includes("value");
  const isGood =
    names.length > 0 && names.every((name) => name === "key" || name === "value" || Object.hasOwn(inputs, name));
  // A format that names inputs alone describes the whole text, which is not to be repeated for each of them.
  if (isGood && !perInput) return fill(given, inputs);
  const format = settings.flag("include_keys") === false ? "{value}" : isGood ? given : "{key}: {value}";
  return Object.entries(inputs)
    .filter(([, value]) => value !== null)
    .map(([key, value]) => fill(format, { ...inputs, key, value }))
    .join(separator);
}
