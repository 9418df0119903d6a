import { join as joinPath } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../../test/scratch.ts";
import { conditionOf, network } from "../test/client.ts";

const roster = (content = "") => `<query xmlns='jabber:iq:roster'>${content}</query>`;
const itemsOf = (iq) => iq.getChild("query").getChildren("item");
const contacts = async (client) => itemsOf(await client.iq("get", roster())).map(({ attrs }) => attrs);

/** Presences and roster pushes, each in a few words. */
async function seen(client) {
  return (await client.drain()).map((stanza) => {
    if (stanza.is("presence")) return `${stanza.attrs.type ?? "available"} ${stanza.attrs.from}`;
    const { jid, subscription, ask } = itemsOf(stanza)[0].attrs;
    return `push ${jid} ${subscription}${ask ? " asked" : ""}`;
  });
}

/** Ann sees Bob's presence. Both have asked for their rosters. */
async function subscribed(options) {
  const { server, join } = await network(options);
  const [ann, bob] = [await join("ann"), await join("bob")];
  await Promise.all([contacts(ann), contacts(bob)]);
  const steps = [await seen(ann.send("<presence type='subscribe' to='bob@localhost/any'/>")), await seen(bob)];
  steps.push(await seen(bob.send("<presence type='subscribed' to='ann@localhost'/>")), await seen(ann));
  return { server, join, ann, bob, steps };
}

test("a subscription is asked for, approved and pushed, and then presence flows one way", async () => {
  const { ann, bob, steps } = await subscribed();
  expect(steps).toEqual([
    ["push bob@localhost none asked"],
    ["subscribe ann@localhost"],
    ["push ann@localhost from"],
    ["subscribed bob@localhost", "push bob@localhost to", "available bob@localhost/r"],
  ]);
  await ann.send("<presence><show>dnd</show></presence>").drain();
  expect(await seen(bob.send("<presence><show>away</show></presence>"))).toEqual(["available bob@localhost/r"]);
  expect((await ann.next("presence")).getChildText("show")).toBe("away");
  bob.socket.destroy();
  expect((await ann.next("presence")).attrs).toMatchObject({ type: "unavailable", from: bob.jid });
});

test.each([
  [
    "ann",
    "<presence type='unsubscribe' to='bob@localhost'/>",
    ["push bob@localhost none"],
    ["unsubscribe ann@localhost"],
  ],
  [
    "bob",
    "<presence type='unsubscribed' to='ann@localhost'/>",
    ["unsubscribed bob@localhost", "push bob@localhost none"],
    [],
  ],
])("%s can end the subscription", async (who, xml, toAnn, toBob) => {
  const pair = await subscribed();
  pair[who].inbox.push(...(await pair[who].send(xml).drain()));
  expect(await seen(pair.ann)).toEqual([...toAnn, "unavailable bob@localhost/r"]);
  expect(await seen(pair.bob)).toEqual([...toBob, "push ann@localhost none"]);
  await pair.bob.send("<presence/>").drain();
  expect(await seen(pair.ann)).toEqual([]);
});

test("nobody sees or shows presence by approving, probing or asking alone", async () => {
  const { join } = await network();
  const [eve, bob] = [await join("eve"), await join("bob")];
  eve.send("<presence type='subscribed' to='bob@localhost'/><presence type='probe' to='bob@localhost'/>");
  eve.send("<presence type='subscribe' to='bob@localhost'/><presence/>");
  expect(await seen(eve)).toEqual(["available eve@localhost/r"]);
  expect(await seen(bob.send("<presence/>"))).toEqual(["subscribe eve@localhost", "available bob@localhost/r"]);
  expect([await seen(eve), await contacts(bob)]).toEqual([[], []]);
  expect(conditionOf(await eve.iq("get", roster(), "bob@localhost"))).toBe("forbidden");
});

