// The turn loop: model, tools, model, until there is a reply in the right form.
import { codeOf, type Journal, type Logger, ThreadbusError } from "@threadbus/core";
import { complete, type ModelResponse } from "../complete.ts";
import type {
  ChatMessage,
  ModelRequest,
  Provider,
  Source,
  ToolCall,
  ToolChoice,
  ToolMessage,
  Usage,
} from "../model.ts";
import { clip, oneLine } from "../text.ts";
import type { Approver } from "../tools/approval.ts";
import { runRound } from "../tools/round.ts";
import type { Tools } from "../tools/toolbox.ts";
import { shrink } from "./history.ts";
import type { OutputForm, Reading } from "./output.ts";
import type { Progress } from "./progress.ts";

/** What stays the same throughout a turn. */
export interface Plan {
  provider: Provider;
  tools: Tools;
  toolChoice: ToolChoice | undefined;
  parallelToolCalls: boolean | undefined;
  maxToolRounds: number;
  throwToolErrors: boolean;
  approve: Approver | undefined;
  form: OutputForm | undefined;
  maxOutputRepairs: number;
  temperature: number | undefined;
  maxTokens: number | undefined;
  journal: Journal;
  progress: Progress;
  signal: AbortSignal | undefined;
  logger: Logger;
  user: string | undefined;
  conversation: string | undefined;
}

/** What grows during a turn. A resumed turn rebuilds it from the journal. */
export interface Transcript {
  /** The earlier messages that are sent. */
  past: ChatMessage[];
  /** From this turn's user message on, without the final reply. */
  current: ChatMessage[];
  /** The model refused the prompt as too long, and `past` has been cut. */
  overflowed: boolean;
  sources: Source[];
  usage: Usage;
}

export const IDEMPOTENT = { idempotent: true };

export function addUsage(total: Usage, more: Usage): void {
  total.inputTokens += more.inputTokens;
  total.outputTokens += more.outputTokens;
}

/** The request of one round. `closing` is a repair in progress, which has no tools. */
export function requestFor(
  plan: Plan,
  system: ChatMessage[],
  { past, current }: Transcript,
  round: number,
  closing: ChatMessage[] = [],
): ModelRequest {
  const { temperature, maxTokens, signal, logger } = plan;
  const messages = system.concat(past, current, closing);
  const request: ModelRequest = { messages, tools: [], temperature, maxTokens, signal, logger };
  if (plan.tools.size > 0 && plan.toolChoice !== "none" && round < plan.maxToolRounds && closing.length === 0) {
    request.tools = [...plan.tools.values()].map((tool) => tool.definition);
    // A choice that stayed forced would never let the model answer.
    request.toolChoice = plan.toolChoice && (round === 0 ? plan.toolChoice : "auto");
    request.parallelToolCalls = plan.parallelToolCalls;
  } else {
    // Many servers cannot call tools while they enforce a schema. Beside tools, the prompt alone carries it.
    request.outputSchema = plan.form?.jsonSchema;
  }
  return request;
}

/** Returns the final response, and its value if the plan has a form. `prefix` starts the names of the steps. */
export async function runLoop(
  plan: Plan,
  system: ChatMessage[],
  transcript: Transcript,
  prefix: string,
): Promise<{ response: ModelResponse; output?: unknown }> {
  const closing: ChatMessage[] = [];
  for (let round = 0; ; round++) {
    plan.progress.report({ type: "restart" });
    const request = requestFor(plan, system, transcript, round, closing);
    const retry = (): ModelRequest => requestFor(plan, system, trimmed(transcript), round, closing);
    const name = `${prefix}model/${round}`;
    const response = await plan.journal.step(name, () => callModel(plan, request, retry), IDEMPOTENT);
    addUsage(transcript.usage, response.usage);
    if (response.overflowed) Object.assign(transcript, trimmed(transcript));

    const { message } = response;
    if (message.toolCalls) {
      transcript.current.push(message);
      await callTools(plan, message.toolCalls, transcript, `${prefix}tool/${round}`);
      continue;
    }
    if (!plan.form) return { response };
    const read: Reading = response.truncated
      ? { problem: "the token limit cut it short" }
      : await plan.form.read(message.content);
    if (read.problem === undefined) {
      const plain = { ...message, content: read.text ?? message.content };
      return { response: { ...response, message: plain }, output: read.value };
    }
    if (closing.length / 2 >= plan.maxOutputRepairs) {
      // The problem may quote the reply, which no output guardrail has seen.
      plan.logger.warn({ problem: read.problem }, "The model's reply is not in the required form");
      const problem = plan.progress.withholds ? "see the log" : oneLine(read.problem);
      const remedy = "Simplify the schema, raise maxOutputRepairs or use a stronger model.";
      throw new ThreadbusError(
        "invalid_output",
        `The model's reply is not in the required form (${problem}). ${remedy}`,
      );
    }
    const complaint = `That reply cannot be used: ${read.problem}. Write it again in the required form, with nothing else.`;
    closing.push(message, { role: "user", content: complaint });
  }
}

async function callModel(
  plan: Plan,
  request: ModelRequest,
  shorter: () => ModelRequest,
): Promise<ModelResponse & { overflowed?: true }> {
  const ask = async (asked: ModelRequest): Promise<ModelResponse> => {
    const response = await complete(plan.provider, asked, (piece) => plan.progress.report(piece));
    const { toolCalls, content } = response.message;
    if (!toolCalls || asked.tools?.length) return response;
    if (content.trim()) return { ...response, message: { role: "assistant", content } };
    const remedy = plan.tools.size > 0 ? "Raise maxToolRounds, or simplify the task." : "Give it the tools it expects.";
    throw new ThreadbusError("invalid_output", `The model called a tool when it had to answer. ${remedy}`);
  };
  try {
    return await ask(request);
  } catch (error) {
    if (codeOf(error) !== "too_large") throw error;
    const second = shorter();
    if (JSON.stringify(second.messages).length >= JSON.stringify(request.messages).length) throw error;
    plan.logger.warn({ err: error }, "The prompt is too long for the model; trying again with less history");
    plan.progress.report({ type: "restart" });
    return { ...(await ask(second)), overflowed: true };
  }
}

/** A third of the history, and a third of each long tool result. The user's own message is never cut. */
function trimmed(transcript: Transcript): Transcript {
  const current = transcript.current.map((message) =>
    message.role === "tool" && message.content.length > 1500
      ? { ...message, content: clip(message.content, Math.floor(message.content.length / 3)) }
      : message,
  );
  return { ...transcript, past: shrink(transcript.past), current, overflowed: true };
}

async function callTools(plan: Plan, calls: ToolCall[], transcript: Transcript, name: string): Promise<void> {
  const { tools, journal, signal, logger, user, conversation, progress } = plan;
  const results = await runRound(calls, {
    name,
    tools,
    parallel: plan.parallelToolCalls !== false,
    throwErrors: plan.throwToolErrors,
    withholds: progress.withholds,
    approve: plan.approve,
    journal,
    signal,
    logger,
    user,
    conversation,
    onCall: (call) => progress.report({ type: "tool_call", ...call }),
    onResult: ({ id, name }, { isError = false }) => progress.report({ type: "tool_result", id, name, isError }),
  });
  calls.forEach((call, position) => {
    const { content = "", isError, sources } = results[position] ?? {};
    const message: ToolMessage = { role: "tool", toolCallId: call.id, name: call.name, content };
    if (isError) message.isError = true;
    transcript.current.push(message);
    if (sources) transcript.sources.push(...sources);
  });
}
