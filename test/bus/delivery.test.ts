import { join } from "node:path";
import { startServer, ThreadbusError } from "threadbus";
import { describe, expect, onTestFinished, test } from "vitest";
import { relayed } from "../relay.ts";
import { scratch } from "../scratch.ts";
import { aborted, deferred, useTeam } from "../team.ts";

const team = useTeam();
const echo = (message) => message.body;
const codeOf = (promise) => promise.then(({ body }) => body).catch((error) => error.code);

describe("a failure has a code of its own", () => {
  test("no_handler, when no behaviour matches", async () => {
    const picky = await team.create("picky");
    picky.onRequest(echo, { template: { metadata: { topic: "sums" } } });
    await picky.start();
    const me = await team.start("me");
    expect(await codeOf(me.request(picky.jid, "hello"))).toBe("no_handler");
    expect(await codeOf(me.request(picky.jid, "hello", { metadata: { topic: "sums" } }))).toBe("hello");
  });

  test("handler_failed, which keeps the cause from the caller; the next request works", async () => {
    const causes = [];
    const fragile = await team.answering("fragile", ({ body }) => {
      if (body === "break") throw new Error("password=hunter2");
      if (body === "refuse") throw new ThreadbusError("invalid_input", "Say it nicely.");
      return body === "number" ? 42 : body;
    });
    fragile.on("error", (error) => causes.push(error.message));
    const me = await team.start("me");
    const error = await me.request(fragile.jid, "break").catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ThreadbusError);
    expect(error.code).toBe("handler_failed");
    expect(error.message).not.toContain("hunter2");
    expect(causes).toEqual(["password=hunter2"]);
    await expect(me.request(fragile.jid, "refuse")).rejects.toMatchObject({
      code: "invalid_input",
      message: "Say it nicely.",
    });
    await expect(me.request(fragile.jid, "number")).rejects.toThrow(/must be a string/);
    expect(await codeOf(me.request(fragile.jid, "fine"))).toBe("fine");
  });

  test("handler_failed, not the inner code, when a request further down fails", async () => {
    const middle = await team.answering("middle", () => middle.request("nobody@localhost", "hello"));
    await expect((await team.start("me")).request(middle.jid, "go")).rejects.toMatchObject({
      code: "handler_failed",
      message: expect.stringContaining("no agent at nobody@localhost"),
    });
  });

  test("timeout, which also aborts the handler", async () => {
    const reason = deferred();
    const slow = await team.answering("slow", (_, { signal }) =>
      aborted(signal).then(() => reason.resolve(signal.reason)),
    );
    expect(await codeOf((await team.start("me")).request(slow.jid, "go", { timeoutMs: 1000 }))).toBe("timeout");
    expect(await reason.promise).toMatchObject({ code: "timeout" });
  });

  test("cancelled, once, even if the handler throws afterwards or never returns", async () => {
    const began = deferred();
    const stubborn = await team.answering("stubborn", async ({ body }, { signal }) => {
      if (body === "next") return body;
      began.resolve();
      await (body === "hang" ? new Promise(() => {}) : aborted(signal));
      throw new Error("too late");
    });
    const me = await team.start("me");
    for (const body of ["throw", "hang"]) {
      const controller = new AbortController();
      const outcome = codeOf(me.request(stubborn.jid, body, { thread: "t", signal: controller.signal }));
      await began.promise;
      controller.abort();
      expect(await outcome).toBe("cancelled");
    }
    expect(await codeOf(me.request(stubborn.jid, "next", { thread: "t" }))).toBe("next");
  });

  test("busy, past maxPending, and a refused id stays refused", async () => {
    const gate = deferred();
    const small = await team.answering("small", () => gate.promise, { maxPending: 2 });
    const account = await team.account("me");
    const me = await team.start(account);
    const outcomes = ["1", "2", "3"].map((id) => codeOf(me.request(small.jid, "go", { id })));
    expect(await outcomes[2]).toBe("busy");
    gate.resolve("done");
    expect(await Promise.all(outcomes)).toEqual(["done", "done", "busy"]);
    expect(await codeOf((await team.start(account)).request(small.jid, "go", { id: "3" }))).toBe("busy");
    expect(await codeOf(me.request(small.jid, "go"))).toBe("done");
  });

  test("forbidden, for a sender outside `allow`, whatever its letter case and resource", async () => {
    const [friend, stranger] = [await team.start("friend"), await team.start("stranger")];
    const guarded = await team.answering("guarded", echo, { allow: [friend.jid.toUpperCase()] });
    expect(await codeOf(friend.request(guarded.jid, "hello"))).toBe("hello");
    expect(await codeOf(stranger.request(guarded.jid, "hello"))).toBe("forbidden");
    expect(await codeOf(stranger.request(guarded.jid, "x".repeat(1e6)))).toBe("forbidden");
    const outward = await team.answering("outward", echo);
    expect(await codeOf(guarded.request(outward.jid, "replies still come in"))).toBe("replies still come in");
    const elsewhere = await team.answering("elsewhere", echo, { allow: ["example.com"] });
    expect(await codeOf(friend.request(elsewhere.jid, "hello"))).toBe("forbidden");
  });

  test("too_large, one byte past 8 MiB in either direction", async () => {
    const limit = 8 * 1024 * 1024;
    const grower = await team.answering("grower", ({ body, metadata }) => body + (metadata.add ?? ""));
    const me = await team.start("me");
    expect((await me.request(grower.jid, "x".repeat(limit))).body.length).toBe(limit);
    expect(await codeOf(me.request(grower.jid, "x".repeat(limit + 1)))).toBe("too_large");
    const wordy = await team.answering("wordy", () => "x".repeat(limit + 1));
    expect(await codeOf(me.request(wordy.jid, "go"))).toBe("too_large");
  });

  test("loop, naming the chain, when two agents always delegate to each other", async () => {
    for (const [thread, hops] of [
      [undefined, 18],
      ["same", 5],
    ]) {
      const a = await team.answering("a", ({ body }) => a.request(b.jid, body, { thread }));
      const b = await team.answering("b", ({ body }) => b.request(a.jid, body, { thread }));
      const me = await team.start("me");
      const error = await me.request(a.jid, "you do it").catch((thrown) => thrown);
      expect(error).toMatchObject({
        code: "loop",
        message: expect.stringContaining(`${me.jid} → ${a.jid} → ${b.jid} → ${a.jid}`),
      });
      expect(error.message.split("→")).toHaveLength(hops);
    }
  });

  test("no_such_agent, also for a peer that was known before its account went", async () => {
    const server = await startServer({ port: 0 });
    onTestFinished(() => server.stop());
    const [gone, me] = [
      await team.answering(await server.account("gone"), echo),
      await team.start(await server.account("me")),
    ];
    await me.request(gone.jid, "hello");
    await gone.stop();
    await server.removeAccount("gone");
    expect(await codeOf(me.request(gone.jid, "hello"))).toBe("no_such_agent");
  });

  test("invalid_input and stopped, before anything is sent", async () => {
    const me = await team.create("me");
    expect(await codeOf(me.request("a@localhost", "x"))).toBe("stopped");
    await me.start();
    const mistakes = [
      ["not a jid", "x"],
      ["a@b", {}],
      ["a@b", "x", { id: "a b" }],
      ["a@b", "x", { timeoutMs: Number.NaN }],
      ["a@b", "x", { metadata: { n: 1 } }],
    ];
    for (const mistake of mistakes) expect(await codeOf(me.request(...mistake))).toBe("invalid_input");
    expect(me.traces.list()).toEqual([]);
  });
});

