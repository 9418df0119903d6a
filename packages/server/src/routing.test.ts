import { expect, test } from "vitest";
import { bodies, chat, conditionOf, network } from "../test/client.ts";

const priority = (value) => `<presence><priority>${value}</priority></presence>`;

test("a message arrives with its sender's true address, whatever the sender claims", async () => {
  const { join } = await network();
  const [ann, bob] = [await join("ann"), await join("bob")];
  ann.send("<message from='boss@localhost/x' to='BOB@LocalHost' id='1'><body>hi</body></message>");
  const message = await bob.next("message");
  expect(message.attrs).toMatchObject({ from: "ann@localhost/r", id: "1" });
  expect(bob.transcript).not.toContain("boss");
});

test("a message to a bare JID reaches every resource of the top priority, and a headline all that are not negative", async () => {
  const { join } = await network();
  const ann = await join("ann");
  const resources = [];
  for (const [resource, presence] of Object.entries({
    a: priority(5),
    b: priority(5),
    c: priority(0),
    d: priority(-1),
    e: "",
  })) {
    resources.push(await join("bob", { resource, presence }));
  }
  await ann
    .send(`${chat("bob@localhost", "chat")}<message type='headline' to='bob@localhost'><body>news</body></message>`)
    .drain();
  const got = await Promise.all(resources.map(async (client) => bodies(await client.drain())));
  expect(got).toEqual([["chat", "news"], ["chat", "news"], ["news"], [], []]);
});

test("a message to a full JID reaches that resource alone, even without presence", async () => {
  const { join } = await network();
  const [ann, loud, quiet] = [await join("ann"), await join("bob"), await join("bob", { resource: "Q", presence: "" })];
  await ann.send(chat("bob@localhost/Q", "psst")).drain();
  expect(bodies(await quiet.drain())).toEqual(["psst"]);
  expect(bodies(await loud.drain())).toEqual([]);
});

test("chat to a resource that is gone goes to the others, and a headline to it is dropped", async () => {
  const { join } = await network();
  const [ann, bob] = [await join("ann"), await join("bob")];
  ann.send("<message type='headline' to='bob@localhost/gone'><body>news</body></message>");
  expect(await ann.send(chat("bob@localhost/gone", "chat")).drain()).toEqual([]);
  expect(bodies(await bob.drain())).toEqual(["chat"]);
});

test.each([
  ["<message id='x' type='chat' to='nobody@localhost'/>", "nobody@localhost", "service-unavailable"],
  ["<message id='x' type='headline' to='nobody@localhost'/>", "nobody@localhost", "service-unavailable"],
  ["<message id='x' type='groupchat' to='ann@localhost'/>", "ann@localhost", "service-unavailable"],
  ["<message id='x' to='localhost'/>", "localhost", "service-unavailable"],
  ["<message id='x' to='ann@elsewhere.invalid'/>", "ann@elsewhere.invalid", "remote-server-not-found"],
  ["<message id='x' to='a b@localhost'/>", "localhost", "jid-malformed"],
  ["<iq id='x' type='get' to='ann@localhost/gone'><q xmlns='q'/></iq>", "ann@localhost/gone", "service-unavailable"],
  ["<iq id='x' type='get' to='localhost'><q xmlns='q'/></iq>", "localhost", "service-unavailable"],
  ["<iq id='x' type='get' to='localhost'/>", "localhost", "bad-request"],
  ["<iq id='x' type='odd' to='localhost'/>", "localhost", "bad-request"],
  ["<presence id='x' type='odd' to='localhost'/>", "localhost", "bad-request"],
])("%s bounces with its id", async (xml, from, condition) => {
  const ann = await (await network()).join("ann");
  const [bounce, ...rest] = await ann.send(xml).drain();
  expect(bounce.attrs).toEqual({ type: "error", id: "x", from, to: ann.jid });
  expect([conditionOf(bounce), rest]).toEqual([condition, []]);
});

test("an error or a result that cannot be delivered is not answered", async () => {
  const ann = await (await network()).join("ann");
  ann.send("<message type='error' to='nobody@localhost'/><iq type='result' id='1' to='a@elsewhere.invalid'/>");
  expect(await ann.drain()).toEqual([]);
});

test("a request and its result pass between two resources", async () => {
  const { join } = await network();
  const [ann, bob] = [await join("ann"), await join("bob")];
  const answer = ann.iq("get", "<q xmlns='q'/>", bob.jid);
  const { attrs } = await bob.next("iq");
  bob.send(`<iq type='result' id='${attrs.id}' to='${attrs.from}'><q xmlns='q'>42</q></iq>`);
  expect((await answer).getChildText("q")).toBe("42");
});

test("the server describes itself, and an account only to those who may see it", async () => {
  const { server, join } = await network();
  await server.account("bob");
  const ann = await join("ann");
  const info = (to) => ann.iq("get", "<query xmlns='http://jabber.org/protocol/disco#info'/>", to);
  const query = (await info("localhost")).getChild("query");
  expect(query.getChild("identity").attrs).toMatchObject({ category: "server", type: "im" });
  expect(query.getChildren("feature").map(({ attrs }) => attrs.var)).toContain("urn:xmpp:ping");
  expect((await info("ann@localhost")).getChild("query").getChild("identity").attrs.category).toBe("account");
  expect(conditionOf(await info("bob@localhost"))).toBe("service-unavailable");
});

test.each(["online", "offline"])("text reaches an %s recipient exactly as it was written", async (state) => {
  const { server, join } = await network();
  await server.account("bob");
  const ann = await join("ann");
  const early = state === "online" && (await join("bob"));
  const content = `<body> a&#13;\n"b" &lt;&amp; ${"漢😀".repeat(20_000)} </body><p:x xmlns:p='u' p:v='1&#10;2&#9;>'/>`;
  await ann.send(`<message to='bob@localhost' id='a&#10;b&#13;&apos;&lt;'>${content}</message>`).drain();
  const bob = early || (await join("bob"));
  expect((await bob.next("message")).attrs.id).toBe("a\nb\r'<");
  expect(bob.transcript).toContain('id="a&#10;b&#13;&apos;&lt;"');
  expect(bob.transcript).toContain(content);
});

test("a CDATA section arrives as the text that it stands for", async () => {
  const ann = await (await network()).join("ann");
  ann.send("<message><body>a<![CDATA[<b> & ]] <!-- ]]>c</body></message>");
  expect((await ann.next("message")).getChildText("body")).toBe("a<b> & ]] <!-- c");
});

test("a new session takes the resource, and the old one is told why", async () => {
  const { join } = await network();
  const [old, ann] = [await join("bob"), await join("ann")];
  const fresh = await join("bob");
  expect(await old.ended()).toBe("conflict");
  ann.send(chat("bob@localhost/r", "hi"));
  expect((await fresh.next("message")).getChildText("body")).toBe("hi");
});
