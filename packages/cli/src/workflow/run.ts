import { codeOf, type Logger, newId } from "@threadbus/core";
import { LLMProvider } from "@threadbus/llm";
import { type HostServices, loadTooling, Workflow, type WorkflowResult } from "@threadbus/workflow";
import type { AccountFlags } from "../account.ts";
import { setting } from "../environment.ts";
import { interruption, withCleanUp } from "../interrupt.ts";
import { result, say } from "../output.ts";
import { type Answer, type AnswerFlags, answerTo, givenAnswer } from "./answer.ts";
import { type Launch, StoredRun, unfinishedRuns } from "./runs.ts";
import { type TargetFlags, targetOf } from "./target.ts";
import { lineOf } from "./tools.ts";

const BOOKKEEPING = ["last_action_success", "graph_success", "errors"];

interface RunFlags extends AccountFlags {
  runs: string;
  input: boolean;
  json?: boolean;
  pretty?: boolean;
  verbose?: boolean;
}

export async function run(
  argument: string | undefined,
  flags: RunFlags & TargetFlags & { state?: Launch["state"]; id?: string; model?: string; embedder?: string },
): Promise<void> {
  const { state = {}, model, embedder = setting("THREADBUS_EMBEDDER"), id = newId() } = flags;
  const launch = { ...(await targetOf(argument, flags)), state, model, embedder };
  const workflow = await load(launch, flags);
  for (const warning of workflow.warnings) say(lineOf(warning, launch.file));
  await carryOut(workflow, () => StoredRun.create(flags.runs, id, launch), undefined, flags);
}

export async function resume(
  id: string | undefined,
  action: string | undefined,
  flags: RunFlags & AnswerFlags,
): Promise<void> {
  if (id === undefined) {
    const runs = await unfinishedRuns(flags.runs);
    if (runs.length === 0) say("There are no unfinished runs.");
    return result(flags, runs, runs.map((run) => `${run.id}  ${run.changedAt.toISOString()}`).join("\n"));
  }
  const given = await givenAnswer(action, flags);
  const stored = await StoredRun.open(flags.runs, id);
  try {
    const answer = answerTo(id, stored.launch.waiting, given, flags.node);
    await carryOut(await load(stored.launch, flags), async () => stored, answer, flags);
  } finally {
    await stored.close();
  }
}

async function load(
  { file, options, model, embedder }: Omit<Launch, "key" | "waiting">,
  { verbose }: RunFlags,
): Promise<Workflow> {
  const provider = model ? new LLMProvider({ model }) : undefined;
  return Workflow.load(file, {
    ...options,
    provider,
    embedder,
    logger: lineLogger(verbose),
  });
}

/** The log as lines for a person. */
function lineLogger(verbose = false, bound: Record<string, unknown> = {}): Logger {
  const write = (level: string) => (given: object, message: string) => {
    const { node, graph: _graph, err, ...rest } = { ...bound, ...given } as Record<string, unknown>;
    const details =
      err instanceof Error ? ` (${err.message})` : Object.keys(rest).length > 0 ? ` ${JSON.stringify(rest)}` : "";
    say(`${level}: ${node ? `${node}: ` : ""}${message}${details}`);
  };
  const child = (fields: Record<string, unknown>): Logger => lineLogger(verbose, { ...bound, ...fields });
  return {
    debug: verbose ? write("debug") : () => {},
    info: write("info"),
    warn: write("warning"),
    error: write("error"),
    child,
  };
}

function carryOut(
  workflow: Workflow,
  open: () => Promise<StoredRun>,
  answer: Answer | undefined,
  flags: RunFlags,
): Promise<void> {
  return withCleanUp(async (defer) => {
    const signal = interruption();
    const services: HostServices = {
      people: flags.input ? { ask: terminalWhenAsked() } : undefined,
      events: { publish: (topic, event) => say(`event: ${topic}: ${JSON.stringify(event)}`) },
      ...workflow.services,
    };
    if (workflow.needs("agents")) services.agents ??= await (await import("./bus.ts")).signIn(flags, signal, defer);
    workflow.assertServed(services);
    const stored = await open();
    defer(() => stored.close());
    const { id, journal, launch } = stored;
    const onNode = flags.verbose
      ? ({ graph, node }: { graph: string; node: string }) => say(`${graph}: ${node}`)
      : undefined;
    const options = { id, journal, services, signal, onNode };
    // The journal holds the steps.
    const checkpoint = { version: 1, id, state: launch.state, steps: {}, waiting: launch.waiting };
    if (launch.waiting.length > 0) await stored.waitFor([]);
    const ended = await (answer
      ? workflow.resume(checkpoint, answer, options)
      : workflow.run(launch.state, options)
    ).catch(async (error: unknown) => {
      if (codeOf(error) === "conflict") await stored.waitFor(launch.waiting);
      if (codeOf(error) === "cancelled") say(`To go on: threadbus workflow resume ${id}`);
      throw error;
    });
    if (ended.checkpoint) await stored.waitFor(ended.checkpoint.waiting);
    await report(ended, workflow, launch, flags);
    if (!ended.checkpoint) await stored.remove();
  });
}

/** Most runs ask nobody, and are spared loading the agents' package. */
function terminalWhenAsked(): NonNullable<HostServices["people"]>["ask"] {
  let people: Promise<NonNullable<HostServices["people"]>> | undefined;
  return async (question, call) => {
    people ??= import("./terminal.ts").then(({ terminal }) => terminal());
    return (await people).ask(question, call);
  };
}

async function report(ended: WorkflowResult, { name }: Workflow, launch: Launch, flags: RunFlags): Promise<void> {
  const { id, status, success, outputs, steps, error, checkpoint } = ended;
  const summary = { graph_name: name, graph_success: success, node_executions: steps };
  const json = {
    success,
    status,
    outputs: { ...outputs, __execution_summary: summary, __policy_success: success },
    error: error?.message,
    execution_id: id,
    execution_summary: summary,
    metadata: { graph_name: name },
    ...(checkpoint && { interrupted: true, thread_id: id, waiting: checkpoint.waiting }),
  };
  const { spell } = await loadTooling();
  const lines = Object.entries(outputs).flatMap(([key, value]) =>
    BOOKKEEPING.includes(key) || (key === "error" && value === error?.message) ? [] : `${key}: ${spell(value)}`,
  );
  if (flags.pretty) result({}, json, JSON.stringify(json, null, 2));
  else result(flags, json, checkpoint ? id : lines.join("\n"));
  for (const { node, type } of checkpoint?.waiting ?? []) {
    const how = type === "approval" ? "approve|reject" : type === "suspend" ? "[--data JSON]" : "--data ANSWER";
    say(`Paused at ${node}. To go on: threadbus workflow resume ${id} ${how}`);
  }
  if (!error) return;
  const remedy =
    error.code === "auth_failed" && !launch.model && / API key/.test(error.message)
      ? " Or choose a model with --model."
      : "";
  say(`error: ${error.message.replace(/\s*\n\s*/g, " ")}${remedy}`);
  process.exitCode = 1;
}
