import { setImmediate } from "node:timers/promises";
import {
  abortable,
  defaultLogger,
  isRecord,
  type JsonObject,
  type Logger,
  newId,
  ThreadbusError,
  throwIfAborted,
  transientJournal,
  wholeNumber,
} from "@threadbus/core";
import type { ModelRequest, ToolChoice, ToolDefinition } from "./model.ts";
import { type Infer, isStandard, type Schema } from "./schema.ts";
import { McpClient } from "./tools/mcp.ts";
import { LLMTool, type ToolLike } from "./tools/tool.ts";
import { type Formatter, formatters } from "./turn/formatters.ts";
import type { Guardrail } from "./turn/guardrails.ts";
import { type ContextManagement, TokenBudgetContext } from "./turn/history.ts";
import type { AssistantOptions, AssistantTurn, ChatOptions, ChatResult, FormatterChoice } from "./turn/options.ts";
import { MAX_CHECK_MS, outputForm, wordsOf } from "./turn/output.ts";
import { Progress } from "./turn/progress.ts";
import { fillTemplate } from "./turn/template.ts";
import { RunningTurn } from "./turn/turn.ts";

/** Beyond this many unfinished `afterTurn` calls, new ones are dropped. */
const MAX_AFTER_TURNS = 1000;

/** A model with its prompt, tools and guardrails. It keeps no conversation: each turn is given its history. */
export class Assistant {
  readonly #options: AssistantOptions;
  readonly #logger: Logger;
  readonly #maxToolRounds: number;
  readonly #maxOutputRepairs: number;
  readonly #inputFormatter: Formatter;
  readonly #outputFormatter: Formatter | undefined;
  readonly #contextManagement: ContextManagement;
  readonly #guardrails: Record<"input" | "output", Guardrail[]>;
  /** The tools that each MCP server listed last. */
  readonly #servers = new Map<McpClient, LLMTool[]>();
  readonly #afterTurns = new Set<Promise<void>>();
  /** Replaced rather than changed, so that a running turn keeps the tools that it began with. */
  #tools: ReadonlyMap<string, LLMTool> = new Map();
  #started: Promise<void> | undefined;

  constructor(options: AssistantOptions) {
    if (typeof options.provider?.stream !== "function") {
      throw new ThreadbusError("invalid_input", "There is no provider. Give one, such as new LLMProvider({ model }).");
    }
    this.#options = { ...options };
    const logger = options.logger ?? defaultLogger();
    this.#logger = logger;
    this.#maxToolRounds = wholeNumber("maxToolRounds", options.maxToolRounds ?? 10, 1);
    this.#maxOutputRepairs = wholeNumber("maxOutputRepairs", options.maxOutputRepairs ?? 1, 0);
    this.#inputFormatter = formatterFor(options.formatters?.input ?? "paragraph");
    this.#outputFormatter = options.formatters?.output && formatterFor(options.formatters.output);
    this.#contextManagement = options.contextManagement ?? new TokenBudgetContext();
    this.#guardrails = { input: [...(options.inputGuardrails ?? [])], output: [...(options.outputGuardrails ?? [])] };
    for (const tool of options.tools ?? []) this.addTool(tool);
    for (const tool of options.extensions?.flatMap((extension) => extension.tools ?? []) ?? []) this.addTool(tool);
    for (const server of options.mcpServers ?? []) {
      this.#servers.set(server instanceof McpClient ? server : new McpClient({ logger, ...server }), []);
    }
  }

  /** Offers a tool from the next turn on. */
  addTool(tool: ToolLike): void {
    const added = tool instanceof LLMTool ? tool : new LLMTool(tool);
    this.#checkApprover(added);
    this.#tools = withTools(this.#tools, [added]);
  }

  /** All tools; those of MCP servers once started. */
  getTools(): LLMTool[] {
    return [...this.#tools.values(), ...[...this.#servers.values()].flat()];
  }

  addInputGuardrail(guardrail: Guardrail): void {
    this.#guardrails.input.push(guardrail);
  }

  addOutputGuardrail(guardrail: Guardrail): void {
    this.#guardrails.output.push(guardrail);
  }

  /** Connects to the MCP servers and checks the schemas. The first turn does this if you have not. */
  start({ signal }: { signal?: AbortSignal } = {}): Promise<void> {
    if (!this.#started) {
      const started: Promise<void> = this.#connect().catch(async (error: unknown) => {
        // After a stop, the connections belong to the next start.
        if (this.#started === started) {
          this.#started = undefined;
          await this.#disconnect();
        }
        throw error;
      });
      this.#started = started;
    }
    return abortable(this.#started, signal);
  }

