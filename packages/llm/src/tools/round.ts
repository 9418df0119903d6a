// Runs the tool calls of one model reply, each as a step of the journal.
import {
  abortError,
  after,
  codeOf,
  type Journal,
  type Logger,
  messageOf,
  ThreadbusError,
  throwIfAborted,
} from "@threadbus/core";
import type { Source, ToolCall } from "../model.ts";
import { asText, clip, oneLine } from "../text.ts";
import { type Approver, seekApproval } from "./approval.ts";
import type { ToolContext } from "./tool.ts";
import type { Tools } from "./toolbox.ts";

export type ToolOutcome = { content: string; isError?: true; sources?: Source[] };

export interface Round {
  /** Starts the names of its steps. */
  name: string;
  tools: Tools;
  parallel: boolean;
  throwErrors: boolean;
  /** The requester hears nothing that the model wrote, since no output guardrail has seen it. */
  withholds: boolean;
  approve: Approver | undefined;
  journal: Journal;
  signal: AbortSignal | undefined;
  logger: Logger;
  user: string | undefined;
  conversation: string | undefined;
  onCall(call: ToolCall): void;
  onResult(call: ToolCall, outcome: ToolOutcome): void;
}

/** Ends one step early. Signals are slow to make, and Node makes this one only if the tool reads it. */
class Controller extends AbortController {
  error: ThreadbusError | undefined;
  #reject: ((error: ThreadbusError) => void) | undefined;

  override abort(reason: unknown): void {
    super.abort(reason);
    this.error ??= abortError(this.signal);
    this.#reject?.(this.error);
  }

  /** Settles as `work` does, unless the step is aborted first. */
  race<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      if (this.error) reject(this.error);
      work.then(resolve, reject);
    });
  }
}

type Work<T> = (key: string, controller: Controller) => Promise<T>;

const MAX_CALLS = 64;
const UNKNOWN = "It may or may not have taken effect. Do not repeat it without checking.";

/** The outcomes are in the order of the calls. */
export async function runRound(calls: ToolCall[], round: Round): Promise<ToolOutcome[]> {
  const running = new Set<Controller>();
  let ended: { reason: unknown } | undefined;
  const end = (reason: unknown): void => {
    ended = { reason };
    for (const controller of running) controller.abort(reason);
  };
  const onAbort = (): void => end(round.signal?.reason);

  /** One step of the journal, with a controller that the end of the round aborts. */
  const step = <T>(name: string, idempotent: boolean | undefined, work: Work<T>): Promise<T> => {
    const controlled = async (key: string): Promise<T> => {
      const controller = new Controller();
      if (ended) controller.abort(ended.reason);
      running.add(controller);
      try {
        return await work(key, controller);
      } finally {
        running.delete(controller);
      }
    };
    return round.journal.step(name, controlled, { idempotent });
  };

  const attempt = async (call: ToolCall, position: number): Promise<ToolOutcome> => {
    if (position >= MAX_CALLS) return failure(round, call, `Only ${MAX_CALLS} calls are run at a time`);
    const [name, tool, args] = [`${round.name}/${position}`, round.tools.get(call.name), call.arguments];
    const runWith = (final: ToolCall): Promise<ToolOutcome> =>
      step(name, tool?.idempotent, (key, controller) => execute(final, round, key, controller));
    if (!tool?.needsApproval || typeof args === "string") return runWith(call);

    // A step of its own: a crash while a person thinks has cut off no effect.
    const approval = await step(`${name}/approval`, true, (idempotencyKey, { signal }) =>
      seekApproval(tool, args, { approve: round.approve, logger: round.logger, signal, idempotencyKey }),
    );
    if (approval.problem !== undefined) {
      return failure(round, call, approval.problem, approval.internal && new Error(approval.problem));
    }
    if (!approval.arguments) return runWith(call);
    const outcome = await runWith({ ...call, arguments: approval.arguments });
    return {
      ...outcome,
      content: `The approver changed the arguments to ${JSON.stringify(approval.arguments)}.\n${outcome.content}`,
    };
  };

  const run = async (call: ToolCall, position: number): Promise<ToolOutcome> => {
    throwIfAborted(round.signal);
    round.onCall(shown(call, round));
    let outcome: ToolOutcome;
    try {
      outcome = await attempt(call, position);
    } catch (error) {
      if (codeOf(error) !== "outcome_unknown" || round.throwErrors) throw error;
      outcome = failure(round, call, `The outcome of this call is unknown, because it was cut off. ${UNKNOWN}`);
    }
    round.onResult(shown(call, round), outcome);
    return outcome;
  };

  round.signal?.addEventListener("abort", onAbort);
  try {
    if (round.parallel && calls.length > 1) return await Promise.all(calls.map(run));
    const outcomes: ToolOutcome[] = [];
    for (const call of calls) outcomes.push(await run(call, outcomes.length));
    return outcomes;
  } catch (error) {
    // The turn is over, so the other calls are too.
    end(round.signal?.aborted ? round.signal.reason : new ThreadbusError("cancelled", "Another tool call failed."));
    throw error;
  } finally {
    round.signal?.removeEventListener("abort", onAbort);
  }
}

