import { ContextSources, KnowledgeBase, RemoteRetriever, RetrievalAgent, RetrieverSource } from "threadbus";
import { expect, onTestFinished, test } from "vitest";
import { useTeam } from "../team.ts";

const team = useTeam();

test("observe gives what the next turn sends: stored history, and context fetched with the user's rights", async () => {
  const knowledge = await KnowledgeBase.open({});
  onTestFinished(() => knowledge.close());
  await knowledge.add([
    { id: "shop", content: "Refunds take five days.", metadata: { team: "shop" } },
    { id: "board", content: "Refunds cost us a fortune.", metadata: { team: "board" } },
  ]);
  const [ann, account] = [await team.start("ann"), await team.account("assistant")];
  const callerFilters = { [ann.jid]: { team: "shop" }, [account.jid]: {} };
  const docs = await team.start(
    "docs",
    { retriever: knowledge, callerFilters, trusted: [account.jid] },
    RetrievalAgent,
  );
  const source = new RetrieverSource({ retriever: new RemoteRetriever({ retrievalAgentJid: docs.jid }) });
  const agent = await team.llm(account, () => "Hello, Ann.", {
    extensions: [new ContextSources({ sources: [source] })],
    tools: [{ name: "peek", func() {} }],
  });
  await ann.request(agent.jid, "Good morning.", { thread: "t" });
  const conversationId = `${ann.jid}/t`;
  const before = await agent.getConversationState(conversationId);

  const { messages, tools } = await agent.observe("And refunds?", { conversationId });
  expect(JSON.stringify(messages)).toMatch(/five days.*Good morning.*Hello, Ann.*And refunds/);
  expect(JSON.stringify(messages)).not.toContain("fortune");
  expect([await agent.getConversationState(conversationId), agent.model.requests.length]).toEqual([before, 1]);
  await ann.request(agent.jid, "And refunds?", { thread: "t" });
  expect(agent.model.requests[1]).toMatchObject({ messages, tools });
  expect(JSON.stringify((await agent.observe("And refunds?")).messages)).toContain("fortune");
});

test("observe fails as a turn would when the conversation has ended, or the agent is stopped", async () => {
  const [agent, ann] = [await team.llm("agent", ["<END>"]), await team.start("ann")];
  await ann.request(agent.jid, "Bye.", { thread: "t" });
  const conversationId = `${ann.jid}/t`;
  await expect(agent.observe("More?", { conversationId })).rejects.toMatchObject({ code: "conversation_ended" });
  await agent.stop();
  await expect(agent.observe("More?")).rejects.toMatchObject({ code: "stopped" });
});
