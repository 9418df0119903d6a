// The help desk of examples/help-desk.yaml, with the command's flags laid over it.
import { join } from "node:path";
import { Agent } from "@threadbus/bus";
import { packageRoot, ThreadbusError } from "@threadbus/core";
import { LLMProvider } from "@threadbus/llm";
import { quietLogs, userPath } from "../environment.ts";
import { interruption, untilAborted, withCleanUp } from "../interrupt.ts";
import { count, result, say } from "../output.ts";
import { printReply } from "../reply.ts";
import { checkModel, chooseModel } from "../team/choose-model.ts";
import { noModel } from "../team/extractive.ts";
import { readTeam, type Team } from "../team/file/read.ts";
import { startTeam } from "../team/start.ts";

const NO_MODEL = noModel("give --model");

interface DemoFlags {
  docs?: string;
  model?: string;
  ask?: string;
  port?: number;
  json?: boolean;
}

export async function demo(flags: DemoFlags): Promise<void> {
  const { ask, docs } = flags;
  if (ask?.trim() === "") throw new ThreadbusError("invalid_input", "The question is empty. Give --ask some text.");
  if (ask) quietLogs();
  const signal = interruption();
  const running = withCleanUp(async (defer) => {
    const name = await chooseModel(flags.model);
    const provider = name === undefined ? undefined : new LLMProvider({ model: name });
    if (provider && !ask) await checkModel(provider, signal);
    const model = provider?.model ?? null;
    const team = await helpDesk(flags, name);
    const desk = await startTeam(team, signal, defer);
    const folder = team.knowledge.handbook?.paths?.[0];
    if ((await (await desk.resources.knowledge("handbook")).count()) === 0) {
      const remedy = "Give --docs a folder of Markdown, text, HTML, PDF or Word files.";
      throw new ThreadbusError("invalid_input", `There are no readable documents in ${folder}. ${remedy}`);
    }
    const you = await desk.account("you");

    if (ask) {
      const me = new Agent(you);
      defer(() => me.stop({ drainMs: 0 }));
      await me.start({ signal });
      const reply = await me.request(`assistant@${team.domain}`, ask, { timeoutMs: 600_000, signal });
      if (!model) say(NO_MODEL);
      printReply(flags, reply, { model });
      return;
    }
    const link = desk.console?.signInLink(you) ?? "";
    const files = count(desk.ingested.get("handbook")?.added.length ?? 0, "file");
    say(`Read ${files} from ${docs === undefined ? "the sample handbook; --docs DIR takes yours" : folder}.`);
    say(model ? `The model is ${model}.` : NO_MODEL);
    say("The help desk is up, and Ctrl-C stops it. This link signs you in, as both the user and the expert:\n");
    result(flags, { console: desk.console?.url, links: { you: link }, model }, link);
    await untilAborted(signal);
  });
  // Ctrl-C is how the desk is meant to end, also while it is starting.
  await running.catch((error: unknown) => {
    if (ask || !signal.aborted) throw error;
  });
}

async function helpDesk({ ask, docs, port }: DemoFlags, model: string | undefined): Promise<Team> {
  const team = await readTeam(join(packageRoot(), "examples", "help-desk.yaml"), {
    env: { WHEN_SILENT: ask && "say so plainly" },
    only: ask ? ["server", "assistant", "docs"] : undefined,
  });
  const { assistant } = team.agents;
  // With no console, no expert could answer.
  if (ask && assistant?.kind === "llm") assistant.tools = assistant.tools?.filter(({ kind }) => kind !== "human");
  return {
    ...team,
    models: { main: { model: model ?? "none" } },
    knowledge: docs === undefined ? team.knowledge : { handbook: { paths: [userPath(docs)] } },
    console: { port, notice: model ? undefined : NO_MODEL },
    drainMs: 0,
    // What goes wrong comes from a flag, not from a line of the file.
    where: () => "",
  };
}
