import { AgentTool, CoordinatorAgent, RemoteRetriever, RetrievalTool } from "threadbus";
import { expect, test } from "vitest";
import { deferred } from "../team.ts";
import { lastText, recite, viaTool } from "./scripts.ts";

export function askingPython(team, spade) {
  /** A function that says something to a coordinator, in one conversation, and gives what its subagent answered. */
  async function through(worker) {
    const script = viaTool("send_to_agent", (command) => ({ agent_id: worker.jid, command }));
    const lead = await team.llm("lead", script, { subagentIds: [worker.jid] }, CoordinatorAgent);
    const me = await team.start("me");
    return async (text, thread = "t") => (await me.request(lead.jid, text, { thread, timeoutMs: 30_000 })).body;
  }

  test("its LLMAgent keeps a history for each thread, and twenty requests at once get their own answers", async () => {
    const [agent, me] = [await spade("LLMAgent", "llm", recite), await team.start("me")];
    await me.request(agent.jid, "a<b", { thread: "t" });
    expect(await me.request(agent.jid, "Grüße 🧵", { thread: "t" })).toMatchObject({
      body: "a<b|Grüße 🧵",
      origin: "spade",
    });
    const texts = Array.from({ length: 20 }, (_, index) => `number ${index}`);
    expect(await Promise.all(texts.map(async (text) => (await me.request(agent.jid, text)).body))).toEqual(texts);
  });

  test("its LLMAgent is given legal XML within the stanza limit, whatever was sent", async () => {
    const agent = await spade("LLMAgent", "llm", (request) => lastText(request).slice(-40));
    const me = await team.start("me");
    expect((await me.request(agent.jid, "a\x1bb")).body).toBe("a\ufffdb");
    expect((await me.request(agent.jid, "x".repeat(1_000_000))).body).toMatch(/x\n\[cut: \d+ more characters\]$/);
    expect(agent.asked).toHaveLength(2);
  });

  test("its LLMAgent's failure and its limit are errors, not answers", async () => {
    const script = (request) => (lastText(request) === "fail" ? Promise.reject(new Error("503")) : "Fine.");
    const agent = await spade("LLMAgent", "llm", script, { max_interactions_per_conversation: 1 });
    const me = await team.start("me");
    await expect(me.request(agent.jid, "fail")).rejects.toMatchObject({
      code: "handler_failed",
      message: expect.stringContaining("503"),
    });
    await me.request(agent.jid, "one", { thread: "t" });
    await expect(me.request(agent.jid, "two", { thread: "t" })).rejects.toMatchObject({ code: "conversation_ended" });
  });

  test("a coordinator commands its LLMAgent by the bare JID, on a thread for each conversation", async () => {
    const say = await through(await spade("LLMAgent", "worker", recite));
    expect(await Promise.all([say("apple", "a"), say("berry", "b")])).toEqual(["apple", "berry"]);
    expect(await Promise.all([say("pie", "a"), say("jam", "b")])).toEqual(["apple|pie", "berry|jam"]);
  });

  test("a coordinator goes on after its LLMAgent has ended a thread, in any of three ways", async () => {
    const script = (request) => (lastText(request) === "fail" ? Promise.reject(new Error("503")) : recite(request));
    const say = await through(await spade("LLMAgent", "worker", script, { max_interactions_per_conversation: 2 }));
    expect(await say("finished <DONE>")).toBe("finished");
    expect(await say("fail")).toContain("503");
    expect([await say("a"), await say("b"), await say("c")]).toEqual(["a", "a|b", "c"]);
  });

  test("an AgentTool does not take its LLMAgent's late answer for that to the next task", async () => {
    const release = deferred();
    const worker = await spade("LLMAgent", "worker", (request) => release.promise.then(() => lastText(request)));
    const tools = [
      new AgentTool({ agent: worker.jid, name: "first", timeoutMs: 1000 }),
      new AgentTool({ agent: worker.jid, name: "second" }),
    ];
    const script = (request) => viaTool(lastText(request), (message) => ({ message }))(request);
    const [lead, me] = [await team.llm("lead", script, { tools }), await team.start("me")];
    const say = async (text) => (await me.request(lead.jid, text, { thread: "t" })).body;
    expect(await say("first")).toContain("did not answer");
    const second = say("second");
    await expect.poll(async () => (await worker.received()).map(({ body }) => body)).toContain("second");
    release.resolve();
    expect(await second).toBe("second");
  });

  test("an AgentTool asks its coordinator, which commands a Threadbus agent in turn", async () => {
    const account = await team.account("worker");
    const jid = `${account.jid}/threadbus`;
    await team.answering({ ...account, jid }, ({ body }) => body.toUpperCase());
    const command = viaTool("send_to_agent", (message) => ({ agent_id: jid, message }));
    const lead = await spade("CoordinatorAgent", "lead", command, { subagent_ids: [jid] });
    const tools = [new AgentTool({ agent: lead.jid, name: "ask" })];
    const front = await team.llm(
      "front",
      viaTool("ask", (message) => ({ message })),
      { tools },
    );
    expect((await (await team.start("me")).request(front.jid, "go")).body).toBe(`Response from ${jid}: GO`);
  });

  test("a RetrievalTool searches its RetrievalAgent, and the answer names the sources", async () => {
    const docs = await spade("RetrievalAgent", "docs", () => [{ content: "Köln", metadata: { source: "faq.md" } }]);
    const script = viaTool("retrieve_documents", (query) => ({ query, k: 2, filters: { country: "de" } }));
    const reader = await team.llm("reader", script, { tools: [new RetrievalTool({ retrievalAgentJid: docs.jid })] });
    const { body, data } = await (await team.start("me")).request(reader.jid, "where?");
    expect(docs.asked).toEqual([{ query: "where?", k: 2, search_type: "similarity", filters: { country: "de" } }]);
    expect(JSON.parse(body).documents).toEqual([{ rank: 1, content: "Köln", metadata: { source: "faq.md" } }]);
    expect(data.sources).toMatchObject([{ uri: "faq.md", content: "Köln" }]);
  });

  test("searches at once get their own results from its RetrievalAgent, or their own error", async () => {
    const script = ({ query }) => (query === "bad" ? Promise.reject(new Error("no index")) : [{ content: query }]);
    const docs = await spade("RetrievalAgent", "docs", script);
    const retriever = new RemoteRetriever({ retrievalAgentJid: docs.jid, agent: await team.start("me") });
    expect(await Promise.allSettled(["one", "bad", "two"].map((query) => retriever.search(query)))).toMatchObject([
      { value: [{ content: "one" }] },
      { reason: { code: "tool_failed" } },
      { value: [{ content: "two" }] },
    ]);
  });

  test("a plain agent's templates tell requests apart by metadata and thread", async () => {
    const templates = { prices: { metadata: { ontology: "prices" } }, stock: { thread: "stock" } };
    const shop = await spade("Agent", "shop", ({ behaviour, body }) => `${behaviour} of ${body}`, { templates });
    const me = await team.start("me");
    expect((await me.request(shop.jid, "pears", { metadata: { ontology: "prices" } })).body).toBe("prices of pears");
    expect((await me.request(shop.jid, "plums", { thread: "stock" })).body).toBe("stock of plums");
    await expect(me.request(shop.jid, "figs", { timeoutMs: 500 })).rejects.toMatchObject({ code: "timeout" });
    expect(shop.asked).toHaveLength(2);
  });
}
