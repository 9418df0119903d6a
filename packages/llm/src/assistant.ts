import { setImmediate } from "node:timers/promises";
import {
  abortable,
  checkOptions,
  defaultLogger,
  isRecord,
  type JsonObject,
  type Logger,
  newId,
  shown,
  ThreadbusError,
  throwIfAborted,
  transientJournal,
  wholeNumber,
} from "@threadbus/core";
import type { ModelRequest, ToolChoice, ToolDefinition } from "./model.ts";
import { type Infer, isStandard, type Schema } from "./schema.ts";
import { McpClient } from "./tools/mcp.ts";
import type { LLMTool, ToolLike } from "./tools/tool.ts";
import { Toolbox, type Tools } from "./tools/toolbox.ts";
import { ForeignSchema } from "./turn/foreign-schema.ts";
import { type Formatter, formatters } from "./turn/formatters.ts";
import { checkedGuardrail, type Guardrail } from "./turn/guardrails.ts";
import { type ContextManagement, TokenBudgetContext } from "./turn/history.ts";
import type { AssistantOptions, AssistantTurn, ChatOptions, ChatResult, FormatterChoice } from "./turn/options.ts";
import { type OutputForm, outputForm } from "./turn/output.ts";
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
  readonly #guardrails: Record<"input" | "output", Guardrail[]>;
  readonly #form: OutputForm | undefined;
  readonly #toolbox: Toolbox;
  readonly #afterTurns = new Set<Promise<void>>();
  #contextManagement: ContextManagement;
  /** True once the start has succeeded. */
  #started: Promise<void> | boolean = false;

  constructor(options: AssistantOptions) {
    checkOptions(new.target.name, options);
    if (typeof options.provider?.stream !== "function") {
      throw new ThreadbusError("invalid_input", "There is no provider. Give one, such as new LLMProvider({ model }).");
    }
    if (![undefined, "report", "throw"].includes(options.toolErrors)) {
      throw new ThreadbusError(
        "invalid_input",
        `toolErrors cannot be "${options.toolErrors}". Use "report" or "throw".`,
      );
    }
    this.#options = { ...options };
    const logger = options.logger ?? defaultLogger();
    this.#logger = logger;
    this.#maxToolRounds = wholeNumber("maxToolRounds", options.maxToolRounds ?? 10, 1);
    this.#maxOutputRepairs = wholeNumber("maxOutputRepairs", options.maxOutputRepairs ?? 1, 0);
    this.#inputFormatter = formatterFor(options.formatters?.input ?? "paragraph");
    this.#outputFormatter = options.formatters?.output && formatterFor(options.formatters.output);
    this.#contextManagement = checkedStrategy(options.contextManagement ?? new TokenBudgetContext());
    this.#guardrails = {
      input: Array.from(options.inputGuardrails ?? [], checkedGuardrail),
      output: Array.from(options.outputGuardrails ?? [], checkedGuardrail),
    };
    this.#form = outputForm(options.outputSchema, this.#outputFormatter);
    const servers = options.mcpServers?.map((server) =>
      server instanceof McpClient ? server : new McpClient({ logger, ...server }),
    );
    this.#toolbox = new Toolbox(servers ?? [], Boolean(options.approve));
    this.#toolbox.add([options, ...(options.extensions ?? [])].flatMap(({ tools }) => tools ?? []));
  }

  /** Offers a tool from the next turn on. */
  addTool(tool: ToolLike): void {
    this.#toolbox.add([tool]);
  }

  /** All tools; those of MCP servers once started. */
  getTools(): LLMTool[] {
    return this.#toolbox.list();
  }

  /** Checks input from the next turn on, after the other guardrails. */
  addInputGuardrail(guardrail: Guardrail): void {
    this.#guardrails.input.push(checkedGuardrail(guardrail));
  }

  /** Checks replies from the next turn on, after the other guardrails. */
  addOutputGuardrail(guardrail: Guardrail): void {
    this.#guardrails.output.push(checkedGuardrail(guardrail));
  }

  /** Bounds history with this strategy from the next turn on. */
  updateContextManagement(strategy: ContextManagement): void {
    this.#contextManagement = checkedStrategy(strategy);
  }

  /** Connects to the MCP servers and checks the schemas. The first turn does this if you have not. */
  start({ signal }: { signal?: AbortSignal } = {}): Promise<void> {
    if (this.#started === true) return abortable(Promise.resolve(), signal);
    if (!this.#started) {
      // After a stop, the state and the connections belong to the next start.
      const starting: Promise<void> = Promise.all([this.#form?.prepare(), this.#toolbox.open()]).then(
        () => {
          if (this.#started === starting) this.#started = true;
        },
        async (error: unknown) => {
          if (this.#started !== starting) throw error;
          this.#started = false;
          await this.#toolbox.close();
          throw error;
        },
      );
      this.#started = starting;
    }
    return abortable(this.#started, signal);
  }

  /** Waits for the extensions' work, then closes them and the MCP connections. The assistant can start again. */
  async stop({ signal }: { signal?: AbortSignal } = {}): Promise<void> {
    try {
      while (this.#afterTurns.size > 0) await abortable(Promise.all(this.#afterTurns), signal);
    } finally {
      this.#started = false;
      const closing = this.#options.extensions?.map(async (extension) => extension.close?.()) ?? [];
      for (const result of await Promise.allSettled([...closing, this.#toolbox.close()])) {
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
    if (this.#started !== true) await this.start({ signal });
    const own = this.#options;
    const tools = await this.#toolbox.forTurn(signal, logger);
    const schema = chat.outputSchema;
    const foreign = !isStandard(schema) && isRecord(schema) ? new ForeignSchema(schema, signal) : undefined;
    const form = schema ? outputForm(foreign ?? schema, this.#outputFormatter) : this.#form;
    if (foreign) await abortable(foreign.prepare(), signal);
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
    await turn.open(input, foreign?.words);
    return turn;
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

function checkedStrategy(strategy: ContextManagement): ContextManagement {
  if (typeof strategy?.select === "function") return strategy;
  const message = `contextManagement is ${shown(strategy)}. Give a strategy, such as new WindowSizeContext().`;
  throw new ThreadbusError("invalid_input", message);
}

function checkedChoice(choice: ToolChoice | undefined, tools: Tools): ToolChoice | undefined {
  if (choice === undefined || choice === "auto" || choice === "none") return choice;
  if (choice === "required" ? tools.size > 0 : tools.has(choice.name)) return choice;
  const remedy = `Use "auto", "none", "required" or { name }; the tools are: ${[...tools.keys()].join(", ") || "none"}.`;
  throw new ThreadbusError(
    "invalid_input",
    `The toolChoice ${shown(typeof choice === "object" ? choice?.name : choice)} cannot be met. ${remedy}`,
  );
}

function formatterFor(choice: FormatterChoice): Formatter {
  if (typeof choice !== "string") return choice;
  if (Object.hasOwn(formatters, choice)) return formatters[choice];
  const names = Object.keys(formatters).join(", ");
  throw new ThreadbusError("invalid_input", `There is no formatter "${choice}". Use one of ${names}, or your own.`);
}
