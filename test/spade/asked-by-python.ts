import { KnowledgeBase, RetrievalAgent, startConsole } from "threadbus";
import { expect, onTestFinished, test } from "vitest";
import { openTab, signIn } from "../../packages/gateway/test/site.ts";
import { deferred } from "../team.ts";
import { lastText, recite, viaTool } from "./scripts.ts";

export function askedByPython(team, spade) {
  /** An account with a fixed resource, which Python must be given in full. */
  async function fixed(name) {
    const account = await team.account(name);
    return { ...account, jid: `${account.jid}/threadbus` };
  }
  const ask = async (agent, text) => (await (await team.start("me")).request(agent.jid, text)).body;
  const coordinator = (jid, options) =>
    spade(
      "CoordinatorAgent",
      "lead",
      viaTool("send_to_agent", (message) => ({ agent_id: jid, message })),
      { subagent_ids: [jid], ...options },
    );

  async function searcher(settings) {
    const retriever = await KnowledgeBase.open({});
    onTestFinished(() => retriever.close());
    await retriever.add([
      { id: "de", content: "Refunds take five days in Köln.", metadata: { country: "de" } },
      { id: "fr", content: "Refunds take nine days in Lyon.", metadata: { country: "fr" } },
    ]);
    const account = await fixed("docs");
    await team.start(account, { retriever, ...settings }, RetrievalAgent);
    const tools = [{ kind: "RetrievalTool", retrieval_agent_jid: account.jid }];
    const agent = await spade("LLMAgent", "reader", viaTool("retrieve_documents", JSON.parse), { tools });
    return async (query) => JSON.parse(await ask(agent, JSON.stringify(query)));
  }

  test("its ChatAgent has one conversation with an LLMAgent, for more lines than would count as a loop", async () => {
    const assistant = await team.llm("assistant", recite, { maxSpadeExchanges: 2 });
    const chat = await spade("ChatAgent", "chat", undefined, { target_agent_jid: assistant.jid });
    const lines = ["a<b & 'c'", "Grüße 🧵", "two\nlines", "last"];
    for (const [index, line] of lines.entries()) {
      await chat.type(line);
      await expect.poll(() => chat.asked[index]).toBe(lines.slice(0, index + 1).join("|"));
    }
  });

  test("its ChatAgent is shown a failure, and can go on", async () => {
    const assistant = await team.llm("assistant", [new Error("secret detail"), "Better now."]);
    const chat = await spade("ChatAgent", "chat", undefined, { target_agent_jid: assistant.jid });
    await chat.type("one");
    await expect.poll(() => chat.asked).toHaveLength(1);
    await chat.type("two");
    await expect.poll(() => chat.asked).toEqual([expect.not.stringContaining("secret detail"), "Better now."]);
  });

  test("its coordinator commands an LLMAgent, which shows no user what another has said", async () => {
    const account = await fixed("worker");
    await team.llm(account, recite, { maxSpadeExchanges: 1 });
    const lead = await coordinator(account.jid);
    for (const word of ["apple", "berry", "cherry"]) {
      expect(await ask(lead, word)).toBe(`Response from ${account.jid}: ${word}`);
    }
  });

  test("its coordinator commands two agents in parallel, and hears at once that one refuses", async () => {
    const [open, closed] = [await fixed("open"), await fixed("closed")];
    await team.answering(open, ({ body }) => body.toUpperCase());
    await team.answering(closed, () => "never", { allow: [] });
    const tasks = (message) => ({ tasks: [open, closed].map(({ jid }) => ({ agent_id: jid, message })) });
    const lead = await spade("CoordinatorAgent", "lead", viaTool("send_to_agents_parallel", tasks), {
      subagent_ids: [open.jid, closed.jid],
      subagent_response_timeout: 20,
    });
    expect(await ask(lead, "go")).toMatch(/: GO\n\nResponse from closed.* takes no messages from lead/);
  });

  test("its coordinator does not hear a subagent that it knows by the bare JID", async () => {
    const worker = await team.answering("worker", () => "done");
    const lead = await coordinator(worker.jid, { subagent_response_timeout: 1 });
    const me = await team.start("me");
    // What it does with an answer that misses its wait is its own affair.
    me.request(lead.jid, "go").catch(() => {});
    await expect
      .poll(() => lead.asked.map(lastText))
      .toContain(`Error: ${worker.jid} did not respond within 1 seconds`);
    await expect.poll(async () => (await lead.received()).map(({ body }) => body)).toContain("done");
  });

  test("its RetrievalTool searches a RetrievalAgent, with filters, and hears of a bad one at once", async () => {
    const search = await searcher();
    expect((await search({ query: "refunds" })).documents).toHaveLength(2);
    expect((await search({ query: "refunds", k: 1 })).documents).toHaveLength(1);
    expect((await search({ query: "refunds", filters: { country: "de" } })).documents).toMatchObject([
      { rank: 1, content: "Refunds take five days in Köln.", metadata: { country: "de" } },
    ]);
    expect(await search({ query: "zebra" })).toEqual({ message: "No documents found matching your query." });
    expect((await search({ query: "refunds", filters: { country: { $near: 1 } } })).error).toContain("$near");
  });

  test("its RetrievalTool hears at once that it is not allowed", async () => {
    const search = await searcher({ allow: [] });
    expect((await search({ query: "refunds" })).error).toContain("takes no messages from reader");
  });

  const consulting = (jid) =>
    spade(
      "LLMAgent",
      "asker",
      viaTool("ask_human_expert", (question) => ({ question, context: "Version 2" })),
      { tools: [{ kind: "HumanInTheLoopTool", human_expert_jid: jid }] },
    );

  test("its HumanInTheLoopTool gets the answer that a person gives in the console, and nothing else", async () => {
    const { service, ca, domain } = team.server;
    const web = await startConsole({ service, ca, domain, agents: [], port: 0 });
    onTestFinished(() => web.stop());
    const expert = await team.account("expert");
    const tab = await openTab(web, (await signIn(web, expert)).cookie);
    await tab.event("hello");
    const asker = await consulting(expert.jid);
    const answer = ask(asker, "Ship it?");
    const { card } = await tab.event("opened");
    expect(card).toMatchObject({ chain: [asker.jid], question: { question: "Ship it?", context: "Version 2" } });
    await tab.call("answer", { id: card.id, answer: { text: "Yes, on Monday." } });
    expect(await answer).toBe("Yes, on Monday.");
    expect((await asker.received()).map(({ body }) => body)).toEqual(["Ship it?", "Yes, on Monday."]);
  });

  test("its HumanInTheLoopTool can have an LLMAgent for an expert, whose answer is no new prompt", async () => {
    const expert = await team.llm("expert", () => "Yes.");
    const asker = await consulting(expert.jid);
    expect(await ask(asker, "Ship it?")).toBe("Yes.");
    const answer = (await asker.received()).find(({ body }) => body === "Yes.");
    expect(answer.messageType).toBeNull();
  });

  test("a plain agent's message finds the behaviour with the matching template, and so does the answer", async () => {
    const shop = await team.create("shop");
    const quote = ({ body }) => ({ body: `${body}: 5`, metadata: { performative: "propose" } });
    shop.onRequest(() => "wrong behaviour", { template: { metadata: { performative: "query" } } });
    shop.onRequest(quote, { template: { metadata: { performative: "cfp" } } });
    await shop.start();
    const templates = {
      offers: { thread: "deal", metadata: { performative: "propose" } },
      refusals: { metadata: { performative: "refuse" } },
    };
    const buyer = await spade("Agent", "buyer", undefined, { templates });
    await buyer.send({ to: shop.jid, body: "pears", thread: "deal", metadata: { performative: "cfp" } });
    await expect.poll(() => buyer.asked).toMatchObject([{ behaviour: "offers", body: "pears: 5", thread: "deal" }]);
  });

  test("a plain agent's long run of reports on one thread arrives whole", async () => {
    const readings = [];
    const logger = await team.answering("logger", ({ body }) => void readings.push(body));
    const sensor = await spade("Agent", "sensor", undefined, { templates: {} });
    const bodies = Array.from({ length: 60 }, (_, index) => String(index));
    const metadata = { performative: "inform" };
    await sensor.send(...bodies.map((body) => ({ to: logger.jid, body, thread: "readings", metadata })));
    await expect.poll(() => readings).toEqual(bodies);
  });

  test("a request that waited for a stopped agent is answered when it starts", async () => {
    const account = await fixed("worker");
    const sent = deferred();
    const sender = await spade("Agent", "sender", ({ body }) => void sent.resolve(body), { templates: { all: null } });
    await sender.send({ to: account.jid, body: "early", metadata: { message_type: "llm" } });
    // Its messages leave in order, so the server has the first once the second has come through.
    const witness = await team.app("witness");
    await sender.send({ to: witness.bare, body: "sent" });
    await witness.hear();
    await team.llm(account, recite);
    expect(await sent.promise).toBe("early");
  });
}
