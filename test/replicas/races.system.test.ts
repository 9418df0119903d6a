// Moments at which a replica could act without its lease, strand a turn or cut one off for nothing.
import pg from "pg";
import { CyclicBehaviour } from "threadbus";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { FaultyProxy } from "../faults/proxy.ts";
import { ejabberd } from "../servers/index.ts";
import { postgresAvailable, startPostgres } from "../servers/postgres.ts";
import { aborted, deferred, useTeam } from "../team.ts";
import { patient, three } from "./three.ts";

const available = postgresAvailable();
let postgres;
beforeAll(async () => {
  if (available) postgres = await startPostgres();
});
afterAll(() => postgres?.stop());

/** Does at once what the others would do after some seconds of silence. The leases count from the oldest. */
async function revoke(owner, holder, index = 0) {
  const client = new pg.Client(postgres.url);
  await client.connect();
  const lease = "SELECT fence FROM threadbus_leases WHERE owner = $1 AND holder ^@ $2 ORDER BY fence OFFSET $3 LIMIT 1";
  const { rowCount } = await client
    .query(`DELETE FROM threadbus_leases WHERE fence = (${lease})`, [owner, holder, index])
    .finally(() => client.end());
  expect(rowCount).toBe(1);
}

async function proxyTo(port) {
  const proxy = await FaultyProxy.start(Number(port));
  onTestFinished(() => proxy.close());
  return proxy;
}

/** The store, through a link that can be stalled. */
async function distantStore() {
  const url = new URL(postgres.url);
  const proxy = await proxyTo(url.port);
  url.port = new URL(proxy.services[0]).port;
  return { proxy, store: url.href };
}

const outcomeOf = (work) =>
  work.then(
    () => "done",
    (error) => error.code,
  );

