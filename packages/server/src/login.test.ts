import { createHash, createHmac, pbkdf2Sync } from "node:crypto";
import { expect, test } from "vitest";
import {
  base64,
  chat,
  conditionOf,
  HEADER,
  login,
  network,
  RawClient,
  SASL,
  secured,
  testServer,
} from "../test/client.ts";

const decoded = (element) => Buffer.from(element.text(), "base64").toString();
const outcomeOf = (element) => (element.is("failure") ? element.getChildElements()[0].name : element.name);
const register = (name, password) =>
  `<query xmlns='jabber:iq:register'><username>${name}</username><password>${password}</password></query>`;

/** RFC 5802 from the client's side, sharing no code with the server. */
async function scram(client, mechanism, name, password, tamper = (final) => final) {
  const [hash, bytes] = mechanism === "SCRAM-SHA-1" ? ["sha1", 20] : ["sha256", 32];
  const mac = (key, text) => createHmac(hash, key).update(text).digest();
  const first = `n=${name},r=nonce`;
  client.send(`<auth xmlns='${SASL}' mechanism='${mechanism}'>${base64(`n,,${first}`)}</auth>`);
  const challenge = decoded(await client.next("challenge"));
  const [nonce, salt, iterations] = challenge.split(",").map((field) => field.slice(2));
  const salted = pbkdf2Sync(password, Buffer.from(salt, "base64"), Number(iterations), bytes, hash);
  const key = mac(salted, "Client Key");
  const final = tamper(`c=biws,r=${nonce}`);
  const transcript = `${first},${challenge},${final}`;
  const proof = mac(createHash(hash).update(key).digest(), transcript).map((byte, index) => byte ^ key[index]);
  const answer = await client
    .send(`<response xmlns='${SASL}'>${base64(`${final},p=${base64(proof)}`)}</response>`)
    .next();
  const verified =
    answer.is("success") && decoded(answer) === `v=${base64(mac(mac(salted, "Server Key"), transcript))}`;
  return { outcome: outcomeOf(answer), verified, salt, iterations };
}

test.each(["SCRAM-SHA-256", "SCRAM-SHA-1"])("%s takes the right password only, and proves the server", async (name) => {
  const server = await testServer({ limits: { loginAttempts: 5 } });
  await server.account("a,é", { password: "пароль 漢字" });
  const client = await secured(server);
  const attempt = (...rest) => scram(client, name, "A=2Cé", ...rest);
  expect((await attempt("wrong")).outcome).toBe("not-authorized");
  expect((await attempt("пароль 漢字", (final) => `${final}x`)).outcome).toBe("not-authorized");
  expect((await attempt("пароль 漢字", (final) => final.replace("biws", "eSws"))).outcome).toBe("not-authorized");
  expect(await attempt("пароль 漢字")).toMatchObject({ outcome: "success", verified: true });
});

test("a name without an account looks like one with another password", async () => {
  const server = await testServer();
  await server.account("ann");
  const attempt = async (name) => scram(await secured(server), "SCRAM-SHA-256", name, "guess");
  const [real, fake, again, other] = await Promise.all(["ann", "nobody", "NOBODY", "other"].map(attempt));
  expect({ ...fake, salt: fake.salt.length }).toEqual({ ...real, salt: real.salt.length });
  expect([again.salt === fake.salt, other.salt === fake.salt]).toEqual([true, false]);
  const client = await secured(server);
  expect(String(await client.plain("nobody", "guess"))).toBe(String(await client.plain("ann", "guess")));
});

test("before TLS nothing else is offered or taken", async () => {
  const server = await testServer({ registration: true });
  const { password } = await server.account("ann");
  const client = await RawClient.connect(server.service);
  expect((await client.open()).getChildElements().map(({ name }) => name)).toEqual(["starttls"]);
  expect(outcomeOf(await client.plain("ann", password))).toBe("encryption-required");
  expect(await client.send(`<iq type='set' id='1'>${register("x", "y")}</iq>`).ended()).toBe("policy-violation");
});

test("what is sent in the clear behind the STARTTLS request is discarded", async () => {
  const server = await testServer();
  const { password } = await server.account("ann");
  const client = await RawClient.connect(server.service);
  await client.secure(
    server.ca,
    `${HEADER}<auth xmlns='${SASL}' mechanism='PLAIN'>${base64(`\0ann\0${password}`)}</auth>`,
  );
  expect(outcomeOf(await client.plain("ann", "wrong"))).toBe("not-authorized");
});

test("a broken exchange fails with its reason, and the third failure ends the stream", async () => {
  const server = await testServer();
  const { password } = await server.account("ann");
  const client = await secured(server);
  const auth = (mechanism, data) => client.send(`<auth xmlns='${SASL}' mechanism='${mechanism}'>${data}</auth>`).next();
  expect(outcomeOf(await auth("ANONYMOUS", "="))).toBe("invalid-mechanism");
  expect(outcomeOf(await auth("PLAIN", "!!"))).toBe("incorrect-encoding");
  expect(outcomeOf(await client.plain("ann", password, "bob@localhost"))).toBe("invalid-authzid");
  expect(await client.ended()).toBe("policy-violation");
});

