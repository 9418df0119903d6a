import { join } from "node:path";
import { HumanInTheLoopTool, LLMAgent, RetrievalAgent, RetrievalTool, sourcesOf } from "@threadbus/agents";
import { Agent } from "@threadbus/bus";
import { codeOf, packageRoot, ThreadbusError } from "@threadbus/core";
import { KnowledgeBase } from "@threadbus/knowledge";
import type { LLMProvider } from "@threadbus/llm";
import { startServer, type XmppServer } from "@threadbus/server";
import { quietLogs, userPath } from "../environment.ts";
import { interruption, untilAborted, withCleanUp } from "../interrupt.ts";
import { ingestWithProgress } from "../knowledge.ts";
import { count, result, say, withSources } from "../output.ts";
import { checkModel, chooseModel } from "../team/choose-model.ts";
import { extractiveProvider, quotedSources } from "../team/extractive.ts";

const [DOCS, ASSISTANT, YOU] = ["docs@localhost", "assistant@localhost", "you@localhost"];
const NO_MODEL =
  "Running without a model: answers are quotes from the documents. Set OPENAI_API_KEY, start Ollama or give --model for written ones.";

interface DemoFlags {
  docs?: string;
  model?: string;
  ask?: string;
  port?: number;
  json?: boolean;
}

export async function demo(flags: DemoFlags): Promise<void> {
  const { ask } = flags;
  if (ask?.trim() === "") throw new ThreadbusError("invalid_input", "The question is empty. Give --ask some text.");
  if (ask) quietLogs();
  const signal = interruption();
  const running = withCleanUp(async (defer) => {
    const model = await chooseModel(flags.model);
    if (model && !ask) await checkModel(model, signal);
    const knowledge = await KnowledgeBase.open({});
    defer(() => knowledge.close());
    const documents = await readDocuments(knowledge, flags.docs, signal);
    const server = await startServer({ port: 0 });
    defer(() => server.stop());
    const agents = await helpDesk(server, knowledge, model, !ask);
    if (ask) agents.push(new Agent(await server.account("you")));
    defer(() => Promise.all(agents.map((agent) => agent.stop({ drainMs: 0 }))));
    await Promise.all(agents.map((agent) => agent.start({ signal })));

    if (ask) {
      const reply = await (agents.at(-1) as Agent).request(ASSISTANT, ask, { timeoutMs: 600_000, signal });
      if (!model) say(NO_MODEL);
      const sources = sourcesOf(reply);
      result(flags, { answer: reply.body, sources, model: model?.model ?? null }, withSources(reply.body, sources));
      return;
    }
    const web = await openConsole(server, flags.port, model ? undefined : NO_MODEL);
    defer(() => web.stop());
    const link = web.signInLink(await server.account("you"));
    say(`${documents}\n${model ? `The model is ${model.model}.` : NO_MODEL}`);
    say("The help desk is up, and Ctrl-C stops it. This link signs you in, as both the user and the expert:\n");
    result(flags, { url: link, model: model?.model ?? null }, link);
    await untilAborted(signal);
  });
  // Ctrl-C is how the desk is meant to end, also while it is starting.
  await running.catch((error: unknown) => {
    if (ask || !signal.aborted) throw error;
  });
}

async function readDocuments(
  knowledge: KnowledgeBase,
  given: string | undefined,
  signal: AbortSignal,
): Promise<string> {
  const folder = given === undefined ? join(packageRoot(), "examples", "handbook") : userPath(given);
  const { added } = await ingestWithProgress(knowledge, [folder], { signal });
  if ((await knowledge.count()) === 0) {
    const remedy = "Give --docs a folder of Markdown, text, HTML, PDF or Word files.";
    throw new ThreadbusError("invalid_input", `There are no readable documents in ${folder}. ${remedy}`);
  }
  return `Read ${count(added.length, "file")} from ${given === undefined ? "the sample handbook; --docs DIR takes yours" : folder}.`;
}

async function helpDesk(
  server: XmppServer,
  retriever: KnowledgeBase,
  model: LLMProvider | undefined,
  withExpert: boolean,
): Promise<Agent[]> {
  const operators = [YOU];
  const expert = new HumanInTheLoopTool({ humanExpertJid: YOU, rememberIn: DOCS });
  const whenSilent = withExpert ? "ask the human expert" : "say so plainly";
  return [
    new RetrievalAgent({
      ...(await server.account("docs")),
      description: "Searches the documents.",
      retriever,
      writers: [ASSISTANT, YOU],
      operators,
    }),
    new LLMAgent({
      ...(await server.account("assistant")),
      description: "Answers from the documents, and asks an expert when they are silent.",
      provider: model ?? extractiveProvider,
      selectSources: model ? undefined : quotedSources,
      systemPrompt: `You are a help desk. Search the documents before you answer, and answer briefly from what they say. When they do not answer the question, ${whenSilent}; never guess.`,
      tools: [new RetrievalTool({ retrievalAgentJid: DOCS }), ...(withExpert ? [expert] : [])],
      operators,
    }),
  ];
}

/** Only a port that the user chose is worth failing for. */
async function openConsole({ service, domain, ca }: XmppServer, port: number | undefined, notice: string | undefined) {
  const { startConsole } = await import("@threadbus/gateway");
  const options = { service, domain, ca, notice, agents: [ASSISTANT, DOCS], operators: [YOU] };
  return startConsole({ ...options, port }).catch((error: unknown) => {
    if (port !== undefined || codeOf(error) !== "address_in_use") throw error;
    return startConsole({ ...options, port: 0 });
  });
}
