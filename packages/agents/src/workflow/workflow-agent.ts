import { Agent, type AgentOptions, type Message, type Reply, RequestBehaviour, type Turn } from "@threadbus/bus";
import {
  codeOf,
  deriveId,
  isRecord,
  type JsonObject,
  list,
  parseJson,
  positive,
  ThreadbusError,
} from "@threadbus/core";
import {
  type Checkpoint,
  misfitOf,
  Workflow,
  type WorkflowAnswer,
  type WorkflowOptions,
  type WorkflowResult,
  type WorkflowSource,
} from "@threadbus/workflow";
import { type Decision, type DecisionFilter, listDecisions } from "../people/decisions.ts";
import { readWorkflowAnswer, textOf, workflowQuestionText } from "./questions.ts";
import { busServices, type PeopleOptions } from "./services.ts";

const PAUSED_TTL_MS = 30 * 24 * 3_600_000;
/** They may hold the text of any exception. */
const PRIVATE_FIELDS = ["error", "errors"];

/** Those of an agent and of a workflow, and how requests become runs. */
export interface WorkflowAgentOptions extends AgentOptions, Omit<WorkflowOptions, "logger">, PeopleOptions {
  /** Loaded when the agent starts, with these options, unless it is loaded already. */
  workflow: Workflow | WorkflowSource;
  /** The state key for a request's text, besides `input`. Default: the first that the first node reads. */
  input?: string;
  /**
   * The state keys that a request's data may set; others are ignored. Default: those that the first node reads, and
   * those that some node reads and none writes.
   */
  inputs?: string[];
  /** The state key that is the reply's text. Default: the last result that a node gave. */
  output?: string;
  /** The state keys that the reply's `data.outputs` has. Default: all but `error` and `errors`. */
  outputs?: string[];
  /** A paused run is forgotten after this long. Default 30 days. */
  pausedTtlMs?: number;
}

/** Offers a workflow at a JID. Each request is a run, recorded node by node; a paused one goes on with its conversation. */
export class WorkflowAgent extends Agent {
  readonly #options: WorkflowAgentOptions;
  readonly #pausedTtlMs: number;
  #workflow: Workflow | undefined;
  #inputs = new Set<string>();

  constructor(options: WorkflowAgentOptions) {
    super(options);
    this.#options = options;
    this.#pausedTtlMs = positive("pausedTtlMs", options.pausedTtlMs ?? PAUSED_TTL_MS);
    if (options.questionTimeoutMs !== undefined) positive("questionTimeoutMs", options.questionTimeoutMs);
    for (const name of ["inputs", "outputs", "experts"] as const) list(name, options[name] ?? []);
    this.addBehaviour(
      new RequestBehaviour({
        idempotent: true,
        onStart: () => this.#load(),
        handle: (message, turn) => this.#handle(message, turn),
      }),
    );
  }

  /** What people have decided for this agent, oldest first. */
  listDecisions(filter?: DecisionFilter): Promise<Decision[]> {
    return listDecisions(this, filter);
  }

