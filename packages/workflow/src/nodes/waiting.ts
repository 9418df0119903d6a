// Types that wait: for a person, or for whoever resumes the run.
import { parse } from "node:path";
import { codeOf, type Json, type JsonObject, ThreadbusError } from "@threadbus/core";
import { given, misfitOf, positionOf } from "../answers.ts";
import { type Call, type Outcome, Pause, type Setup, type Site } from "../engine/node.ts";
import { copy, field, fill, plain, spell } from "../engine/values.ts";
import { Flaw, quoted } from "../format/diagnostics.ts";
import type { WorkflowAnswer, WorkflowQuestion, WorkflowServices } from "../services.ts";
import { badOption, Settings } from "../settings.ts";

const INTERACTIONS = ["text_input", "approval", "choice", "edit", "conversation"] as const;
const EVENTS = { suspend: "workflow_suspended", resume: "workflow_resumed", graph: "workflow_graph_trigger" };

function optionsOf(settings: Settings): Json[] {
  const offered = settings.get("options");
  return Array.isArray(offered) ? offered : (settings.list("options") ?? []);
}

/** What stands for an answer when none comes in time. */
function defaultAnswer(type: WorkflowQuestion["type"], settings: Settings): WorkflowAnswer | undefined {
  const data = settings.get("default_option");
  if (data === undefined) return undefined;
  if (type === "approval") {
    const word = settings.oneOf("default_option", ["approve", "reject", "true", "false"]);
    return { action: word === "approve" || word === "true" ? "approve" : "reject" };
  }
  if (type !== "choice") return { data };
  const options = optionsOf(settings);
  const at = positionOf(options, spell(data));
  if (at >= 0) return { data: { choice: at + 1 } };
  throw badOption(`default_option must be one of the options, but is ${quoted(spell(data))}.`);
}

function questionOf(type: WorkflowQuestion["type"], prompt: string, { node }: Site, call: Call): WorkflowQuestion {
  const settings = new Settings(call.options);
  return {
    id: call.id,
    run: call.run.id,
    node: node.name,
    type,
    prompt,
    options: optionsOf(settings),
    defaultOption: settings.get("default_option"),
    timeoutMs: settings.milliseconds("timeout_seconds"),
    to: settings.list("to") ?? [],
    inputs: call.inputs,
    context: copy(node.options),
  };
}

/** The answer that the run was resumed with, or else a person's. With neither, the run pauses. */
export async function ask(
  type: WorkflowQuestion["type"],
  prompt: string,
  site: Site,
  call: Call,
): Promise<WorkflowAnswer> {
  const { run, idempotencyKey } = call;
  const question = questionOf(type, prompt, site, call);
  const people = run.services.people as WorkflowServices["people"] | undefined;
  let answer = run.answers.get(call.id);
  try {
    answer ??= await people?.ask(question, { signal: run.signal, idempotencyKey });
  } catch (error) {
    if (codeOf(error) === "timeout" && !run.signal.aborted) answer = defaultAnswer(type, new Settings(call.options));
    if (!answer) throw error;
  }
  if (!answer) throw new Pause([question]);
  const misfit = misfitOf(question, answer);
  if (misfit) throw new ThreadbusError("invalid_input", misfit);
  return plain(answer, "The answer") as WorkflowAnswer;
}

export const input: Setup = async (site) => {
  const template = (await site.template()) || "Please provide input: ";
  return {
    safety: "idempotent",
    run: async (call) => ({ value: given(await ask("input", fill(template, call.inputs), site, call), "text") ?? "" }),
  };
};

export const human: Setup = async (site) => {
  const template = await site.template();
  const named = new Settings(site.options).text("interaction_type")?.toLowerCase() ?? "text_input";
  const type = INTERACTIONS.find((each) => each === named) ?? "text_input";
  if (type !== named) {
    const message = `There is no interaction_type ${quoted(named)}, so text_input is used.`;
    site.warn(new Flaw("UnknownOption", "Context", message, [named, INTERACTIONS]));
  }
  defaultAnswer(type, new Settings(site.options));
  const run = async (call: Call): Promise<Outcome> => {
    const options = optionsOf(new Settings(call.options));
    if (type === "choice" && options.length === 0) return {};
    const answer = await ask(type, fill(template, call.inputs), site, call);
    if (type === "approval") {
      const approved = answer.action === "approve";
      return { value: approved, ok: approved || site.node.failure.length === 0 };
    }
    if (type === "choice") return { value: options[positionOf(options, given(answer, "choice"))] };
    if (type === "edit") return { value: given(answer, "edited") ?? field(call.inputs, "original") ?? "" };
    return { value: type === "conversation" ? answer.data : (given(answer, "text") ?? "") };
  };
  return { safety: "idempotent", run };
};

export const suspend: Setup = async (site) => {
  const template = await site.template();
  const sends = (kind: string): boolean => (site.options[`send_${kind}_message`] ?? false) !== false;
  const run = async (call: Call): Promise<Outcome> => {
    const { id, inputs, options, run } = call;
    const settings = new Settings(options);
    const publish = async (kind: keyof typeof EVENTS, details: JsonObject): Promise<void> => {
      if (!sends(kind)) return;
      const event = {
        event_type: EVENTS[kind],
        template: settings.text(`${kind}_message_template`) ?? `default_${kind}`,
        thread_id: run.id,
        node_name: site.node.name,
        workflow: parse(site.file).name,
        graph: site.graph.name,
        timestamp: new Date().toISOString(),
        context: site.node.options,
        ...details,
      };
      await run.step(`${id}!${kind}`, "effect", async () => {
        const events = run.services.events as WorkflowServices["events"];
        await events.publish(settings.text(`${kind}_message_topic`) ?? "workflow_events", copy(event));
        return true;
      });
    };
    const since = await run.step(`${id}!since`, "pure", () => Date.now());
    await publish("suspend", { inputs });
    await publish("graph", { state: call.state });
    const value = await run.step(id, "idempotent", () => {
      const answer = run.answers.get(id);
      if (!answer) throw new Pause([questionOf("suspend", fill(template, inputs), site, call)]);
      return answer.data ?? answer.action ?? "continue";
    });
    await publish("resume", { resume_value: value, suspension_duration_seconds: (Date.now() - since) / 1000 });
    return { value };
  };
  return { safety: "composite", run, services: Object.keys(EVENTS).some(sends) ? ["events"] : [] };
};
