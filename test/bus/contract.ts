// What agents do on every XMPP server.
import { join } from "node:path";
import { HumanInTheLoopTool, KnowledgeBase, RetrievalAgent, RetrievalTool } from "threadbus";
import { expect, onTestFinished, test } from "vitest";
import { relayed } from "../relay.ts";
import { scratch } from "../scratch.ts";
import { aborted, deferred, useTeam } from "../team.ts";

const echo = (message) => message.body;

export function agentContract(kind) {
  const team = useTeam(kind, { registration: true });

  test("a request gets its reply, with thread, metadata and data both ways", async () => {
    const mirror = await team.answering("mirror", ({ body, metadata, data, thread, sender }) => ({
      body,
      metadata: { ...metadata, sender },
      data: { data, thread },
    }));
    const me = await team.start("me");
    // The first request goes to a peer of unknown make, the second to a known one.
    for (const thread of ["first", "second"]) {
      const reply = await me.request(mirror.jid.toUpperCase(), "hello", { thread, metadata: { a: "1" }, data: [null] });
      expect(reply).toMatchObject({ kind: "reply", body: "hello", thread, sender: mirror.jid });
      expect(reply.metadata).toEqual({ a: "1", sender: me.jid });
      expect(reply.data).toEqual({ data: [null], thread });
    }
  });

  test.for(["websocketService", "directTlsService"])("an agent works over its %s", async (name, { skip }) => {
    if (!team.server[name]) skip();
    const far = await team.answering("far", echo, { service: team.server[name] });
    const me = await team.start("me");
    expect((await me.request(far.jid, "é😀".repeat(30_000))).body).toBe("é😀".repeat(30_000));
  });

  test("any text arrives unchanged, and the stream stays up", async () => {
    const [responder, me] = [await team.answering("echo", echo), await team.start("me")];
    const changes = [];
    for (const agent of [responder, me]) agent.on("status", (status) => changes.push(status));
    const texts = [
      "\x1b[0m\0",
      "\uffff\ufffe",
      "a\r\nb\r",
      "\ud800 alone",
      "",
      " \n\t",
      "]]><x/>&amp;",
      "😀".repeat(45_000),
    ];
    for (const text of texts) {
      const reply = await me.request(responder.jid, text, { thread: `t${text.slice(0, 9)}` });
      expect(reply.body === text).toBe(true);
      expect(reply.thread).toBe(`t${text.slice(0, 9)}`);
    }
    expect(changes).toEqual([]);
  });

  test("a megabyte of quotes crosses a server with a stanza limit of 256 KiB", async () => {
    const [responder, me] = [await team.answering("echo", echo), await team.start("me")];
    const text = '"<'.repeat(512 * 1024);
    expect((await me.request(responder.jid, text)).body === text).toBe(true);
  });

  test("twenty requests to a stopped agent are each answered once when it starts", async () => {
    const account = await team.account("late");
    const me = await team.start("me");
    const bodies = Array.from({ length: 20 }, (_, index) => `request ${index}`);
    const replies = Promise.all(bodies.map((body) => me.request(account.jid, body)));
    await me.request(me.jid, "behind the others").catch(() => {});
    const handled = [];
    await team.answering(account, ({ body }) => handled.push(body) && body);
    expect((await replies).map((reply) => reply.body)).toEqual(bodies);
    expect(handled).toEqual(bodies);
  });

  test("an address that does not exist is an error, not a timeout", async () => {
    const me = await team.start("me");
    await expect(me.request("nobody@localhost", "hello", { timeoutMs: 20_000 })).rejects.toMatchObject({
      code: "no_such_agent",
      message: expect.stringContaining("nobody@localhost"),
    });
  });

  test("the same id, during the run and after it, gives one run and the same reply", async () => {
    let runs = 0;
    const gate = deferred();
    const worker = await team.answering("worker", async () => `run ${++runs}${await gate.promise}`);
    const account = await team.account("me");
    const [first, second, third] = await Promise.all([1, 2, 3].map(() => team.start(account)));
    const early = first.request(worker.jid, "go", { id: "order-1" });
    await expect.poll(() => runs).toBe(1);
    const during = second.request(worker.jid, "go", { id: "order-1" });
    await expect.poll(() => worker.traces.list({ direction: "received" }).length).toBe(2);
    gate.resolve("!");
    const replies = [await early, await during, await third.request(worker.jid, "go", { id: "order-1" })];
    expect(replies.map((reply) => reply.body)).toEqual(["run 1!", "run 1!", "run 1!"]);
  });

  test.for(["requester", "responder"])("a link of the %s that stalls without closing is noticed", async (side) => {
    const relay = await relayed(await team.account(side));
    const quick = { linkTimeoutMs: 1000 };
    const handled = [];
    const handle = ({ body }) => handled.push(body) && body;
    const responder = await team.answering(side === "responder" ? relay.account : "responder", handle, quick);
    const me = await team.start(side === "requester" ? relay.account : "requester", quick);
    await me.request(responder.jid, "before");
    relay.stall();
    const replies = await Promise.all(["a", "b", "c"].map((body) => me.request(responder.jid, body)));
    expect(replies.map((reply) => reply.body)).toEqual(["a", "b", "c"]);
    expect(handled.toSorted()).toEqual(["a", "b", "before", "c"]);
  });

  test("a caller that reconnects in mid-stream gets the final reply", async () => {
    const relay = await relayed(await team.account("me"));
    const gate = deferred();
    const writer = await team.answering("writer", async (_, turn) => {
      turn.stream("first ");
      await gate.promise;
      turn.stream("second");
      return "first second";
    });
    const me = await team.start(relay.account);
    const onDelta = () => {
      relay.cut();
      gate.resolve();
    };
    expect((await me.request(writer.jid, "write", { onDelta })).body).toBe("first second");
  });

  test("a second process on the same resource ends the first with a clear error", async () => {
    const account = await team.account("twin");
    const fixed = { ...account, jid: `${account.jid}/only` };
    const first = await team.answering(fixed, () => "first");
    const failure = deferred();
    first.on("error", failure.resolve);
    const second = await team.answering(fixed, () => "second");
    expect(await failure.promise).toMatchObject({ code: "conflict", message: expect.stringContaining("/only") });
    await expect.poll(() => first.status).toBe("stopped");
    expect((await (await team.start("me")).request(second.jid, "who?")).body).toBe("second");
  });

  test("cancelling a request stops the whole chain and withdraws its question", async () => {
    const person = await team.app("person");
    const stopped = [];
    const pass = (name, next, options) => async (message, turn) => {
      void aborted(turn.signal).then(() => stopped.push(name));
      return agents[name].request(next(), message.body, options);
    };
    const agents = {
      c: await team.answering(
        "c",
        pass("c", () => person.bare, { question: true }),
      ),
      b: await team.answering(
        "b",
        pass("b", () => agents.c.jid),
      ),
    };
    const controller = new AbortController();
    const outcome = (await team.start("a")).request(agents.b.jid, "May I?", { signal: controller.signal });
    expect(await person.hearText()).toContain("May I?");
    controller.abort();
    await expect(outcome).rejects.toMatchObject({ code: "cancelled" });
    expect(await person.hearText()).toMatch(/withdrawn/);
    expect(stopped).toEqual(["b", "c"]);
  });

  test("an assistant searches, asks a person, is restarted, and answers with its sources", async () => {
    const knowledge = await KnowledgeBase.open({});
    onTestFinished(() => knowledge.close());
    await knowledge.add([{ id: "faq", content: "Refunds take five days.", metadata: { source: "faq.md" } }]);
    const docs = await team.start("docs", { retriever: knowledge }, RetrievalAgent);
    const [expert, me, account] = [await team.app("expert"), await team.start("me"), await team.account("desk")];
    const settings = {
      store: join(scratch(), "desk.db"),
      tools: [
        new RetrievalTool({ retrievalAgentJid: docs.jid }),
        new HumanInTheLoopTool({ humanExpertJid: expert.bare }),
      ],
    };
    const search = { toolCalls: [{ name: "retrieve_documents", arguments: { query: "refund" } }] };
    const ask = { toolCalls: [{ name: "ask_human_expert", arguments: { question: "Also for gifts?" } }] };
    const first = await team.llm(account, [search, ask], settings);
    const reply = me.request(account.jid, "Refund for a gift?");
    expect(await expert.hearText()).toContain("Also for gifts?");
    await first.stop();
    expert.say(account.jid, "Yes, as credit.");
    const second = await team.llm(account, [({ messages }) => messages.at(-1).content], settings);
    expect(await reply).toMatchObject({
      body: "Yes, as credit.",
      data: { sources: [{ uri: "faq.md" }, { uri: `xmpp:${expert.bare}` }] },
    });
    expect(JSON.stringify(second.model.requests[0].messages)).toContain("Refunds take five days.");
    expect(docs.getRetrievalStats().totalQueries).toBe(1);
    expect(await expert.unheard()).toEqual([]);
  });

  test("a subscription shows a contact's presence until it is taken back", async () => {
    const [watcher, watched] = [await team.start("watcher"), await team.start("watched")];
    const seen = [];
    watcher.presence.on("available", ({ show, status }) => seen.push([show, status]));
    watcher.presence.on("unavailable", ({ jid }) => seen.push(jid));
    watched.presence.on("subscribe", ({ jid }) => watched.presence.approve(jid));
    watcher.presence.subscribe(watched.jid);
    await expect.poll(() => seen.at(-1)).toEqual([undefined, undefined]);
    watched.presence.set({ show: "dnd", status: "<busy> & 😀" });
    await expect.poll(() => seen.at(-1)).toEqual(["dnd", "<busy> & 😀"]);
    expect(watcher.presence.contacts()).toMatchObject([{ jid: watched.jid, subscription: "to", pending: false }]);
    watched.presence.deny(watcher.jid);
    await expect.poll(() => seen.at(-1)).toBe(watched.jid);
    await expect
      .poll(() => watcher.presence.contact(watched.jid))
      .toMatchObject({ subscription: "none", resources: {} });
  });

  test("an agent describes itself to all whom it allows, and reports to its operators alone", async () => {
    const [operator, other] = [await team.start("operator"), await team.start("other")];
    const profile = { description: "Adds <numbers>.", skills: ["sums", "carrying"] };
    const adder = await team.answering("adder", echo, { ...profile, operators: [operator.jid] });
    await other.request(adder.jid, "1 + 1");
    await expect.poll(() => other.describe(adder.jid)).toEqual(profile);
    await expect(other.getReport(adder.jid)).rejects.toMatchObject({ code: "forbidden" });
    await expect
      .poll(() => operator.getReport(adder.jid))
      .toMatchObject({
        behaviours: [{ name: "RequestBehaviour", state: "running" }],
        spans: [{ kind: "turn", name: other.jid, outcome: "ok" }],
      });
  });

  test("an agent registers its own account, also with a password beyond ASCII", async () => {
    const account = {
      ...(await team.account("model")),
      jid: `fresh-${Date.now()}@localhost`,
      password: "pässwörd 密码",
    };
    await expect(team.start(account)).rejects.toMatchObject({ code: "auth_failed" });
    await (await team.start(account, { register: true })).stop();
    expect((await team.start(account, { register: true })).status).toBe("online");
    await expect(team.start({ ...account, password: "other" }, { register: true })).rejects.toMatchObject({
      code: "auth_failed",
    });
  });

  test("a certificate that is not trusted is refused", async () => {
    await expect(team.start("wary", { ca: undefined })).rejects.toMatchObject({
      code: "tls_failed",
      message: expect.stringMatching(/not trusted.*`ca`/),
    });
  });

  test("requests that are open while the server restarts are answered", async () => {
    const gate = deferred();
    let runs = 0;
    const worker = await team.answering("worker", ({ body }) => ++runs && gate.promise.then(() => body));
    const me = await team.start("me");
    const before = me.request(worker.jid, "before");
    await expect.poll(() => runs).toBe(1);
    const restarted = team.server.restart();
    await expect.poll(() => me.status).toBe("reconnecting");
    gate.resolve();
    const during = me.request(worker.jid, "during");
    await restarted;
    expect([(await before).body, (await during).body, runs]).toEqual(["before", "during", 2]);
  });
}
