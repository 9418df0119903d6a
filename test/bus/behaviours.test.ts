import { join } from "node:path";
import { CyclicBehaviour, FSMBehaviour, OneShotBehaviour, PeriodicBehaviour, TimeoutBehaviour } from "threadbus";
import { describe, expect, test } from "vitest";
import { scratch } from "../scratch.ts";
import { deferred, useTeam } from "../team.ts";

const team = useTeam();
const answerer = (answer, options) =>
  new CyclicBehaviour({
    ...options,
    async run(behaviour) {
      const message = await behaviour.receive();
      await behaviour.reply(message, answer(message));
    },
  });

describe("a cyclic behaviour", () => {
  test("answers from its mailbox, also what was sent before its agent started", async () => {
    const [agent, me] = [await team.create("agent"), await team.start("me")];
    agent.addBehaviour(answerer(({ body }) => body.toUpperCase()));
    const early = me.request(agent.jid, "early");
    await agent.start();
    expect([(await early).body, (await me.request(agent.jid, "late")).body]).toEqual(["EARLY", "LATE"]);
  });

  test("that throws is reported, fails the request in hand, and lives on", async () => {
    const [agent, me, errors] = [await team.start("agent"), await team.start("me"), []];
    agent.on("error", (error) => errors.push(error.name));
    agent.addBehaviour(answerer(({ body }) => JSON.parse(body)));
    await expect(me.request(agent.jid, "{")).rejects.toMatchObject({ code: "handler_failed" });
    expect((await me.request(agent.jid, '"fine"')).body).toBe("fine");
    expect(errors).toEqual(["SyntaxError"]);
  });

  test("that never waits leaves the agent able to answer", async () => {
    const agent = await team.answering("agent", () => "alive");
    agent.addBehaviour(new CyclicBehaviour({ run() {}, mailboxSize: 1 }));
    const me = await team.start("me");
    for (let round = 0; round < 3; round++) expect((await me.request(agent.jid, "?")).body).toBe("alive");
  });

  test("has a bounded mailbox, whose requests find another taker or an error when it is killed", async () => {
    const [agent, me] = [await team.start("agent"), await team.start("me")];
    const idle = agent.addBehaviour(new PeriodicBehaviour({ periodMs: 1e9, template: {}, mailboxSize: 1, run() {} }));
    const [kept, refused] = ["kept", "refused"].map((body) => me.request(agent.jid, body).catch((error) => error.code));
    expect([await refused, idle.waiting]).toEqual(["busy", 1]);
    idle.kill();
    expect(await kept).toBe("no_handler");
  });

  test("does not answer an answer, so two of them exchange two messages", async () => {
    const [a, b, answered] = [await team.start("a"), await team.start("b"), []];
    const run = async (behaviour) => answered.push(await behaviour.reply(await behaviour.receive(), "you too"));
    for (const agent of [a, b]) agent.addBehaviour(new CyclicBehaviour({ run }));
    await a.send(b.jid, "good day");
    await expect.poll(() => answered.toSorted()).toEqual([false, true]);
    expect(a.traces.list().map(({ direction, kind }) => `${direction} ${kind}`)).toEqual([
      "sent inform",
      "received reply",
    ]);
  });

  test("finds its unread messages again after a restart, and one that it had in hand is unknown", async () => {
    const [account, store, me, taken] = [
      await team.account("agent"),
      join(scratch(), "a.db"),
      await team.start("me"),
      deferred(),
    ];
    const first = await team.start(account, { store });
    const holder = first.addBehaviour(
      new CyclicBehaviour({ run: (self) => self.receive().then(() => new Promise(() => taken.resolve())) }),
    );
    const outcomes = ["in hand", "unread"].map((body) =>
      me.request(account.jid, body).then(
        (reply) => reply.body,
        (error) => error.code,
      ),
    );
    await taken.promise;
    await expect.poll(() => holder.waiting).toBe(1);
    await first.stop({ drainMs: 0 });
    const second = await team.create(account, { store });
    second.addBehaviour(answerer(({ body }) => body));
    await second.start();
    expect(await Promise.all(outcomes)).toEqual(["outcome_unknown", "unread"]);
  });
});

