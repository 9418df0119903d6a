// Orders of events that a random run seldom hits, brought about on purpose.
import { join } from "node:path";
import { Agent } from "threadbus";
import { expect, onTestFinished, test, vi } from "vitest";
import { deferred } from "../../packages/core/src/index.ts";
import { login, testServer } from "../../packages/server/test/client.ts";
import { scratch } from "../scratch.ts";
import { FaultyProxy } from "./proxy.ts";

const LARGE = "x".repeat(300_000);

async function started(options, handler?) {
  const agent = new Agent(options);
  if (handler) agent.onRequest(handler);
  onTestFinished(() => agent.stop({ drainMs: 0 }));
  await agent.start();
  return agent;
}

const chunk = (to, kind, id, part = 1) =>
  `<message type='chat' to='${to}'><bus xmlns='urn:threadbus:1' kind='${kind}' ref='${id}' part='${part}' parts='3'>AAAA</bus></message>`;

/** Leaves an agent with as many unfinished messages as it holds: the tails of answers that came twice. */
async function crowd(server, agent) {
  const peer = await login(await server.account("peer"));
  for (let id = 0; id < 1000; id++) peer.send(chunk(agent.jid, "reply", id));
  await settled(peer, agent);
  return peer;
}

/** Resolves when the agent has read all that the client has sent. */
function settled(client, agent) {
  client.send(
    `<message type='headline' to='${agent.jid}'><bus xmlns='urn:threadbus:1' kind='probe' ref='sync'/></message>`,
  );
  return client.next((stanza) => stanza.attrs.id === "missing:sync");
}

/** Moves the clock on, and leaves timers alone. */
function advanceClock(ms) {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + ms, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
}

test("an agent that its own late login evicts signs in again, but yields to a rival", async () => {
  const server = await testServer();
  const account = await server.account("echo");
  const echo = await started(account, ({ body }) => body);
  const errors = [];
  echo.on("error", (error) => errors.push(error.code));
  const me = await started(await server.account("me"));
  const resource = (await me.request(echo.jid, "one")).from.split("/")[1];

  const late = await login(account, { resource, presence: "" });
  await expect.poll(() => late.closed || errors.length > 0).toBe(true);
  expect(errors).toEqual([]);
  expect((await me.request(echo.jid, "two")).body).toBe("two");

  await login(account, { resource, presence: "" });
  await expect.poll(() => errors).toEqual(["conflict"]);
});

test("chunks that nothing will complete do not keep large requests out", async () => {
  const server = await testServer();
  const echo = await started(await server.account("echo"), ({ body }) => String(body.length));
  const me = await started(await server.account("me"));
  await crowd(server, echo);
  await expect(me.request(echo.jid, LARGE)).rejects.toMatchObject({ code: "busy" });
  advanceClock(6 * 60_000);
  expect((await me.request(echo.jid, LARGE)).body).toBe("300000");
});

test("a request that has run is not called busy for want of room for its answer", async () => {
  const server = await testServer();
  const me = await started(await server.account("me"));
  const peer = await crowd(server, me);
  const reply = me.request("peer@localhost", "Go.", { id: "r" });
  await peer.next((stanza) => stanza.attrs.id === "r");
  peer.send(chunk(me.jid, "reply", "r"));
  peer.send(
    `<message type='chat' to='${me.jid}'><body>Done.</body><bus xmlns='urn:threadbus:1' kind='reply' ref='r'/></message>`,
  );
  expect((await reply).body).toBe("Done.");
});

test("a running request is not called busy for want of room for its repeat", async () => {
  const server = await testServer();
  const finish = deferred();
  const worker = await started(await server.account("worker"), () => finish.promise);
  const peer = await crowd(server, worker);
  peer.send(
    `<message type='chat' id='r' to='${worker.jid}'><body>Go.</body><bus xmlns='urn:threadbus:1' kind='request'/></message>`,
  );
  await settled(peer.send(chunk(worker.jid, "request", "r")), worker);
  finish.resolve("Done.");
  const answer = await peer.next((stanza) => /^(reply|error):r$/.test(stanza.attrs.id));
  expect(answer.getChildText("body")).toBe("Done.");
});

test("a question that was written to a dead link reaches the person after a restart", async () => {
  const server = await testServer();
  const proxy = await FaultyProxy.start(server.port);
  onTestFinished(() => proxy.close());
  const options = { ...(await server.account("me")), service: proxy.services, store: join(scratch(), "me.db") };
  const phone = await login(await server.account("expert"));
  const ask = (agent) => agent.request("expert@localhost", "May I?", { id: "q", question: true });

  const first = await started(options);
  const stall = proxy.stall();
  const abandoned = expect(ask(first)).rejects.toMatchObject({ code: "stopped" });
  await expect.poll(stall.heldBytes).toBeGreaterThan(400);
  await Promise.all([first.stop(), abandoned]);
  proxy.cut();

  const reply = ask(await started(options));
  expect((await phone.next("message")).getChildText("body")).toContain("May I?");
  phone.send("<message type='chat' to='me@localhost'><body>Yes.</body></message>");
  expect((await reply).body).toBe("Yes.");
});

test("one bounce is not taken for a missing account, even from a peer that has never written", async () => {
  const server = await testServer();
  const [me, peer] = [await started(await server.account("me")), await login(await server.account("peer"))];
  const reply = me.request("peer@localhost", "hello", { id: "r" });
  const { from } = (await peer.next((stanza) => stanza.attrs.id === "r")).attrs;
  const condition = "<service-unavailable xmlns='urn:ietf:params:xml:ns:xmpp-stanzas'/>";
  peer.send(`<message type='error' id='r' to='${from}'><error type='cancel'>${condition}</error></message>`);
  await Promise.race([reply, peer.next((stanza) => stanza.attrs.id === "probe:r")]);
  peer.send(
    `<message type='chat' to='${from}'><body>hi</body><bus xmlns='urn:threadbus:1' kind='reply' ref='r'/></message>`,
  );
  expect((await reply).body).toBe("hi");
});
