// The agents and the console that the browser tests use. Only the model is scripted.
import {
  HumanInTheLoopTool,
  KnowledgeBase,
  LLMAgent,
  LLMTool,
  RetrievalAgent,
  RetrievalTool,
  startConsole,
} from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const REFUNDS = "Refunds reach your account within **five working days**.";
const operators = ["ada@localhost"];

/** Refunds an order when told to. Otherwise it quotes the documents, or asks an expert when they are silent. */
export function helpDesk({ messages }) {
  const asked = messages.findLast(({ role }) => role === "user").content;
  const last = messages.at(-1);
  const use = (name, args) => ({
    toolCalls: [{ name, arguments: args }],
    usage: { inputTokens: 120, outputTokens: 15 },
  });
  const order = /^Refund order (\w+)/.exec(asked)?.[1];
  if (last.role === "user") {
    return order ? use("refund", { order, amount: 80 }) : use("retrieve_documents", { query: asked, k: 1 });
  }
  if (last.name === "refund") return `Outcome: ${last.content}`;
  if (last.name === "ask_human_expert") return `The expert says: ${last.content}`;
  const [found] = JSON.parse(last.content).documents;
  return found?.content ?? use("ask_human_expert", { question: asked, context: "The documents are silent on this." });
}

export async function startDocs(account) {
  const knowledge = await KnowledgeBase.open({});
  await knowledge.add([{ id: "refunds", content: REFUNDS, metadata: { source: "returns.md", title: "Refunds" } }]);
  const writers = ["assistant@localhost", "ada@localhost"];
  const description = "Searches the handbook";
  const docs = new RetrievalAgent({ ...account, retriever: knowledge, writers, operators, description });
  await docs.start();
  return docs;
}

export async function startAssistant(account, { script = helpDesk, experts = ["ada@localhost"], store, refunds = [] }) {
  const refund = new LLMTool({
    name: "refund",
    description: "Refunds an order",
    parameters: {
      type: "object",
      properties: { order: { type: "string" }, amount: { type: "number" } },
      required: ["order", "amount"],
    },
    needsApproval: true,
    func: (args) => {
      refunds.push(args);
      return `refunded ${args.amount}`;
    },
  });
  const assistant = new LLMAgent({
    ...account,
    store,
    operators,
    description: "Answers from the handbook, and asks an expert when it is silent",
    provider: new ScriptedProvider(script),
    approvers: ["ada@localhost"],
    tools: [
      new RetrievalTool({ retrievalAgentJid: "docs@localhost" }),
      new HumanInTheLoopTool({ experts, rememberIn: "docs@localhost", escalateAfterMs: 1 }),
      refund,
    ],
  });
  await assistant.start();
  return assistant;
}

export function startOfficeConsole({ service, ca }, options = {}) {
  const agents = ["assistant@localhost", "docs@localhost"];
  return startConsole({ service, ca, domain: "localhost", agents, operators, port: 0, ...options });
}
