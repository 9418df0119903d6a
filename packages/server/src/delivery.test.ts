import { join as joinPath } from "node:path";
import { openStore } from "@threadbus/store";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../../test/scratch.ts";
import { bodies, chat, conditionOf, login, network, SM, testServer } from "../test/client.ts";
import { startServer } from "./server.ts";

const BOB = "bob@localhost";
const numbers = (count, from = 0) => Array.from({ length: count }, (_, index) => String(from + index));
const chats = (list) => list.map((body) => chat(BOB, body)).join("");
const large = (id) => chat(BOB, "x".repeat(64_000), id);
const newStore = () => joinPath(scratch(), "server.db");

async function take(client, count) {
  const messages = [];
  while (messages.length < count) messages.push(await client.next("message"));
  return messages;
}

/** Ann is online and Bob has an account. */
async function setUp(options) {
  const { server, join } = await network(options);
  await server.account("bob");
  return { server, join, ann: await join("ann", { acks: true }) };
}

/** Cuts a client's link, and waits until the server has noticed. */
async function crash(client, witness) {
  await client.send(`<presence to='${witness.jid}'/>`).drain();
  client.socket.destroy();
  await witness.next(({ attrs }) => attrs.type === "unavailable" && attrs.from === client.jid);
}

/** Replaces `commit` on every store until the test ends. */
async function interceptCommits(replacement) {
  const sample = await openStore({ owner: "sample" });
  await sample.close();
  const { commit } = sample;
  const spy = vi.spyOn(Object.getPrototypeOf(sample), "commit").mockImplementation(function (changes) {
    return replacement(() => commit.call(this, changes), changes);
  });
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test("offline messages come once, in order and stamped, when a resource becomes available; headlines never", async () => {
  const { join, ann } = await setUp();
  const before = Date.now();
  await ann
    .send(`${chats(["1", "2"])}<message type='headline' to='${BOB}'/><message id='3' to='${BOB}/gone'/>`)
    .drain();
  const bob = await join("bob", { presence: "<presence><priority>-1</priority></presence>" });
  expect(await bob.drain()).toEqual([]);
  const messages = (await bob.send("<presence/>").drain()).filter((stanza) => stanza.is("message"));
  expect(messages.map(({ attrs }) => attrs.id)).toEqual(["1", "2", "3"]);
  const { from, stamp } = messages[2].getChild("delay", "urn:xmpp:delay").attrs;
  expect([from, Date.parse(stamp) >= before]).toEqual(["localhost", true]);
  expect(bodies(await (await join("bob")).drain())).toEqual([]);
});

test.each([
  ["dies", (bob) => bob.socket.destroy()],
  ["closes its stream", (bob) => bob.send("</stream:stream>")],
  ["breaks its stream", (bob) => bob.send("<a>\0</a>")],
  ["is evicted", () => {}],
])("what a session has not acknowledged when it %s comes at the next login, before later messages", async (_, end) => {
  const { join, ann } = await setUp();
  const bob = await join("bob", { acks: "manual" });
  ann.send(chats(numbers(5)));
  await take(bob, 5);
  await bob.ack(3).drain(); // Its own presence, and two messages.
  end(bob);
  const again = await join("bob", { presence: "" });
  await ann.send(chats(["5"])).drain();
  const messages = (await again.send("<presence/>").drain()).filter((stanza) => stanza.is("message"));
  expect(bodies(messages)).toEqual(["2", "3", "4", "5"]);
  expect(messages.map((message) => message.getChildren("delay").length)).toEqual([1, 1, 1, 1]);
});

test("a dead session's messages go to another resource, except those that it has too, and its requests bounce", async () => {
  const { join, ann } = await setUp();
  const [dying, other] = [await join("bob", { acks: "manual" }), await join("bob", { resource: "other" })];
  ann.send(chat(BOB, "both") + chat(dying.jid, "one"));
  const request = ann.iq("get", "<q xmlns='q'/>", dying.jid);
  await dying.next("iq");
  dying.socket.destroy();
  expect(conditionOf(await request)).toBe("service-unavailable");
  expect(bodies(await other.drain())).toEqual(["both", "one"]);
});

test("a message that two resources both die with is stored once", async () => {
  const { join, ann } = await setUp();
  const pair = [await join("bob", { acks: "manual" }), await join("bob", { acks: "manual", resource: "other" })];
  await ann.send(chat(BOB, "once")).drain();
  for (const client of pair) await crash(client, ann);
  expect(bodies(await (await join("bob")).drain())).toEqual(["once"]);
});

test("an offline message stays stored until it is acknowledged", async () => {
  const store = newStore();
  const { server, join, ann } = await setUp({ store });
  await ann.send(chats(numbers(4))).drain();
  const bob = await join("bob", { acks: "manual" });
  await take(bob, 4);
  await crash(bob.ack(2), ann);
  await server.stop();
  const messages = await (await (await network({ store })).join("bob")).drain();
  expect(bodies(messages)).toEqual(["1", "2", "3"]);
  expect(messages[0].getChildren("delay")).toHaveLength(1);
});

test("a stanza bound for offline storage is acknowledged only once it is committed", async () => {
  const { ann } = await setUp();
  let release = () => {};
  const gate = new Promise((resolve) => {
    release = resolve;
  });
  await interceptCommits((commit) => gate.then(commit));
  expect(await ann.send(`${chat(BOB, "hi")}<r xmlns='${SM}'/>`).drain()).toEqual([]);
  release();
  expect((await ann.next("a")).attrs.h).toBe("2");
});

test("a stanza that cannot be stored is never acknowledged", async () => {
  const { ann } = await setUp();
  const spy = await interceptCommits(() => Promise.reject(new Error("disk full")));
  expect(await ann.send(`${chat(BOB, "hi")}<r xmlns='${SM}'/>`).ended()).toBe("internal-server-error");
  spy.mockRestore();
  expect(ann.inbox.filter((element) => element.is("a"))).toEqual([]);
});

test("the server asks for acks in batches, and again while some are held back", async () => {
  const { join, ann } = await setUp();
  const bob = await join("bob", { acks: "manual" });
  ann.send(chats(numbers(500)));
  await take(bob, 500);
  await expect.poll(() => bob.transcript).toMatch(/<r [^>]*>$/);
  expect(bob.inbox.splice(0).length).toBeLessThan(50);
  expect((await bob.ack(7).next()).name).toBe("r");
});

test("resumption is refused, and an ack for more than was sent ends the stream", async () => {
  const bob = await (await network()).join("bob", { presence: "" });
  expect((await bob.send(`<resume xmlns='${SM}' h='0' previd='x'/>`).next()).name).toBe("failed");
  expect((await bob.send(`<enable xmlns='${SM}' resume='true'/>`).next()).attrs).toEqual({ xmlns: SM });
  expect(await bob.ack(1).ended()).toBe("undefined-condition");
});

test.each(["online", "offline"])("10,000 small and 180 large messages reach an %s receiver in order", async (state) => {
  const { join, ann } = await setUp({ store: newStore() });
  const early = state === "online" && (await join("bob", { acks: true }));
  ann.send(`${chats(numbers(10_000))}${numbers(180, 10_000).map(large).join("")}<r xmlns='${SM}'/>`);
  expect((await ann.next()).attrs.h).toBe("10181");
  const messages = await take(early || (await join("bob", { acks: true })), 10_180);
  expect(messages.map(({ attrs }) => attrs.id)).toEqual(numbers(10_180));
});

test("a full mailbox bounces further messages, and has room again once it is read", async () => {
  const { join, ann } = await setUp({ limits: { offlineBytes: 150_000 } });
  const [bounce, ...rest] = await ann.send(numbers(3).map(large).join("")).drain();
  expect([bounce.attrs.id, conditionOf(bounce), rest]).toEqual(["2", "resource-constraint", []]);
  const bob = await join("bob");
  await take(bob, 2);
  await crash(bob, ann);
  expect(bodies(await ann.send(large("3") + large("4")).drain())).toEqual([]);
});

test("an expired message is not delivered and takes no room", async () => {
  const { join, ann } = await setUp({ limits: { offlineBytes: 100_000, offlineExpiryMs: 3_600_000 } });
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const advance = (minutes) => vi.setSystemTime(Date.now() + minutes * 60_000);
  await ann.send(large("first")).drain();
  advance(61);
  expect(await ann.send(large("second")).drain()).toEqual([]);
  advance(30);
  await ann.send(chat(BOB, "third")).drain();
  advance(31);
  expect(bodies(await (await join("bob", { acks: true })).drain())).toEqual(["third"]);
});

test("a client with too large a backlog is cut off, and its messages are kept even beyond the quota", async () => {
  const { join, ann } = await setUp({ limits: { backlogBytes: 600_000, offlineBytes: 100_000 } });
  const bob = await join("bob", { acks: "manual" });
  ann.send(numbers(10).map(large).join(""));
  expect(await bob.ended()).toBe("resource-constraint");
  expect((await take(await join("bob", { acks: true }), 10)).map(({ attrs }) => attrs.id)).toEqual(numbers(10));
});

test("a mailbox that is larger than the limit of the backlog is delivered", async () => {
  const { join, ann } = await setUp({ limits: { backlogBytes: 100_000 } });
  await ann.send(numbers(10).map(large).join("")).drain();
  expect((await take(await join("bob", { acks: true }), 10)).map(({ attrs }) => attrs.id)).toEqual(numbers(10));
});

test("the answers to a flood of ack requests count against the backlog", async () => {
  const { ann } = await setUp({ limits: { backlogBytes: 1000 } });
  expect(await ann.send(`<r xmlns='${SM}'/>`.repeat(200)).ended()).toBe("resource-constraint");
});

test("a reader without acks that stops reading is cut off, and what was not written to it is kept", async () => {
  const { join, ann } = await setUp({ limits: { backlogBytes: 2_000_000 } });
  const bob = await join("bob");
  await bob.send(`<presence to='${ann.jid}'/>`).drain();
  bob.socket.pause();
  let sent = 0;
  for (let gone = false; !gone && sent < 900; ) {
    gone = (await ann.send(large(sent++)).drain()).some(({ attrs }) => attrs.type === "unavailable");
  }
  bob.socket.resume();
  await bob.ended();
  const later = await (await join("bob")).drain();
  const ids = [...bob.inbox, ...later].filter((stanza) => stanza.is("message")).map(({ attrs }) => attrs.id);
  expect(later.length).toBeGreaterThan(0);
  expect([...new Set(ids)]).toEqual(numbers(sent));
});

test("stopping and starting on the same store and port loses nothing and repeats nothing acknowledged", async () => {
  const store = newStore();
  const { server, join, ann } = await setUp({ store });
  const [bob, cat] = [await join("bob", { acks: "manual" }), await join("cat", { acks: true })];
  const accounts = [await server.account("bob"), await server.account("cat")];
  ann.send(chats(numbers(3)) + chat(cat.jid, "seen"));
  await cat.next("message");
  ann.send(chats(numbers(200, 3)));
  await server.stop();
  expect([await ann.ended(), await bob.ended()]).toEqual(["system-shutdown", "system-shutdown"]);
  expect((await ann.next("a")).attrs.h).toBe("205");
  await testServer({ store, port: server.port });
  expect(bodies(await (await login(accounts[0])).drain())).toEqual(numbers(203));
  expect(await (await login(accounts[1])).drain()).toEqual([]);
});

test("stopping fails if a message that a session hands back cannot be stored", async () => {
  const server = await startServer({ port: 0 });
  onTestFinished(() => Promise.allSettled([server.stop()]));
  const bob = await login(await server.account("bob"), { acks: "manual" });
  await bob.send(chat(BOB, "hi")).next("message");
  await interceptCommits((commit, changes) => (changes.length > 0 ? Promise.reject(new Error("disk full")) : commit()));
  await expect(server.stop()).rejects.toThrow("disk full");
});

test("the time for which the server itself stood still does not count against a client", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => vi.useRealTimers());
  const { join, ann } = await setUp();
  const bob = await join("bob", { acks: "manual" });
  ann.send(chat(BOB, "hi"));
  await bob.next("message");
  const clock = vi.spyOn(performance, "now").mockReturnValue(performance.now() + 120_000);
  onTestFinished(() => clock.mockRestore());
  // As after any pause, the timers run before the sockets are read.
  bob.ack();
  vi.advanceTimersByTime(2000);
  expect(await bob.drain()).toEqual([]);
});