describe("turns", () => {
  test("of one conversation run in order, and conversations side by side up to the limit", async () => {
    const gates = new Map();
    const hold = ({ body }) => new Promise((resolve) => gates.set(body, () => resolve(body)));
    const worker = await team.answering("worker", hold, { maxConcurrency: 2 });
    const me = await team.start("me");
    const replies = ["a1", "a2", "b1", "c1"].map((body) => me.request(worker.jid, body, { thread: body[0] }));
    await expect.poll(() => worker.traces.list().length >= 4 && [...gates.keys()]).toEqual(["a1", "b1"]);
    for (const [body, next] of [
      ["b1", "c1"],
      ["a1", "a2"],
    ]) {
      gates.get(body)();
      await expect.poll(() => [...gates.keys()].at(-1)).toBe(next);
    }
    for (const open of gates.values()) open();
    expect((await Promise.all(replies)).map((reply) => reply.body)).toEqual(["a1", "a2", "b1", "c1"]);
  });

  test("of two senders never share a conversation by naming the same thread", async () => {
    const teller = await team.answering("teller", ({ conversation }) => conversation);
    for (const me of [await team.start("ann"), await team.start("bob")]) {
      expect((await me.request(teller.jid, "?", { thread: "t" })).body).toBe(`${me.jid}/t`);
    }
  });

  test("hold no slot while they wait for a person", async () => {
    const person = await team.app("person");
    const handle = ({ body }) => (body === "quick" ? body : desk.request(person.bare, body, { question: true }));
    const desk = await team.answering("desk", handle, { maxConcurrency: 1 });
    const me = await team.start("me");
    const slow = me.request(desk.jid, "slow");
    await person.hear();
    expect((await me.request(desk.jid, "quick")).body).toBe("quick");
    person.say(desk.jid, "at last");
    expect((await slow).body).toBe("at last");
  });

  test("pass on the chain, and the user's rights only through a trusted sender", async () => {
    const middle = await team.answering("middle", ({ body }) => middle.request(body, "who?"));
    const tell = ({ chain, user }) => ({ data: { chain, user } });
    const [wary, trusting] = [
      await team.answering("wary", tell),
      await team.answering("trusting", tell, { trusted: [middle.jid] }),
    ];
    const me = await team.start("me");
    expect((await me.request(middle.jid, wary.jid)).data).toEqual({ chain: [me.jid, middle.jid], user: middle.jid });
    expect((await me.request(middle.jid, trusting.jid)).data).toEqual({ chain: [me.jid, middle.jid], user: me.jid });
  });

  test("stream deltas, where a new attempt voids the text before it", async () => {
    const writer = await team.answering("writer", (_, turn) => {
      turn.stream("dra\0");
      turn.restartStream();
      turn.progress({ step: 2 });
      turn.stream("final");
      return "final";
    });
    const deltas = [];
    await (await team.start("me")).request(writer.jid, "write", { onDelta: (delta) => deltas.push(delta) });
    expect(deltas).toEqual([
      { attempt: 1, text: "dra\0" },
      { attempt: 2, text: "" },
      { attempt: 2, text: "", progress: { step: 2 } },
      { attempt: 2, text: "final" },
    ]);
  });

  test.for(["request", "send"])("are never started by an answer: one %s makes two messages in all", async (how) => {
    let turns = 0;
    const [a, b] = [await team.answering("a", () => `a${++turns}`), await team.answering("b", () => `b${++turns}`)];
    await a[how](b.jid, "hello");
    await expect.poll(() => a.traces.list().map(({ body }) => body)).toEqual(["hello", "b1"]);
    await (await team.start("me")).request(a.jid, "anything else?");
    expect(turns).toBe(2);
  });
});