async function execute(call: ToolCall, round: Round, key: string, controller: Controller): Promise<ToolOutcome> {
  const tool = round.tools.get(call.name);
  if (!tool) {
    const names = [...round.tools.keys()].join(", ");
    return failure(round, call, `There is no tool named "${oneLine(call.name)}". The tools are: ${names}`);
  }
  if (typeof call.arguments === "string") {
    return failure(round, call, `The arguments are not a valid JSON object: ${oneLine(call.arguments)}`);
  }
  const { user, conversation } = round;
  const sources: Source[] = [];
  let timedOut = false;
  const expire = (): void => {
    timedOut = true;
    const message = `The tool "${tool.name}" gave no result within ${tool.timeoutMs} ms.`;
    controller.abort(new ThreadbusError("timeout", tool.idempotent ? message : `${message} ${UNKNOWN}`));
  };
  const disarm = tool.timeoutMs === Number.POSITIVE_INFINITY ? undefined : after(tool.timeoutMs, expire);
  const attempt = async (args: Exclude<ToolCall["arguments"], string>): Promise<ToolOutcome | string> => {
    const checked = await tool.check(args);
    if (checked.problem !== undefined) return checked.problem;
    if (controller.error) throw controller.error;
    const context: ToolContext = {
      get signal() {
        return controller.signal;
      },
      idempotencyKey: key,
      user,
      conversation,
      addSources: (added) => void sources.push(...added),
    };
    const result = await tool.func(checked.value, context);
    const content = clip(result === undefined ? "Done." : asText(result), tool.maxResultChars);
    return sources.length > 0 ? { content, sources: [...sources] } : { content };
  };
  let outcome: ToolOutcome | string;
  try {
    outcome = await controller.race(attempt(call.arguments));
  } catch (error) {
    // An interrupted call has no result to record: its turn may be resumed.
    throwIfAborted(round.signal);
    if (controller.error && !timedOut) throw controller.error;
    round.logger.warn({ err: error, tool: tool.name }, "A tool failed");
    return failure(round, call, clip(messageOf(error), tool.maxResultChars), error);
  } finally {
    disarm?.();
  }
  throwIfAborted(round.signal);
  return typeof outcome === "string" ? failure(round, call, outcome) : outcome;
}

function failure(round: Round, call: ToolCall, problem: string, cause?: unknown): ToolOutcome {
  if (!round.throwErrors) return { content: `Error: ${problem}`, isError: true };
  // This message goes to the requester, and only a ThreadbusError promises to hold no secret.
  const safe = !round.withholds && (cause === undefined || cause instanceof ThreadbusError);
  if (!safe) round.logger.warn({ tool: call.name, problem }, "A tool call failed the turn");
  const told = safe ? `: ${oneLine(problem)}.` : ". See the log.";
  const message = `The call of the tool "${oneLine(shown(call, round).name)}" failed${told}`;
  throw new ThreadbusError("tool_failed", message, { cause });
}

/** A name that no tool has is the model's own text. */
function shown(call: ToolCall, { withholds, tools }: Round): ToolCall {
  return withholds && !tools.has(call.name) ? { ...call, name: "unknown" } : call;
}