  async #load(): Promise<void> {
    const { workflow: given, experts = [], inputs } = this.#options;
    const { logger } = this.settings;
    const workflow = given instanceof Workflow ? given : await Workflow.load(given, { ...this.#options, logger });
    workflow.assertServed({ agents: {}, people: {}, events: {} } as ReturnType<typeof busServices>);
    for (const { message, line, code } of workflow.warnings)
      logger.warn({ workflow: workflow.name, line, code }, message);
    for (const expert of experts) this.presence.watch(typeof expert === "string" ? expert : expert.jid);
    this.#workflow = workflow;
    this.#inputs = inputs ? new Set(inputs) : workflow.expectedKeys();
  }

  async #handle(message: Message, turn: Turn): Promise<Reply> {
    const workflow = this.#workflow as Workflow;
    const key = `workflow/${deriveId(message.conversation)}`;
    const kept = await this.get<Checkpoint & { endedBy?: string }>(key);
    const paused = (kept?.endedBy ?? turn.idempotencyKey) === turn.idempotencyKey ? kept : undefined;
    // An error reply commits nothing with it, so the run is closed first, to all but this turn if it is resumed.
    const close = async (): Promise<void> =>
      paused &&
      this.set(key, { ...paused, endedBy: turn.idempotencyKey }, { ttlMs: turn.deadline - Date.now() + 60_000 });
    const options = {
      id: turn.idempotencyKey,
      journal: turn,
      signal: turn.signal,
      services: { ...busServices({ agent: this, turn, message }, this.#options), ...workflow.services },
      onNode: ({ graph, node }: { graph: string; node: string }) => turn.progress({ graph, node }),
    };
    let result: WorkflowResult;
    if (!paused) result = await workflow.run(this.#stateOf(message, workflow), options);
    else {
      const answer = answerIn(message, paused);
      if (!answer) return waitingReply(paused, {}, "That answer was not clear, so here is the question again.\n\n");
      result = await workflow.resume(paused, answer, options).catch(async (error: unknown) => {
        // What this turn did is not in the checkpoint, so going on from there would repeat it.
        if (codeOf(error) !== "stopped") await close();
        throw error;
      });
    }
    const { checkpoint, status, success, error, steps } = result;
    const outputs = this.#shown(result.outputs);
    if (error && (status === "failed" || steps.at(-1)?.error !== undefined)) {
      await close();
      // Only a ThreadbusError promises to hold no secret. The codes of other agents would claim that this run never began.
      if (!error.code) throw new Error(error.message);
      throw new ThreadbusError(
        error.code === "outcome_unknown" || error.code === "loop" ? error.code : "handler_failed",
        error.message,
      );
    }
    if (checkpoint || paused) turn.set(key, checkpoint, { ttlMs: this.#pausedTtlMs });
    if (checkpoint) return waitingReply(checkpoint, outputs);
    const { output } = this.#options;
    const text = output === undefined ? (result.output ?? outputs) : result.outputs[output];
    return { body: textOf(text), data: { status, success, outputs } };
  }

  /** The request's data, or its text if that is a JSON object; and the text under `input`. */
  #stateOf({ body, data }: Message, workflow: Workflow): JsonObject {
    const parsed = parseJson(body);
    const offered = Object.entries(isRecord(data) ? data : isRecord(parsed) ? parsed : {});
    const given = Object.fromEntries(offered.filter(([key]) => this.#inputs.has(key)));
    const ignored = offered.flatMap(([key]) => (this.#inputs.has(key) ? [] : key.slice(0, 100))).slice(0, 10);
    if (ignored.length > 0) {
      const fields = { workflow: workflow.name, ignored };
      this.settings.logger.warn(fields, "A request gave state keys that it may not set. To allow them, list `inputs`.");
    }
    const key = this.#options.input ?? workflow.firstKey ?? "input";
    return { input: body, ...(!isRecord(parsed) && { [key]: body }), ...given };
  }

  #shown(state: JsonObject): JsonObject {
    const { outputs } = this.#options;
    return outputs
      ? Object.fromEntries(Object.entries(state).filter(([key]) => outputs.includes(key)))
      : withoutErrors(state);
  }
}

/** A `graph` node may write its child's state, with the child's errors. */
function withoutErrors(state: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(state)
      .filter(([key]) => !PRIVATE_FIELDS.includes(key))
      .map(([key, value]) => [key, isRecord(value) && "last_action_success" in value ? withoutErrors(value) : value]),
  );
}

/** A program gives `{ action, data }`, or other data as it is; a person types. */
function answerIn({ body, data }: Message, { waiting: [question] }: Checkpoint): WorkflowAnswer | undefined {
  if (!question) return undefined;
  if (isRecord(data) && typeof data.action === "string") {
    const answer = { action: data.action, data: data.data };
    return misfitOf(question, answer) ? undefined : answer;
  }
  return question.type === "suspend" && data !== undefined ? { data } : readWorkflowAnswer(question, body);
}

function waitingReply({ waiting }: Checkpoint, outputs: JsonObject, lead = ""): Reply {
  const body = lead + waiting.slice(0, 1).map(workflowQuestionText).join("");
  const questions = waiting.map(({ node, type, prompt, options }) => ({ node, type, prompt, options }));
  return { body, data: { status: "paused", success: false, outputs, waiting: questions } };
}