describe.skipIf(!available)("a replica", () => {
  const team = useTeam();

  test("that has lost its lease and does not know it yet can neither send nor cancel", async () => {
    const [answer, woken, heard, runs] = [deferred(), deferred(), [], []];
    const other = await team.answering("other", ({ body }) => heard.push(body) && answer.promise);
    const { proxy, store } = await distantStore();
    const { jid, replicas, ask } = await three(team, postgres.url, async (account, index) => {
      const handle = async ({ body }) => {
        const patience = new AbortController();
        if (index === 1) void woken.promise.then(() => patience.abort());
        runs.push(index);
        return (await agent.request(other.jid, body, { signal: patience.signal })).body;
      };
      const agent = await team.answering({ ...account, ...(index === 1 && { store }) }, handle, { idempotent: true });
      return agent;
    });
    const outcomes = Promise.all(["a", "b", "c"].map((body) => ask(body)));
    await expect.poll(() => heard).toHaveLength(3);
    const stall = proxy.stall();
    proxy.refusing = true;
    await revoke(jid, "replica-", 1);
    await expect.poll(() => runs, patient).toHaveLength(4);

    woken.resolve();
    await expect.poll(() => replicas[1].traces.list().some(({ kind }) => kind === "cancel")).toBe(true);
    const sent = await outcomeOf(replicas[1].send(other.jid, "stale", { timeoutMs: 1000 }));
    answer.resolve("yes");
    expect([await outcomes, sent, heard.toSorted()]).toEqual([["yes", "yes", "yes"], "timeout", ["a", "b", "c"]]);
    proxy.refusing = false;
    stall.resume();
  });

  test("that has rejoined lets no turn from before send or store anything", async () => {
    const [woken, late, heard, statuses] = [deferred(), deferred(), [], []];
    const other = await team.answering("other", ({ body }) => void heard.push(body));
    const account = { ...(await team.account("agent")), store: postgres.url };
    const agent = await team.answering(account, async () => {
      await revoke(account.jid, "replica-");
      await woken.promise;
      late.resolve(await Promise.all([agent.send(other.jid, "stale"), agent.set("k", "stale")].map(outcomeOf)));
    });
    agent.on("status", (status) => statuses.push(status));
    expect(await outcomeOf(other.request(agent.jid, "work"))).toBe("outcome_unknown");
    await expect.poll(() => statuses).toEqual(["reconnecting", "online"]);
    woken.resolve();
    expect(await late.promise).not.toContain("done");
    await agent.request(other.jid, "fresh");
    expect([heard, await agent.get("k")]).toEqual([["fresh"], undefined]);
  });

  test("leaves a person's answer with the server if it loses its lease while storing it", async () => {
    const [expert, me, { proxy, store }] = [await team.app("expert"), await team.start("me"), await distantStore()];
    const handle = async () => (await agent.request(expert.bare, "May I?", { question: true })).body;
    const agent = await team.answering("agent", handle, { store, idempotent: true });
    const reply = me.request(agent.jid, "work", { timeoutMs: 20_000 });
    const question = await expert.hear();
    const stall = proxy.stall();
    expert.say(agent.jid, "You may.", `<thread>${question.getChildText("thread")}</thread>`);
    await expect.poll(() => agent.traces.list().at(-1).direction).toBe("received");
    await revoke(agent.jid, "front");
    stall.resume();
    expect((await reply).body).toBe("You may.");
  });

  test("whose reply was not committed does nothing that should follow a reply", async () => {
    const [me, followed, { proxy, store }] = [await team.start("me"), [], await distantStore()];
    const handle = async (_, turn) => {
      turn.afterReply(() => followed.push(true));
      const stall = proxy.stall();
      await revoke(agent.jid, "front");
      setImmediate(stall.resume);
    };
    const agent = await team.answering("agent", handle, { store });
    expect([await outcomeOf(me.request(agent.jid, "work")), followed]).toEqual(["outcome_unknown", []]);
  });

  test("keeps its turns through a database outage that is longer than a lease", async () => {
    const [gate, begun] = [deferred(), []];
    const { ask, who } = await three(team, postgres.url, (account, index) =>
      team.answering(account, () => begun.push(index) && gate.promise),
    );
    const outcomes = Promise.all([1, 2, 3].map(() => ask("work")));
    await expect.poll(() => begun).toHaveLength(3);
    await postgres.restart(7000);
    await expect.poll(who, patient).toBe("012");
    gate.resolve("done");
    expect(await outcomes).toEqual(["done", "done", "done"]);
  });

  test("joins again and resumes its turn after an outage that outlasts its patience", async () => {
    const [gate, runs, errors, me] = [deferred(), [], [], await team.start("me")];
    const handle = (_, turn) => runs.push(true) && turn.step("wait", () => gate.promise, { idempotent: true });
    const agent = await team.answering("agent", handle, { store: postgres.url, idempotent: true });
    agent.on("error", ({ code }) => errors.push(code));
    const reply = me.request(agent.jid, "work");
    await expect.poll(() => runs).toHaveLength(1);
    await postgres.restart(34_000);
    gate.resolve("done");
    expect([(await reply).body, runs.length, errors[0]]).toEqual(["done", 2, "store_failed"]);
  });

  test("stops a turn that was cancelled while it was offline", async () => {
    const [begun, ended, proxy] = [[], [], await proxyTo(team.server.port)];
    const { replicas, ask } = await three(team, postgres.url, (account, index) =>
      team.answering({ ...account, ...(index === 1 && { service: proxy.services }) }, async (_, { signal }) => {
        begun.push(index);
        await aborted(signal).then(() => ended.push(signal.reason.code));
      }),
    );
    const controller = new AbortController();
    for (const _ of replicas) void ask("work", { signal: controller.signal });
    await expect.poll(() => begun).toHaveLength(3);
    proxy.refusing = true;
    proxy.cut();
    await expect.poll(() => replicas[1].status).toBe("reconnecting");
    controller.abort();
    await expect.poll(() => ended).toHaveLength(2);
    proxy.refusing = false;
    await expect.poll(() => ended).toEqual(["cancelled", "cancelled", "cancelled"]);
  });

  test("that fails to become the front still finishes its turn", async () => {
    const [gate, begun, errors, proxy] = [deferred(), [], [], await proxyTo(team.server.port)];
    const { replicas, ask } = await three(team, postgres.url, (account, index) =>
      team.answering({ ...account, ...(index > 0 && { service: proxy.services }) }, () => {
        return begun.push(index) && index > 0 ? gate.promise : "done";
      }),
    );
    const outcomes = Promise.all([1, 2, 3].map(() => ask("work")));
    await expect.poll(() => begun).toHaveLength(3);
    for (const replica of replicas) replica.on("error", ({ code }) => errors.push(code));
    proxy.refusing = true;
    await replicas[0].stop();
    await expect.poll(() => errors, patient).toContain("unreachable");
    proxy.refusing = false;
    gate.resolve("done");
    expect(await outcomes).toEqual(["done", "done", "done"]);
  });

  test("that stops as the front lets a successor serve the turns that it began as a member", async () => {
    const [gate, begun, leaders] = [deferred(), [], []];
    const other = await team.answering("other", () => "done");
    const { replicas, ask } = await three(team, postgres.url, async (account, index) => {
      const agent = await team.answering(account, async () => {
        if (!begun.push(index) || index === 0) return "done";
        await gate.promise;
        return (await agent.request(other.jid, "next")).body;
      });
      agent.addBehaviour(
        new CyclicBehaviour({ template: { body: "-" }, run: (self) => leaders.push(index) && self.receive() }),
      );
      return agent;
    });
    const outcomes = Promise.all([1, 2, 3].map(() => ask("work")));
    await expect.poll(() => begun).toHaveLength(3);
    await replicas[0].stop();
    await expect.poll(() => leaders, patient).toHaveLength(2);
    const stopped = replicas[leaders[1]].stop({ drainMs: 20_000 });
    await expect.poll(() => leaders, patient).toHaveLength(3);
    gate.resolve();
    expect(await outcomes).toEqual(["done", "done", "done"]);
    await stopped;
  });

  test("can ask others while the front's inbox is full", async () => {
    const [gate, begun] = [deferred(), []];
    const other = await team.answering("other", () => "done");
    const { ask } = await three(team, postgres.url, async (account, index) => {
      const handle = async () => {
        // The limit holds for the agent's own requests too, so each replica makes only one.
        const asks = !begun.includes(index);
        begun.push(index);
        await gate.promise;
        return asks ? (await agent.request(other.jid, "next")).body : "done";
      };
      const agent = await team.answering(account, handle, { maxPending: 6 });
      return agent;
    });
    const outcomes = Promise.all([1, 2, 3, 4, 5, 6].map(() => ask("work")));
    await expect.poll(() => begun).toHaveLength(6);
    expect(await ask("work")).toBe("busy");
    gate.resolve();
    expect(await outcomes).toEqual(Array(6).fill("done"));
  });
});

describe.skipIf(!available || !ejabberd.available())("on ejabberd", () => {
  const team = useTeam(ejabberd);

  test("what a person wrote to a front that has died reaches its successor", async () => {
    const [person, proxy] = [await team.app("person"), await proxyTo(team.server.port)];
    const { jid, replicas } = await three(team, postgres.url, (account, index) =>
      team.answering({ ...account, ...(index === 0 && { service: proxy.services }) }, ({ body }) => `Got ${body}`),
    );
    const stall = proxy.stall(["down"]);
    person.say(jid, "this".repeat(1000));
    await expect.poll(stall.heldBytes).toBeGreaterThan(4000);
    proxy.refusing = true;
    proxy.cut();
    await replicas[0].stop({ drainMs: 0 });
    expect(await person.hearText()).toMatch(/^Got this/);
  });
});
