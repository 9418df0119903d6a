// One turn from end to end: guardrails, context, the reply, guardrails, history.
import {
  abortable,
  deriveId,
  type JsonObject,
  type StepOptions,
  ThreadbusError,
  throwIfAborted,
} from "@threadbus/core";
import { complete, type ModelResponse } from "../complete.ts";
import type { AssistantMessage, ChatMessage, ModelRequest, Provider, Source } from "../model.ts";
import { asText, oneLine } from "../text.ts";
import type { Formatter } from "./formatters.ts";
import { type Guardrail, type GuardrailResult, verdictOf } from "./guardrails.ts";
import type { ContextManagement, History } from "./history.ts";
import { addUsage, IDEMPOTENT, type Plan, requestFor, runLoop, type Transcript } from "./loop.ts";
import type { AssistantOptions, AssistantTurn, ChatResult, Extension } from "./options.ts";
import { systemMessages, userPrompt } from "./prompt.ts";

export interface TurnPlan extends Plan {
  systemPrompt: string | undefined;
  promptTemplate: string | undefined;
  variables: JsonObject | undefined;
  inputFormatter: Formatter;
  inputGuardrails: Guardrail[];
  outputGuardrails: Guardrail[];
  onGuardrailTrigger: AssistantOptions["onGuardrailTrigger"];
  contextManagement: ContextManagement;
  extensions: Extension[];
  history: History;
}

export class RunningTurn implements AssistantTurn {
  input = "";
  readonly user: string | undefined;
  readonly conversation: string | undefined;
  readonly logger: AssistantTurn["logger"];
  readonly #plan: TurnPlan;
  readonly #transcript: Transcript;
  readonly #contexts: string[] = [];
  #last: { response: ModelResponse; output?: unknown } | undefined;
  #answers = 0;
  #neverAborted: AbortSignal | undefined;
  /** How often each side question has been asked. */
  readonly #asked = new Map<string, number>();