describe("stopping and starting", () => {
  test("stop lets a running turn finish, and leaves what comes later for the next start", async () => {
    const [began, gate] = [deferred(), deferred()];
    const worker = await team.answering("worker", ({ body }) => {
      began.resolve();
      return gate.promise.then(() => body);
    });
    const me = await team.start("me");
    const running = me.request(worker.jid, "running");
    await began.promise;
    const stopped = worker.stop();
    const later = me.request(worker.jid, "later");
    gate.resolve();
    await stopped;
    expect((await running).body).toBe("running");
    await worker.start();
    expect((await later).body).toBe("later");
  });

  test("a handler cut off half-way is reported as unknown, and what waited behind it runs", async () => {
    const [account, store, began] = [await team.account("worker"), join(scratch(), "w.db"), deferred()];
    const first = await team.answering(account, () => new Promise(() => began.resolve()), { store });
    const me = await team.start("me");
    const outcomes = ["cut", "queued"].map((body) => codeOf(me.request(account.jid, body, { thread: "t" })));
    await began.promise;
    await first.stop({ drainMs: 0 });
    await team.answering(account, echo, { store });
    expect(await Promise.all(outcomes)).toEqual(["outcome_unknown", "queued"]);
  });

  test("an idempotent handler resumes after its finished steps, and waits for the same inner request", async () => {
    const [account, store, gate] = [await team.account("worker"), join(scratch(), "w.db"), deferred()];
    const effects = [];
    const inner = await team.answering("inner", () => effects.push("inner") && gate.promise);
    const start = async () => {
      const worker = await team.create(account, { store });
      const handle = async (_, turn) => {
        const receipt = await turn.step("charge", () => effects.push("charge"));
        await worker.send(inner.jid, "note", { thread: "notes" });
        return `${receipt} ${(await worker.request(inner.jid, "ask")).body}`;
      };
      worker.onRequest(handle, { idempotent: true });
      await worker.start();
      return worker;
    };
    const first = await start();
    const reply = (await team.start("me")).request(account.jid, "go");
    await expect.poll(() => effects).toHaveLength(3);
    await first.stop({ drainMs: 0 });
    await start();
    gate.resolve("answered");
    expect((await reply).body).toBe("1 answered");
    expect(effects).toEqual(["charge", "inner", "inner"]);
  });

  test.for(["a file", "memory"])(
    "a restarted requester with its store in %s collects the outcome by id",
    async (where) => {
      const [account, gate] = [await team.account("me"), deferred()];
      const settings = { store: where === "memory" ? undefined : join(scratch(), "me.db") };
      let runs = 0;
      const worker = await team.answering("worker", () => ++runs && gate.promise);
      const first = await team.start(account, settings);
      const interrupted = codeOf(first.request(worker.jid, "go", { id: "job-7" }));
      await expect.poll(() => runs).toBe(1);
      await first.stop();
      expect(await interrupted).toBe("stopped");
      gate.resolve("done");
      expect(await codeOf((await team.start(account, settings)).request(worker.jid, "go", { id: "job-7" }))).toBe(
        "done",
      );
      expect(runs).toBe(1);
    },
  );

  test("what is sent while the link is down goes out in order after a restart", async () => {
    const [relay, store, got] = [await relayed(await team.account("me")), join(scratch(), "me.db"), []];
    const sink = await team.answering("sink", ({ body }) => void got.push(body));
    const first = await team.start(relay.account, { store });
    relay.refuse(true);
    relay.cut();
    await expect.poll(() => first.status).toBe("reconnecting");
    for (const body of ["one", "two"]) await first.send(sink.jid, body);
    await first.stop();
    relay.refuse(false);
    await team.start(relay.account, { store });
    await expect.poll(() => got).toEqual(["one", "two"]);
  });

  test("two processes cannot run one agent on one store", async () => {
    const [account, store] = [await team.account("worker"), join(scratch(), "w.db")];
    const first = await team.start(account, { store });
    await expect(team.start(account, { store })).rejects.toMatchObject({ code: "conflict" });
    expect(first.status).toBe("online");
  });

  test("a server with a small stanza limit costs a few reconnections, not a loop", async () => {
    const server = await startServer({ port: 0, limits: { stanzaBytes: 40_000 } });
    onTestFinished(() => server.stop());
    const [responder, me] = [
      await team.answering(await server.account("echo"), echo),
      await team.start(await server.account("me")),
    ];
    expect((await me.request(responder.jid, "x".repeat(500_000))).body).toHaveLength(500_000);
  });
});