test("subscriptions and unanswered requests survive a restart", async () => {
  const store = joinPath(scratch(), "server.db");
  const first = await subscribed({ store });
  await first.bob.send("<presence type='subscribe' to='ann@localhost'><status>please</status></presence>").drain();
  await first.server.stop();
  const { join } = await network({ store });
  await join("bob");
  const ann = await join("ann");
  expect(await seen(ann)).toEqual(["available bob@localhost/r", "subscribe bob@localhost"]);
  expect(ann.transcript).toContain("<status>please</status>");
  await ann.send("<presence type='subscribed' to='bob@localhost'/>").drain();
  expect(await contacts(ann)).toEqual([{ jid: "bob@localhost", subscription: "both" }]);
  expect(await seen(ann.send("<presence type='probe' to='bob@localhost'/>"))).toEqual(["available bob@localhost/r"]);
});

test("the resources of one account see each other come and go", async () => {
  const { join } = await network();
  const [one, two] = [await join("bob", { resource: "1" }), await join("bob", { resource: "2" })];
  expect([await seen(one), await seen(two)]).toEqual([["available bob@localhost/2"], ["available bob@localhost/1"]]);
  await two.send("<presence type='unavailable'><status>bye</status></presence></stream:stream>").ended();
  expect((await one.drain()).map((presence) => presence.getChildText("status"))).toEqual(["bye"]);
});

test("directed presence is withdrawn when its sender goes, unless it was already", async () => {
  const { join } = await network();
  const [ann, bob, cat] = [await join("ann", { presence: "" }), await join("bob"), await join("cat")];
  ann.send(
    "<presence to='bob@localhost'/><presence to='cat@localhost'/><presence type='unavailable' to='cat@localhost'/>",
  );
  await ann.send("</stream:stream>").ended();
  for (const client of [bob, cat]) {
    expect(await seen(client)).toEqual(["available ann@localhost/r", "unavailable ann@localhost/r"]);
  }
});

test("a roster edit keeps the subscription and is pushed; a removal ends it", async () => {
  const { ann, bob } = await subscribed();
  await ann.iq(
    "set",
    roster("<item jid='Bob@localhost' name='B &amp; b' subscription='both'><group>&lt;a</group></item>"),
  );
  const [item] = itemsOf(await ann.next("iq"));
  expect([item.attrs, item.getChildText("group")]).toEqual([
    { jid: "bob@localhost", name: "B & b", subscription: "to" },
    "<a",
  ]);
  await ann.iq("set", roster("<item jid='bob@localhost' subscription='remove'/>"));
  expect((await seen(ann)).at(-1)).toBe("push bob@localhost remove");
  expect(await seen(bob)).toEqual(["unsubscribe ann@localhost", "push ann@localhost none"]);
  expect(await contacts(ann)).toEqual([]);
});

test("bad roster edits, and contacts beyond the limit, are refused", async () => {
  const { join } = await network({ limits: { contacts: 1 } });
  const [ann] = [await join("ann"), await join("bob")];
  const edit = async (content) => conditionOf(await ann.iq("set", roster(content)));
  expect(await edit("<item jid='a@localhost'/><item jid='b@localhost'/>")).toBe("bad-request");
  expect(await edit("<item jid='a b@localhost'/>")).toBe("jid-malformed");
  expect(await edit("<item jid='a@localhost'><group/></item>")).toBe("not-acceptable");
  expect(await edit("<item jid='a@localhost' subscription='remove'/>")).toBe("item-not-found");
  expect(await edit("<item jid='a@localhost'/>")).toBeUndefined();
  expect(await edit("<item jid='b@localhost'/>")).toBe("resource-constraint");
  ann.send("<presence type='subscribe' to='bob@localhost'/><presence to='x@localhost'/><presence to='y@localhost'/>");
  expect((await ann.drain()).map(conditionOf)).toEqual(["resource-constraint", "resource-constraint"]);
});

test("a request to subscribe to nobody is declined", async () => {
  const ann = await (await network()).join("ann");
  expect(await seen(ann.send("<presence type='subscribe' to='no@localhost'/>"))).toEqual(["unsubscribed no@localhost"]);
});

test("whoever takes the name of a removed account inherits none of its subscriptions", async () => {
  const { server, join, bob } = await subscribed();
  await server.removeAccount("ann");
  expect(await contacts(bob)).toEqual([{ jid: "ann@localhost", subscription: "none" }]);
  const heir = await join("ann");
  expect([await seen(heir), await contacts(heir)]).toEqual([[], []]);
});
