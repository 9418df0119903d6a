// What an agent sends and expects, seen from a bare XMPP client.
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../scratch.ts";
import { deferred, useTeam } from "../team.ts";

const team = useTeam();
const echo = (message) => message.body;
const inAMinute = () => new Date(Date.now() + 60_000).toISOString();
const bus = (attributes, text = "") => `<bus xmlns='urn:threadbus:1' ${attributes}>${text}</bus>`;

test("a quick request costs two stanzas, and a slow one is acknowledged", async () => {
  const gate = deferred();
  const worker = await team.answering("worker", ({ body }) => (body === "slow" ? gate.promise : body));
  const peer = await team.app("peer");
  peer.say(worker.jid, "quick", `<thread>t</thread>${bus(`kind='request' deadline='${inAMinute()}'`)}`, "r1");
  const reply = await peer.next("message");
  expect([reply.getChildText("body"), reply.getChildText("thread")]).toEqual(["quick", "t"]);
  expect(reply.getChild("bus").attrs).toMatchObject({ kind: "reply", ref: "r1" });
  peer.say(worker.jid, "slow", bus(`kind='request' deadline='${inAMinute()}'`), "r2");
  const ack = await peer.next("message");
  expect([ack.attrs.type, ack.getChild("bus").attrs.kind, ack.getChild("body")]).toEqual([
    "headline",
    "ack",
    undefined,
  ]);
  gate.resolve("done");
});

test("a probe is answered with missing, and later with the stored reply", async () => {
  const [worker, peer] = [await team.answering("worker", echo), await team.app("peer")];
  const probe = () =>
    peer.send(`<message type='headline' to='${worker.jid}'>${bus("kind='probe' ref='r1'")}</message>`);
  await probe().bus("missing");
  peer.say(worker.jid, "hello", bus(`kind='request' deadline='${inAMinute()}'`), "r1");
  await peer.bus("reply");
  expect((await probe().bus("reply")).getChildText("body")).toBe("hello");
});

test("an expired request, and one that its cancel has overtaken, do not run", async () => {
  const [worker, peer] = [await team.answering("worker", () => expect.unreachable()), await team.app("peer")];
  peer.say(worker.jid, "old", bus("kind='request' deadline='2020-01-01T00:00:00Z'"), "r1");
  expect((await peer.bus("error")).getChild("bus").attrs).toMatchObject({ ref: "r1", code: "timeout" });
  peer.send(
    `<message type='chat' to='${worker.jid}'>${bus(`kind='cancel' ref='r2' deadline='${inAMinute()}'`)}</message>`,
  );
  await peer.bus("error");
  peer.say(worker.jid, "late", bus(`kind='request' deadline='${inAMinute()}'`), "r2");
  expect((await peer.bus("error")).getChild("bus").attrs).toMatchObject({ ref: "r2", code: "cancelled" });
});

test("a requester probes instead of resending, and resends only the gaps that `missing` lists", async () => {
  const [me, peer] = [await team.start("me"), await team.app("peer")];
  const reply = me.request(peer.bare, "x".repeat(300_000), { id: "big" });
  await peer.bus("probe");
  const chunks = peer.inbox.splice(0).filter((stanza) => stanza.getChild("bus")?.attrs.kind === "request");
  const { parts } = chunks[0].getChild("bus").attrs;
  expect(chunks).toHaveLength(Number(parts));
  const from = chunks[0].attrs.from;
  peer.send(
    `<message type='headline' to='${from}'>${bus(`kind='missing' ref='big' parts='${parts}' gaps='2 4'`)}</message>`,
  );
  const again = [await peer.bus("request"), await peer.bus("request")];
  expect(again.map((stanza) => [stanza.attrs.to, stanza.getChild("bus").attrs.part])).toEqual([
    [peer.jid, "2"],
    [peer.jid, "4"],
  ]);
  peer.say(from, "got it", bus("kind='reply' ref='big'"));
  expect((await reply).body).toBe("got it");
});

test("chunks are stored one by one, so a restarted responder asks only for the rest", async () => {
  const [account, store, peer] = [await team.account("worker"), join(scratch(), "w.db"), await team.app("peer")];
  const pieces = ['{"body":"in ', "three ", 'parts"}'].map((text) => Buffer.from(text).toString("base64"));
  const send = (type, element) => peer.send(`<message type='${type}' to='${account.jid}'>${element}</message>`);
  const chunk = (part) =>
    send("chat", bus(`kind='request' ref='r' deadline='${inAMinute()}' part='${part}' parts='3'`, pieces[part]));
  const gaps = async () =>
    (await send("headline", bus("kind='probe' ref='r'")).bus("missing")).getChild("bus").attrs.gaps;
  const first = await team.answering(account, echo, { store });
  chunk(2);
  expect(await gaps()).toBe("0 1");
  await first.stop();
  await team.answering(account, echo, { store });
  chunk(0);
  expect(await gaps()).toBe("1");
  expect((await chunk(1).bus("reply")).getChildText("body")).toBe("in three parts");
});

test("only the one who was asked can answer", async () => {
  const [me, asked, other] = [await team.start("me"), await team.app("asked"), await team.app("other")];
  const reply = me.request(asked.bare, "hello", { id: "r1" });
  const { from } = (await asked.hear()).attrs;
  other.say(from, "forged", bus("kind='reply' ref='r1'"));
  other.send(
    `<message type='error' id='r1' to='${from}'><error type='cancel'><service-unavailable/></error></message>`,
  );
  await other.drain();
  asked.say(from, "real", bus("kind='reply' ref='r1'"));
  expect((await reply).body).toBe("real");
});

test("data that is nested too deep to store is not sent, and does not cost its receiver the link", async () => {
  const worker = await team.answering("worker", ({ data }) => ({ body: typeof data, data }));
  const [me, peer, statuses] = [await team.start("me"), await team.app("peer"), []];
  worker.on("status", (status) => statuses.push(status));
  const nested = (levels) => "[".repeat(levels) + "]".repeat(levels);
  const ask = (levels) => me.request(worker.jid, "Go.", { data: JSON.parse(nested(levels)) });
  expect(JSON.stringify((await ask(500)).data)).toBe(nested(500));
  await expect(ask(501)).rejects.toMatchObject({ code: "too_large" });
  peer.say(worker.jid, "Go.", bus("kind='request'", `{"data":${nested(20_000)}}`), "r1");
  expect((await peer.bus("reply")).getChildText("body")).toBe("undefined");
  expect(statuses).toEqual([]);
});