test("no stanza is routed before login or before binding", async () => {
  const { server, join } = await network();
  const [bob, { password }] = [await join("bob"), await server.account("ann")];
  const [stranger, unbound] = [await secured(server), await secured(server)];
  await unbound.plain("ann", password);
  await unbound.open();
  for (const client of [stranger, unbound])
    expect(await client.send(chat(bob.jid, "hi")).ended()).toBe("not-authorized");
  expect(await bob.drain()).toEqual([]);
});

test("the server picks a resource for a client that names none", async () => {
  const { join } = await network();
  const [one, two] = [await join("bob", { resource: "" }), await join("bob", { resource: "" })];
  expect(one.jid).toMatch(/^bob@localhost\/.+/);
  expect(two.jid).not.toBe(one.jid);
});

test.each([
  [HEADER.replace("localhost", "elsewhere.invalid"), "host-unknown"],
  [HEADER.replace(" version='1.0'", ""), "unsupported-version"],
  ["<!DOCTYPE x>", "restricted-xml"],
  [`${HEADER}<auth>${"x".repeat(10_000)}`, "policy-violation"],
])("a stream that starts wrongly is told why (%#)", async (start, condition) => {
  const client = await RawClient.connect((await testServer()).service);
  expect(await client.send(start).ended()).toBe(condition);
});

test.each([
  ["too large", chat("bob@localhost", "x".repeat(256 * 1024), "1"), "policy-violation"],
  ["too deep", `<message to='bob@localhost'>${"<a>".repeat(64)}`, "policy-violation"],
  ["of an unknown kind", "<note to='bob@localhost'/>", "unsupported-stanza-type"],
  ["illegal", chat("bob@localhost", "\x1b"), "not-well-formed"],
])("a stanza that is %s ends its sender's stream and nobody else's", async (_, xml, condition) => {
  const { join } = await network();
  const [ann, bob] = [await join("ann"), await join("bob")];
  expect(await ann.send(chat(bob.jid, "before") + xml + chat(bob.jid, "after")).ended()).toBe(condition);
  expect((await bob.drain()).map(({ attrs }) => attrs.id)).toEqual(["before"]);
});

test("a client that does not log in in time is dropped, even in the middle of TLS", async () => {
  const { service } = await testServer({ limits: { loginTimeoutMs: 100 } });
  const [silent, halfway] = [await RawClient.connect(service), await RawClient.connect(service)];
  halfway.send(`${HEADER}<starttls xmlns='urn:ietf:params:xml:ns:xmpp-tls'/>`);
  expect(await silent.ended()).toBe("connection-timeout");
  await halfway.ended();
});

test("a client that answers no probe, or acknowledges nothing, is dropped; one that answers stays", async () => {
  const { join } = await network({ limits: { idleMs: 50, stallTimeoutMs: 1500 } });
  const alive = [await join("a"), await join("b", { acks: true })];
  const mute = await join("c");
  mute.answers = false;
  const stuck = await join("d", { acks: "manual" });
  stuck.on("change", () => stuck.inbox.at(-1)?.is("r") && stuck.ack(0));
  expect([await mute.ended(), await stuck.ended()]).toEqual(["connection-timeout", "connection-timeout"]);
  for (const client of alive) expect(await client.drain()).toEqual([]);
});

test("connections beyond the limit are turned away", async () => {
  const { server, join } = await network({ limits: { connections: 1 } });
  const ann = await join("ann");
  const extra = await RawClient.connect(server.service);
  await extra.ended();
  expect([extra.transcript, await ann.drain()]).toEqual(["", []]);
});

test("registration is closed unless it is opened", async () => {
  const server = await testServer();
  const client = await secured(server);
  expect(client.features.getChild("register")).toBeUndefined();
  expect(conditionOf(await client.iq("set", register("new", "secret")))).toBe("service-unavailable");
  expect(await server.listAccounts()).toEqual([]);
});

test("open registration makes an account, never takes one over, and stops at the limit", async () => {
  const server = await testServer({ registration: true, limits: { accounts: 2, loginAttempts: 4 } });
  const ann = await server.account("ann");
  const client = await secured(server);
  const form = await client.iq("get", "<query xmlns='jabber:iq:register'/>");
  expect(form.getChild("query").getChild("username")).toBeDefined();
  const attempt = async (name) => conditionOf(await client.iq("set", register(name, "a &amp; b")));
  const outcomes = [await attempt("ANN"), await attempt("a/b"), await attempt("new"), await attempt("more")];
  expect(outcomes).toEqual(["conflict", "not-acceptable", undefined, "resource-constraint"]);
  expect(outcomeOf(await client.plain("new", "a & b"))).toBe("success");
  expect((await login(ann)).jid).toBe("ann@localhost/r");
});

test("a login that starts again and again without failing is ended", async () => {
  const client = await secured(await testServer());
  client.send(`<auth xmlns='${SASL}' mechanism='PLAIN'/>`.repeat(100)).send("</stream:stream>");
  expect(await client.ended()).toBe("policy-violation");
});

test("the stream header is addressed to a client that has named itself", async () => {
  const client = await RawClient.connect((await testServer()).service);
  await client.send(HEADER.replace(" to=", " from='Ann@localhost/desk' to=")).next("features");
  expect(client.transcript).toMatch(/<stream:stream [^>]*to="ann@localhost"/);
});
