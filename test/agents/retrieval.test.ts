import {
  ContextSources,
  KnowledgeBase,
  RemoteRetriever,
  RetrievalAgent,
  RetrievalBehaviour,
  RetrievalTool,
  RetrieverSource,
} from "threadbus";
import { afterAll, beforeAll, expect, test } from "vitest";
import { deferred, formOf, spadeForm, useTeam } from "../team.ts";

const team = useTeam();
let knowledge;
beforeAll(async () => {
  knowledge = await KnowledgeBase.open({});
  const entry = (_, n) => ({
    id: `doc${n}`,
    content: `Manual for model${n}.`,
    metadata: { source: `${n}.md`, team: n % 2 ? "odd" : "even" },
  });
  await knowledge.add(Array.from({ length: 100 }, entry));
});
afterAll(() => knowledge.close());

const start = (settings) => team.start("docs", { retriever: knowledge, ...settings }, RetrievalAgent);
const ids = ({ body }) => JSON.parse(body).documents.map(({ id }) => id);
const searcher = ({ messages }) => {
  const { role, content } = messages.at(-1);
  return role === "tool"
    ? content
    : { toolCalls: [{ name: "retrieve_documents", arguments: { query: content, k: 1 } }] };
};

test("plain-text and JSON queries are answered, counted and reported", async () => {
  const seen = [];
  const [docs, me] = [
    await start({ defaultK: 2, onRetrievalComplete: (query, results) => seen.push([query, results.length]) }),
    await team.start("me"),
  ];
  const reply = await me.request(docs.jid, "manual model7");
  expect([ids(reply)[0], reply.metadata]).toMatchObject([
    "doc7",
    { message_type: "retrieval_response", query: "manual model7", num_results: "2" },
  ]);
  expect(
    ids(await me.request(docs.jid, JSON.stringify({ query: "manual", k: 5, filters: { source: "3.md" } }))),
  ).toEqual(["doc3"]);
  for (const bad of [
    " ",
    '{"k": 2}',
    '{"query": "x", "k": 0}',
    '{"query": "x", "search_type": "psychic"}',
    '{"query": "x", "filters": {"a": {"$odd": 1}}}',
  ]) {
    await expect(me.request(docs.jid, bad)).rejects.toMatchObject({ code: "invalid_input" });
  }
  docs.setDefaultK(3);
  docs.updateRetriever({
    search: async (query, { k }) => [{ id: `${query} ${k}`, content: "", metadata: {}, score: 1 }],
  });
  expect(ids(await me.request(docs.jid, "own"))).toEqual(["own 3"]);
  expect(seen).toEqual([
    ["manual model7", 2],
    ["manual", 1],
    ["own", 1],
  ]);
  expect(docs.getRetrievalStats()).toMatchObject({
    totalQueries: 8,
    successfulRetrievals: 3,
    failedRetrievals: 5,
    totalDocumentsRetrieved: 4,
  });
});

test("ten assistants share one retrieval agent, with a hundred queries at once and each its own result", async () => {
  const all = deferred();
  let arrived = 0;
  const search = async (...query) => {
    if (++arrived === 100) all.resolve();
    await all.promise;
    return knowledge.search(...query);
  };
  const [docs, me] = [await start({ retriever: { search } }), await team.start("me")];
  const tools = [new RetrievalTool({ retrievalAgentJid: docs.jid })];
  const assistants = await Promise.all(Array.from({ length: 10 }, () => team.llm("assistant", searcher, { tools })));
  const replies = await Promise.all(
    Array.from({ length: 100 }, (_, n) => me.request(assistants[n % 10].jid, `model${n}`)),
  );
  for (const [n, { body, data }] of replies.entries()) {
    expect(JSON.parse(body).documents).toMatchObject([{ rank: 1, content: `Manual for model${n}.` }]);
    expect(data.sources).toMatchObject([{ id: `doc${n}`, uri: `${n}.md` }]);
  }
});

test("a caller's fixed filter cannot be widened, and follows the user only through a trusted assistant", async () => {
  const [odd, stranger, trusted] = [
    await team.start("odd"),
    await team.start("stranger"),
    await team.account("assistant"),
  ];
  const docs = await start({ callerFilters: { [odd.jid]: { team: "odd" } }, trusted: [trusted.jid] });
  const wide = JSON.stringify({ query: "model1 model2", filters: { $or: [{ team: "even" }, { team: "odd" }] } });
  expect(ids(await odd.request(docs.jid, wide))).toEqual(["doc1"]);
  await expect(stranger.request(docs.jid, "model1")).rejects.toMatchObject({ code: "forbidden" });
  const tools = [new RetrievalTool({ retrievalAgentJid: docs.jid })];
  const [good, other] = [await team.llm(trusted, searcher, { tools }), await team.llm("other", searcher, { tools })];
  expect((await odd.request(good.jid, "model1")).body).toContain("Manual for model1.");
  expect((await stranger.request(good.jid, "model1")).body).toContain("no documents for");
  expect((await odd.request(other.jid, "model1")).body).toContain("no documents for");
});