  constructor(plan: TurnPlan) {
    this.#plan = plan;
    this.user = plan.user;
    this.conversation = plan.conversation;
    this.logger = plan.logger;
    const past = plan.contextManagement.select(plan.history.messages);
    this.#transcript = {
      past,
      current: [],
      overflowed: false,
      sources: [],
      usage: { inputTokens: 0, outputTokens: 0 },
    };
  }

  get signal(): AbortSignal {
    if (this.#plan.signal) return this.#plan.signal;
    this.#neverAborted ??= new AbortController().signal;
    return this.#neverAborted;
  }

  get history(): readonly ChatMessage[] {
    return this.#transcript.past;
  }

  step<T>(name: string, work: (idempotencyKey: string) => T | Promise<T>, options?: StepOptions): Promise<T> {
    return this.#plan.journal.step(`own/${name}`, work, options);
  }

  addSources(sources: Source[]): void {
    this.#transcript.sources.push(...sources);
  }

  async ask(prompt: string | ChatMessage[], { provider }: { provider?: Provider } = {}): Promise<string> {
    // Named by its words: questions that are asked side by side come in another order when the turn is resumed.
    const question = deriveId(JSON.stringify(prompt));
    const repeats = this.#asked.get(question) ?? 0;
    this.#asked.set(question, repeats + 1);
    const work = () => this.#complete(prompt, provider);
    return this.#count(await this.#plan.journal.step(`ask/${question}/${repeats}`, work, IDEMPOTENT));
  }

  async answer({ context }: { context?: string } = {}): Promise<string> {
    const prefix = this.#answers++ === 0 ? "" : `answer${this.#answers}/`;
    this.#last = await runLoop(this.#plan, this.#system(context), this.#transcript, prefix);
    return this.#last.response.message.content;
  }

  /** All that comes before the first model call. `schemaWords` reach the prompt too, and cannot be rewritten. */
  async open(given: string | JsonObject, schemaWords: string | undefined): Promise<void> {
    const { inputGuardrails, promptTemplate, variables, inputFormatter, extensions } = this.#plan;
    const input = inputGuardrails.length > 0 ? await this.#guardInput(given) : given;
    if (schemaWords && (await this.#guard(inputGuardrails, "input", "schema", schemaWords)) !== schemaWords) {
      throw new ThreadbusError("blocked", "A guardrail objects to words in the outputSchema. Try other words.");
    }
    this.input = typeof input === "string" ? input : inputFormatter.format(input);
    const content = userPrompt(input, promptTemplate, variables, inputFormatter);
    if (!content.trim()) throw new ThreadbusError("invalid_input", "The message is empty. Write something in it.");
    this.#transcript.current.push({ role: "user", content });
    if (extensions.length === 0) return;
    for (const context of await Promise.all(extensions.map((extension, index) => this.#context(extension, index)))) {
      if (context?.text) this.#contexts.push(context.text);
      if (context?.sources) this.addSources(context.sources);
    }
  }

  firstRequest(): ModelRequest {
    return requestFor(this.#plan, this.#system(), this.#transcript, 0);
  }

  /** All that comes after the reply is written. The history changes last, when nothing can fail any more. */
  async close(reply: string): Promise<ChatResult> {
    const { outputGuardrails, contextManagement, history, progress, signal } = this.#plan;
    const text = outputGuardrails.length > 0 ? await this.#guard(outputGuardrails, "output", "output", reply) : reply;
    // A reply that was changed goes without the model's reasoning and signatures, which belong to the old text.
    const own = this.#last?.response.message.content === text ? this.#last : undefined;
    const output = own ? own.output : await abortable(this.#read(text), signal);
    const message: AssistantMessage = own?.response.message ?? { role: "assistant", content: text };
    const { past, current, overflowed, sources, usage } = this.#transcript;
    const messages = [...current, message];
    throwIfAborted(signal);
    progress.settle(text);

    const all = (overflowed ? past : history.messages).concat(messages);
    let summaries = 0;
    const next = contextManagement.compact
      ? await contextManagement.compact({ ...history, messages: all }, (prompt) => this.#summarise(prompt, summaries++))
      : { ...history, messages: contextManagement.select(all) };
    throwIfAborted(signal);
    history.messages = next.messages;
    if (next.summary !== undefined) history.summary = next.summary;
    else if (history.summary !== undefined) delete history.summary;
    const { truncated = false, model } = this.#last?.response ?? {};
    return { text, output, sources: distinct(sources), usage, messages, truncated, model };
  }

  #system(context?: string): ChatMessage[] {
    const { systemPrompt, form, history } = this.#plan;
    const contexts = context ? [...this.#contexts, context] : this.#contexts;
    return systemMessages({ systemPrompt, outputInstructions: form?.instructions, summary: history.summary, contexts });
  }

  #complete(prompt: string | ChatMessage[], provider = this.#plan.provider): Promise<ModelResponse> {
    const messages: ChatMessage[] = typeof prompt === "string" ? [{ role: "user", content: prompt }] : prompt;
    return complete(provider, { messages, tools: [], signal: this.#plan.signal, logger: this.logger });
  }

  #count({ message, usage }: ModelResponse): string {
    addUsage(this.#transcript.usage, usage);
    return message.content;
  }

  /** A step that the turn can do without. That it failed is recorded too, so a resumed turn has the same prompt. */
  #optional<T>(name: string, failure: string, work: () => Promise<T | undefined>): Promise<T | null> {
    const { journal, signal } = this.#plan;
    const attempt = async (): Promise<T | null> => {
      try {
        return (await abortable(work(), signal)) ?? null;
      } catch (err) {
        throwIfAborted(signal);
        this.logger.warn({ err }, failure);
        return null;
      }
    };
    return journal.step(name, attempt, IDEMPOTENT);
  }

  async #summarise(prompt: string, index: number): Promise<string | undefined> {
    const response = await this.#optional(`summary/${index}`, "The summary failed", () => this.#complete(prompt));
    return response ? this.#count(response) : undefined;
  }

  #context(extension: Extension, index: number): Promise<{ text: string; sources?: Source[] } | null> | null {
    if (!extension.context) return null;
    const { input, user, conversation, signal, logger } = this;
    const work = async () => extension.context?.({ input, user, conversation, signal, logger });
    return this.#optional(`context/${index}`, "A source of context failed", work);
  }

  /** Each field is checked alone, so that the guardrails see the user's words and not the template's. */
  async #guardInput(input: string | JsonObject): Promise<string | JsonObject> {
    const guardrails = this.#plan.inputGuardrails;
    if (typeof input === "string") return this.#guard(guardrails, "input", "input", input);
    const fields: [string, JsonObject[string]][] = [];
    for (const [name, value] of Object.entries(input)) {
      const text = asText(value);
      const checked = await this.#guard(guardrails, "input", `input/${name}`, text);
      fields.push([name, checked === text ? value : checked]);
    }
    return Object.fromEntries(fields);
  }

  async #guard(guardrails: Guardrail[], stage: "input" | "output", name: string, original: string): Promise<string> {
    let text = original;
    for (const [index, guardrail] of guardrails.entries()) {
      const work = () => this.#judge(guardrail, stage, text);
      const result = await this.#plan.journal.step(`guardrail/${name}/${index}`, work, IDEMPOTENT);
      if (result.action === "modify") text = result.content;
      if (result.action === "block") {
        const what = stage === "input" ? "message" : "reply";
        throw new ThreadbusError("blocked", result.message ?? `A guardrail blocked the ${what}. Try other words.`);
      }
    }
    return text;
  }

  async #judge(guardrail: Guardrail, stage: "input" | "output", text: string): Promise<GuardrailResult> {
    const { user, conversation, signal, logger } = this;
    const { onGuardrailTrigger } = this.#plan;
    const result = await abortable(verdictOf(guardrail, text, { stage, user, conversation, signal, logger }), signal);
    if (result.action === "pass") return result;
    const fields = { guardrail: guardrail.name, stage, action: result.action, reason: result.reason };
    logger[result.action === "warn" ? "warn" : "info"](fields, "A guardrail was triggered");
    const trigger = async () =>
      onGuardrailTrigger?.({ ...result, guardrail: guardrail.name, stage, user, conversation });
    trigger().catch((err: unknown) => logger.error({ err }, "onGuardrailTrigger threw"));
    return result;
  }

  async #read(text: string): Promise<unknown> {
    const read = await this.#plan.form?.read(text);
    if (read?.problem === undefined) return read?.value;
    const message = `A guardrail or \`respond\` left the reply in the wrong form (${oneLine(read.problem)}). Keep its form.`;
    throw new ThreadbusError("invalid_output", message);
  }
}

/** Two searches often find the same passage, with different scores. */
function distinct(sources: Source[]): Source[] {
  if (sources.length < 2) return sources;
  const seen = new Set<string>();
  return sources.filter(({ id, uri, title, content, metadata }) => {
    const key = JSON.stringify([id, uri, title, content, metadata]);
    return !seen.has(key) && seen.add(key);
  });
}