describe("a behaviour's life", () => {
  test("runs its hooks around it, pauses with its agent, and ends for good when killed", async () => {
    const [agent, log] = [await team.create("agent"), []];
    const hooks = { onStart: () => log.push("start"), onEnd: (self) => log.push(`end ${self.state}`) };
    const behaviour = agent.addBehaviour(answerer(() => "", hooks));
    await agent.start();
    await agent.stop();
    await agent.start();
    behaviour.kill(7);
    await behaviour.join();
    expect(log).toEqual(["start", "end idle", "start", "end killed"]);
    expect(behaviour.exitCode).toBe(7);
    await expect.poll(() => agent.behaviours).toEqual([]);
  });

  test("a one-shot sends, waits for the answer or gives up, and can stop its own agent", async () => {
    const [agent, peer, got] = [await team.create("agent"), await team.answering("peer", () => "pong"), []];
    const run = async (self) => {
      got.push(await self.receive({ timeoutMs: 0 }), await self.receive({ timeoutMs: 10 }));
      await self.agent.send(peer.jid, "ping");
      got.push((await self.receive()).body);
      await self.agent.stop();
    };
    agent.addBehaviour(new OneShotBehaviour({ run }));
    await agent.start();
    await expect.poll(() => agent.status).toBe("stopped");
    expect(got).toEqual([undefined, undefined, "pong"]);
  });

  test("a one-shot that throws ends with the error as its exit code", async () => {
    const agent = await team.start("agent");
    const behaviour = agent.addBehaviour(new OneShotBehaviour({ run: () => Promise.reject(new Error("broken")) }));
    await behaviour.join();
    expect([behaviour.state, behaviour.exitCode.message, agent.status]).toEqual(["done", "broken", "online"]);
  });

  test("periodic and timeout behaviours keep to their times, and swallow no requests", async () => {
    const [agent, me, times] = [await team.start("agent"), await team.start("me"), []];
    const startAt = new Date(Date.now() + 100);
    const run = (self) => {
      if (times.push(Date.now()) === 1) throw new Error("the first run fails");
      if (times.length === 4) self.kill();
    };
    const periodic = agent.addBehaviour(new PeriodicBehaviour({ periodMs: 40, startAt, run }));
    let firedAt;
    const timeout = agent.addBehaviour(new TimeoutBehaviour({ startAt, run: () => (firedAt = Date.now()) }));
    await expect(me.request(agent.jid, "anyone?")).rejects.toMatchObject({ code: "no_handler" });
    await Promise.all([periodic.join(), timeout.join()]);
    expect(firedAt).toBeGreaterThanOrEqual(+startAt);
    expect(times[3] - startAt).toBeGreaterThanOrEqual(3 * 40 - 5);
  });

  test("a handler whose onStart fails fails the agent's start, and is tried again with the next", async () => {
    const agent = await team.create("agent");
    let tries = 0;
    agent.onRequest(() => "ready", {
      onStart: () => (++tries === 1 ? Promise.reject(new Error("not yet")) : undefined),
    });
    await expect(agent.start()).rejects.toThrow("not yet");
    await agent.start();
    expect((await (await team.start("me")).request(agent.jid, "?")).body).toBe("ready");
  });
});

describe("a state machine", () => {
  const states = (log) => ({
    waiting: { to: ["done"], run: async (self) => (await self.receive()).body, onEnd: () => log.push("left waiting") },
    done: { onStart: () => log.push("entered done"), run() {} },
  });

  test("follows its transitions on messages until a final state", async () => {
    const [agent, me, log] = [await team.start("agent"), await team.start("me"), []];
    const machine = agent.addBehaviour(new FSMBehaviour({ initial: "waiting", states: states(log) }));
    await me.send(agent.jid, "done");
    await machine.join();
    expect([machine.currentState, machine.exitCode, log]).toEqual([
      "done",
      undefined,
      ["left waiting", "entered done"],
    ]);
    expect(machine.toGraphviz()).toContain('"waiting" -> "done";');
  });

  test("refuses a state or a transition that was not declared", async () => {
    expect(() => new FSMBehaviour({ initial: "nowhere", states: states([]) })).toThrow(/no state "nowhere"/);
    const [agent, me] = [await team.start("agent"), await team.start("me")];
    const machine = agent.addBehaviour(new FSMBehaviour({ initial: "waiting", states: states([]) }));
    await me.send(agent.jid, "waiting");
    await machine.join();
    expect(machine.exitCode.message).toMatch(/cannot go from "waiting" to "waiting"/);
  });
});

describe("an agent", () => {
  test("gives a message to every matching mailbox, and to a catch-all handler only if no template claims it", async () => {
    const [agent, me, seen] = [await team.answering("agent", () => "catch-all"), await team.start("me"), []];
    agent.addBehaviour(
      answerer(() => "sums", { template: { sender: me.jid.toUpperCase(), metadata: { topic: "sums" } } }),
    );
    agent.addBehaviour(new CyclicBehaviour({ run: async (self) => seen.push((await self.receive()).body) }));
    expect((await me.request(agent.jid, "one", { metadata: { topic: "sums" } })).body).toBe("sums");
    expect((await me.request(agent.jid, "two")).body).toBe("catch-all");
    await expect.poll(() => seen).toEqual(["one", "two"]);
  });

  test("keeps values in its store, also while it is stopped", async () => {
    const [account, store] = [await team.account("agent"), join(scratch(), "a.db")];
    const first = await team.create(account, { store });
    await Promise.all([first.set("any key \0", { n: 1 }), first.set("gone", 1)]);
    await first.set("gone", undefined);
    const second = await team.start(account, { store });
    expect([await second.get("any key \0"), await second.get("gone")]).toEqual([{ n: 1 }, undefined]);
  });

  test("stays stopped when told to stop, start and stop in quick succession", async () => {
    const agent = await team.start("agent");
    const results = await Promise.allSettled([agent.stop(), agent.start(), agent.stop()]);
    expect([agent.status, results[1].reason?.code]).toEqual(["stopped", "stopped"]);
  });

  test("keeps a bounded trace of its messages", async () => {
    const [agent, me] = [await team.answering("agent", ({ body }) => body), await team.start("me")];
    await Promise.all(Array.from({ length: 600 }, () => me.request(agent.jid, "x".repeat(400))));
    await me.request(agent.jid, "last");
    expect(me.traces.list()).toHaveLength(1000);
    expect(me.traces.list()[0].body).toHaveLength(300);
    expect(me.traces.list({ peer: agent.jid, direction: "sent", limit: 1 })).toMatchObject([
      { kind: "request", body: "last" },
    ]);
  });

  test("approves subscriptions only when told to", async () => {
    const [watcher, open, shy] = [
      await team.start("watcher"),
      await team.start("open", { presence: { approveAll: true } }),
      await team.start("shy"),
    ];
    const asked = new Promise((resolve) => shy.presence.on("subscribe", resolve));
    for (const agent of [shy, open]) watcher.presence.subscribe(agent.jid);
    expect(await asked).toEqual({ jid: watcher.jid });
    await expect.poll(() => watcher.presence.contact(open.jid).subscription).toBe("to");
    expect(watcher.presence.contact(shy.jid)).toMatchObject({ subscription: "none", pending: true });
  });
});