test("SPADE gets its own shapes: an error as retrieval_error on a thread, and as a response without one", async () => {
  const [docs, spade] = [await start(), await team.app("spade")];
  const ask = async (text, thread) => {
    spade.say(docs.jid, text, spadeForm({ message_type: "retrieval", ...(thread && { _thread_node: thread }) }));
    const reply = await spade.hear();
    return [formOf(reply), JSON.parse(reply.getChildText("body"))];
  };
  expect(await ask('{"query": "model5", "k": 1, "search_type": "similarity"}', "q1")).toMatchObject([
    { message_type: "retrieval_response", num_results: "1", _thread_node: "q1" },
    { documents: [{ content: "Manual for model5.", metadata: { source: "5.md" } }] },
  ]);
  expect(await ask("{}", "q2")).toMatchObject([
    { message_type: "retrieval_error", _thread_node: "q2" },
    { error: expect.any(String), query: "{}" },
  ]);
  expect(await ask("{}")).toMatchObject([{ message_type: "retrieval_response" }, { error: expect.any(String) }]);
});

test("the tool reads a SPADE retrieval agent's results and errors", async () => {
  const [spade, me] = [await team.app("spade"), await team.start("me")];
  const agent = await team.llm("assistant", searcher, {
    tools: [new RetrievalTool({ retrievalAgentJid: spade.bare })],
  });
  const answers = [
    ["retrieval_response", '{"documents": [{"content": "About cats", "metadata": {}}]}', "About cats"],
    ["retrieval_error", '{"error": "It broke."}', "It broke."],
  ];
  for (const [message_type, body, expected] of answers) {
    const reply = me.request(agent.jid, "cats");
    const query = await spade.hear();
    expect([formOf(query).message_type, query.getChildText("body")]).toEqual(["retrieval", '{"query":"cats","k":1}']);
    spade.say(query.attrs.from, body, spadeForm({ message_type, _thread_node: formOf(query)._thread_node }));
    expect((await reply).body).toContain(expected);
  }
});

test("the behaviour joins any agent, and replyTo sends its results elsewhere", async () => {
  const got = deferred();
  const [sink, agent] = [await team.answering("sink", got.resolve), await team.start("agent")];
  agent.addBehaviour(new RetrievalBehaviour({ retriever: knowledge, replyTo: sink.jid }));
  expect((await (await team.start("me")).request(agent.jid, "model9")).metadata.routed_to).toBe(sink.jid);
  expect(ids(await got.promise)).toEqual(["doc9"]);
});

test("a remote retrieval agent is a context source, and one that fails does not stop the turn", async () => {
  const source = (retrievalAgentJid, label) =>
    new RetrieverSource({ label, retriever: new RemoteRetriever({ retrievalAgentJid }) });
  const sources = [source("nobody@localhost", "GONE"), source((await start()).jid, "DOCS")];
  const agent = await team.llm("assistant", ["Here."], { extensions: [new ContextSources({ sources })] });
  const reply = await (await team.start("me")).request(agent.jid, "model42");
  expect(JSON.stringify(agent.model.requests[0].messages)).toContain("Manual for model42.");
  expect(reply).toMatchObject({ body: "Here.", data: { sources: [{ content: "Manual for model42." }] } });
});

test("a caller's filter may be looked up asynchronously, and one that is no filter admits nothing", async () => {
  const answers = [Promise.resolve({ source: "3.md" }), Promise.resolve(undefined), true, new Map([["team", "odd"]])];
  const [docs, me] = [await start({ callerFilters: () => answers.shift() }), await team.start("me")];
  expect(ids(await me.request(docs.jid, "manual"))).toEqual(["doc3"]);
  for (const code of ["forbidden", "invalid_input", "invalid_input"]) {
    await expect(me.request(docs.jid, "manual")).rejects.toMatchObject({ code });
  }
});

test("a remote search takes every option, and refuses a filter that JSON would widen", async () => {
  const asked = [];
  const docs = await start({ retriever: { search: async (_, options) => asked.push(options) && [] } });
  const remote = new RemoteRetriever({ retrievalAgentJid: docs.jid, agent: await team.start("me") });
  const options = { k: 2, searchType: "mmr", threshold: 0.4, fetchK: 9, lambdaMult: 0, filters: { team: "odd" } };
  await remote.search("manual", options);
  for (const filters of [{ team: undefined }, Promise.resolve({ team: "odd" })]) {
    await expect(remote.search("manual", { filters })).rejects.toMatchObject({ code: "invalid_input" });
  }
  expect(asked).toMatchObject([options]);
});
