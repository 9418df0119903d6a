// A kind of agent of your own: it always searches the handbook before it answers.
import { join } from "node:path";
import {
  Assistant,
  type AssistantOptions,
  type AssistantTurn,
  KnowledgeBase,
  LLMProvider,
  type Retriever,
} from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const model = process.env.THREADBUS_MODEL;
console.log(`Model: ${model || "scripted"}`);
const provider = model
  ? new LLMProvider({ model })
  : new ScriptedProvider(["refunds", ({ messages }) => messages[0]?.content.match(/Refunds take[^.]*\./)?.[0] ?? ""]);

class Researcher extends Assistant {
  readonly #retriever: Retriever;

  constructor({ retriever, ...options }: AssistantOptions & { retriever: Retriever }) {
    super(options);
    this.#retriever = retriever;
  }

  // This method is all that differs. Guardrails, history, retries, streaming and resumption stay as they are.
  protected override async respond(turn: AssistantTurn): Promise<string> {
    const query = await turn.ask(`Write a few search words, and nothing else, for this question: ${turn.input}`);
    const search = () => this.#retriever.search(query, { k: 2, signal: turn.signal });
    const passages = await turn.step("search", search, { idempotent: true });
    if (passages.length === 0) return "The handbook says nothing about that.";
    turn.addSources(passages);
    return turn.answer({ context: passages.map((passage) => passage.content).join("\n\n") });
  }
}

const knowledge = await KnowledgeBase.open({});
await knowledge.ingest(join(import.meta.dirname, "handbook"));
const systemPrompt = "Answer briefly, and only from the context.";
const researcher = new Researcher({ provider, systemPrompt, retriever: knowledge });

const { text, sources } = await researcher.chat("When do I get my money back?");
console.log(`researcher: ${text}`);
for (const source of new Set(sources.map(({ metadata }) => metadata?.source))) console.log(`Source: ${source}`);
await knowledge.close();
