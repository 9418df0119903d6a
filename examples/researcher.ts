// A kind of agent of your own: it always searches the handbook before it answers.
//
//   npx tsx examples/researcher.ts ollama/qwen3 "How long until I get my money back?"
import { fileURLToPath } from "node:url";
import {
  Assistant,
  type AssistantOptions,
  type AssistantTurn,
  KnowledgeBase,
  LLMProvider,
  type Retriever,
} from "threadbus";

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

const [model, question] = process.argv.slice(2);
if (!model || !question) {
  console.error('Give a model and a question, such as: ollama/qwen3 "How long do refunds take?"');
  process.exit(2);
}

const knowledge = await KnowledgeBase.open({});
try {
  await knowledge.ingest(fileURLToPath(new URL("handbook", import.meta.url)));
  const researcher = new Researcher({
    provider: new LLMProvider({ model }),
    systemPrompt: "Answer briefly, and only from the context.",
    retriever: knowledge,
  });
  const { text, sources } = await researcher.chat(question);
  console.log(text);
  for (const source of new Set(sources.map(({ metadata }) => metadata?.source))) console.log(`Source: ${source}`);
} finally {
  await knowledge.close();
}
