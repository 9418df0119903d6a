// One retrieval agent holds the index. Two assistants search it over the bus, each with its own rights.
import { Agent, KnowledgeBase, LLMAgent, LLMProvider, RetrievalAgent, RetrievalTool, startServer } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const model = process.env.THREADBUS_MODEL;
console.log(`Model: ${model || "scripted"}`);
const provider = model
  ? new LLMProvider({ model })
  : new ScriptedProvider(({ messages }) => {
      const { role, content = "" } = messages.at(-1) ?? {};
      if (role === "tool") return JSON.parse(content).documents[0].content;
      return { toolCalls: [{ name: "retrieve_documents", arguments: { query: content } }] };
    });

const knowledge = await KnowledgeBase.open({}); // `knowledge.ingest(folder)` reads files instead
await knowledge.add([
  { id: "sales", content: "Customers get a discount of 5% on a second bicycle.", metadata: { audience: "public" } },
  { id: "perks", content: "The staff discount is 30%.", metadata: { audience: "staff" } },
]);

const server = await startServer({ port: 0 });
const docs = new RetrievalAgent({
  ...(await server.account("docs")),
  retriever: knowledge,
  callerFilters: { "shop@localhost": { audience: "public" }, "intranet@localhost": {} },
});
const options = {
  provider,
  systemPrompt: "Search the documents, and answer briefly from what they say.",
  tools: [new RetrievalTool({ retrievalAgentJid: "docs@localhost" })],
};
const shop = new LLMAgent({ ...(await server.account("shop")), ...options });
const intranet = new LLMAgent({ ...(await server.account("intranet")), ...options });
const me = new Agent(await server.account("me"));
const agents = [docs, shop, intranet, me];
await Promise.all(agents.map((agent) => agent.start()));

for (const { jid } of [shop, intranet]) {
  const reply = await me.request(jid, "What discount do staff get?");
  console.log(`${jid}: ${reply.body}`);
}

await Promise.all(agents.map((agent) => agent.stop()));
await server.stop();
await knowledge.close();