  /** Waits for the extensions' work, then closes them and the MCP connections. The assistant can start again. */
  async stop({ signal }: { signal?: AbortSignal } = {}): Promise<void> {
    try {
      while (this.#afterTurns.size > 0) await abortable(Promise.all(this.#afterTurns), signal);
    } finally {
      this.#started = undefined;
      const closing = this.#options.extensions?.map(async (extension) => extension.close?.()) ?? [];
      for (const result of await Promise.allSettled([...closing, this.#disconnect()])) {
        if (result.status === "rejected") this.#logger.warn({ err: result.reason }, "Could not close cleanly");
      }
    }
  }

  /** Runs one turn. The input is a text, or fields for the prompt template and the input formatter. */
  async chat<const S extends Schema = never>(
    input: string | JsonObject,
    options: ChatOptions & { outputSchema?: S } = {},
  ): Promise<ChatResult<[S] extends [never] ? unknown : Infer<S>>> {
    try {
      const turn = await this.#open(input, options);
      const reply = await abortable(Promise.resolve(this.respond(turn)), options.signal);
      if (typeof reply !== "string") throw new ThreadbusError("invalid_output", "`respond` must return a string.");
      const result = await turn.close(reply);
      this.#afterTurn(turn, result.text);
      return result as ChatResult<never>;
    } catch (error) {
      throwIfAborted(options.signal);
      throw error;
    }
  }

  /**
   * The first request that `chat` would make, without making it. Input guardrails and the extensions' `context` run;
   * `respond` does not.
   */
  async observe(
    input: string | JsonObject,
    options: ChatOptions = {},
  ): Promise<Omit<ModelRequest, "signal" | "logger"> & { tools: ToolDefinition[] }> {
    const turn = await this.#open(input, { ...options, journal: undefined }, true);
    const { signal: _signal, logger: _logger, tools = [], ...request } = turn.firstRequest();
    return { ...request, tools };
  }

  /** Writes the reply. Override it for a kind of agent of your own; guardrails, history and the journal stay. */
  protected respond(turn: AssistantTurn): string | Promise<string> {
    return this.#options.respond ? this.#options.respond(turn) : turn.answer();
  }

  async #open(input: string | JsonObject, chat: ChatOptions, dry = false): Promise<RunningTurn> {
    const { signal, history = { messages: [] }, logger = this.#logger } = chat;
    throwIfAborted(signal);
    if (typeof input !== "string" && !isRecord(input)) {
      throw new ThreadbusError("invalid_input", "The input must be a string, or an object of named fields.");
    }
    if (!Array.isArray(history.messages)) {
      throw new ThreadbusError("invalid_input", "The history has no list of messages. Start it as { messages: [] }.");
    }
    await this.start({ signal });
    const own = this.#options;
    const tools = this.#servers.size > 0 ? await this.#currentTools(signal, logger) : this.#tools;
    // A turn's own JSON Schema may have come from whoever sent the input.
    const schemaWords = chat.outputSchema && !isStandard(chat.outputSchema) ? wordsOf(chat.outputSchema) : undefined;
    const form = outputForm(chat.outputSchema ?? own.outputSchema, this.#outputFormatter);
    if (form) await form.prepare(MAX_CHECK_MS);
    const variables = (own.variables ?? chat.variables) && { ...own.variables, ...chat.variables };
    const outputGuardrails = this.#guardrails.output.filter(isEnabled);
    const turn = new RunningTurn({
      provider: chat.provider ?? own.provider,
      systemPrompt: variables && own.systemPrompt ? fillTemplate(own.systemPrompt, variables) : own.systemPrompt,
      promptTemplate: own.promptTemplate,
      variables,
      inputFormatter: this.#inputFormatter,
      tools,
      toolChoice: checkedChoice(chat.toolChoice ?? own.toolChoice, tools),
      parallelToolCalls: own.parallelToolCalls,
      maxToolRounds: this.#maxToolRounds,
      throwToolErrors: own.toolErrors === "throw",
      approve: own.approve,
      form,
      maxOutputRepairs: this.#maxOutputRepairs,
      temperature: chat.temperature ?? own.temperature,
      maxTokens: chat.maxTokens ?? own.maxTokens,
      inputGuardrails: this.#guardrails.input.filter(isEnabled),
      outputGuardrails,
      onGuardrailTrigger: dry ? undefined : own.onGuardrailTrigger,
      contextManagement: this.#contextManagement,
      extensions: own.extensions ?? [],
      history,
      journal: chat.journal ?? transientJournal(newId()),
      progress: new Progress(chat.onEvent, outputGuardrails.length > 0, logger),
      signal,
      logger,
      user: chat.user,
      conversation: chat.conversation,
    });
    await turn.open(input, schemaWords);
    return turn;
  }

  #checkApprover({ name, needsApproval }: LLMTool): void {
    if (!needsApproval || this.#options.approve) return;
    const remedy = "Give the agent `approvers`, or an `approve` function.";
    throw new ThreadbusError(
      "invalid_input",
      `The tool "${name}" needs approval, and there is nobody to ask. ${remedy}`,
    );
  }

  async #connect(): Promise<void> {
    await Promise.all([
      outputForm(this.#options.outputSchema, this.#outputFormatter)?.prepare(),
      ...Array.from(this.#tools.values(), (tool) => tool.prepare()),
      ...Array.from(this.#servers.keys(), async (server) => this.#servers.set(server, await server.listTools())),
    ]);
    for (const tool of withTools(new Map(), this.getTools()).values()) this.#checkApprover(tool);
  }

  async #disconnect(): Promise<void> {
    await Promise.all(Array.from(this.#servers.keys(), (server) => server.close()));
  }

  /** A server that is down keeps its tools: the turn may not need them, and a call tells the model what is wrong. */
  async #currentTools(signal: AbortSignal | undefined, logger: Logger): Promise<ReadonlyMap<string, LLMTool>> {
    const refresh = async (server: McpClient): Promise<void> => {
      try {
        this.#servers.set(server, await server.listTools({ signal }));
      } catch (err) {
        throwIfAborted(signal);
        logger.warn({ err, server: server.name }, "An MCP server did not list its tools");
      }
    };
    await Promise.all(Array.from(this.#servers.keys(), refresh));
    return withTools(new Map(), this.getTools());
  }

  #afterTurn({ input, user, conversation, logger }: AssistantTurn, output: string): void {
    for (const extension of this.#options.extensions ?? []) {
      if (!extension.afterTurn) continue;
      if (this.#afterTurns.size >= MAX_AFTER_TURNS) {
        logger.warn({ unfinished: MAX_AFTER_TURNS }, "Skipping afterTurn, because too many are unfinished");
        return;
      }
      const work = setImmediate()
        .then(() => extension.afterTurn?.({ input, output, user, conversation, logger }))
        .catch((err: unknown) => logger.warn({ err }, "afterTurn failed"))
        .finally(() => this.#afterTurns.delete(work));
      this.#afterTurns.add(work);
    }
  }
}

function isEnabled(guardrail: Guardrail): boolean {
  return guardrail.enabled !== false;
}

function withTools(tools: ReadonlyMap<string, LLMTool>, added: LLMTool[]): ReadonlyMap<string, LLMTool> {
  const all = new Map(tools);
  for (const tool of added) {
    if ((all.get(tool.name) ?? tool) !== tool) {
      throw new ThreadbusError("invalid_input", `Two tools are named "${tool.name}". Give each a name of its own.`);
    }
    all.set(tool.name, tool);
  }
  return all;
}

function checkedChoice(choice: ToolChoice | undefined, tools: ReadonlyMap<string, LLMTool>): ToolChoice | undefined {
  if (choice === undefined || choice === "auto" || choice === "none") return choice;
  if (choice === "required" ? tools.size > 0 : tools.has(choice.name)) return choice;
  const remedy = `Use "auto", "none", "required" or { name }; the tools are: ${[...tools.keys()].join(", ") || "none"}.`;
  throw new ThreadbusError("invalid_input", `The toolChoice ${JSON.stringify(choice)} cannot be met. ${remedy}`);
}

function formatterFor(choice: FormatterChoice): Formatter {
  if (typeof choice !== "string") return choice;
  if (Object.hasOwn(formatters, choice)) return formatters[choice];
  const names = Object.keys(formatters).join(", ");
  throw new ThreadbusError("invalid_input", `There is no formatter "${choice}". Use one of ${names}, or your own.`);
}
