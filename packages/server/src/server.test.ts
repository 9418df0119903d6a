import { X509Certificate } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "selfsigned";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../../test/scratch.ts";
import { bodies, chat, login, secured, testServer } from "../test/client.ts";
import { startServer, storedAccounts } from "./index.ts";

const DAY_MS = 24 * 3_600_000;
const newStore = () => join(scratch(), "server.db");
const certificateOf = async (server) => (await secured(server)).socket.getPeerX509Certificate();

async function ownCertificate(name, options = {}) {
  const made = await generate([{ name: "commonName", value: name }], {
    keyType: "ec",
    algorithm: "sha256",
    ...options,
  });
  return { cert: made.cert, key: made.private };
}

test("an account is plain data, and its name gives the same password again, also when asked at once", async () => {
  const server = await testServer();
  const [first, second, other] = await Promise.all(["Ann", "ann", "bob"].map((name) => server.account(name)));
  const service = `xmpp://127.0.0.1:${server.port}`;
  expect(first).toEqual({ jid: "ann@localhost", password: second.password, service, ca: server.ca });
  expect(other.password).not.toBe(first.password);
  expect(await server.account("ann")).toEqual(first);
  await server.account("ann", { password: "chosen" });
  expect((await server.account("ann")).password).toBe("chosen");
  await expect(login(first)).rejects.toThrow("not-authorized");
  expect(await server.listAccounts()).toEqual(["ann", "bob"]);
});

test("after a restart a password still works until the account is asked for again, and it is not in the store", async () => {
  const store = newStore();
  const first = await testServer({ store });
  const old = await first.account("ann");
  await first.stop();
  const bytes = Buffer.concat([store, `${store}-wal`].filter(existsSync).map((file) => readFileSync(file)));
  expect([bytes.includes("account/ann"), bytes.includes(old.password)]).toEqual([true, false]);
  const second = await testServer({ store, port: first.port });
  await login(old);
  await login(await second.account("ann"));
  await expect(login(old)).rejects.toThrow("not-authorized");
});

test("removing an account ends its sessions and drops its messages", async () => {
  const server = await testServer();
  const account = await server.account("bob");
  const [ann, bob] = [await login(await server.account("ann")), await login(account, { acks: "manual" })];
  await ann.send(chat(account.jid, "private")).drain();
  expect([await server.removeAccount("Bob"), await server.removeAccount("bob")]).toEqual([true, false]);
  expect(await bob.ended()).toBe("not-authorized");
  await expect(login(account)).rejects.toThrow("not-authorized");
  expect(await (await login(await server.account("bob"))).drain()).toEqual([]);
});

test("accounts can be changed in the store beside a running server", async () => {
  const store = newStore();
  const server = await testServer({ store });
  const ann = await login(await server.account("ann"));
  const [{ password }] = await Promise.all(["bob", "cat", "dog"].map((name) => storedAccounts(store).add(name)));
  expect(await ann.send(chat("bob@localhost", "welcome")).drain()).toEqual([]);
  const bob = await login({ ...server, jid: "bob@localhost", password });
  expect(bodies(await bob.drain())).toEqual(["welcome"]);
  await expect(storedAccounts(store).add("bob")).rejects.toMatchObject({ code: "conflict" });
  expect(await storedAccounts(store).remove("bob")).toBe(true);
  expect(await bob.ended()).toBe("not-authorized");
  expect(await server.listAccounts()).toEqual(["ann", "cat", "dog"]);
  await storedAccounts(store).add("ann", { replace: true });
  await login(await server.account("ann"));
});

test("an account that is removed and added while the server is down starts empty", async () => {
  const store = newStore();
  const first = await testServer({ store });
  await first.account("bob");
  await (await login(await first.account("ann"))).send(chat("bob@localhost", "private")).drain();
  await first.stop();
  await storedAccounts(store).remove("bob");
  await storedAccounts(store).add("bob");
  expect(await storedAccounts(store).list()).toEqual(["ann", "bob"]);
  expect(await (await login(await (await testServer({ store })).account("bob"))).drain()).toEqual([]);
});

test("the certificate is the same after a restart", async () => {
  const store = newStore();
  const first = await testServer({ store });
  const original = await certificateOf(first);
  await first.stop();
  const second = await testServer({ store });
  expect([(await certificateOf(second)).serialNumber, second.ca]).toEqual([original.serialNumber, first.ca]);
});

test("a running server renews its certificate under the same authority before it expires", async () => {
  // Only JavaScript's clock can be moved, so the certificate is made in its past.
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "Date"], now: Date.now() - 350 * DAY_MS });
  onTestFinished(() => vi.useRealTimers());
  const { ca, service } = await testServer();
  const now = vi.getRealSystemTime();
  const daysLeft = async () => (Date.parse((await certificateOf({ ca, service })).validTo) - now) / DAY_MS;
  expect(await daysLeft()).toBeLessThan(16);
  vi.setSystemTime(now);
  vi.advanceTimersByTime(DAY_MS / 4);
  await expect.poll(daysLeft).toBeGreaterThan(360);
});

test("a new domain gets a new certificate under the same authority", async () => {
  const store = newStore();
  const first = await testServer({ store });
  await first.stop();
  const second = await testServer({ store, domain: "Agents.Example" });
  expect([second.domain, second.ca]).toEqual(["agents.example", first.ca]);
  expect((await second.account("ann")).jid).toBe("ann@agents.example");
  const client = await secured(second);
  expect(client.socket.getPeerX509Certificate().checkHost("agents.example")).toBe("agents.example");
});

test("a certificate of the user's own is served", async () => {
  const tls = await ownCertificate("localhost");
  const server = await testServer({ tls });
  expect((await certificateOf(server)).fingerprint256).toBe(new X509Certificate(tls.cert).fingerprint256);
});

test("a certificate that no client would take is refused at the start", async () => {
  const [good, other] = [await ownCertificate("localhost"), await ownCertificate("other.example")];
  const expired = await ownCertificate("localhost", { notBeforeDate: new Date(Date.now() - 400 * DAY_MS) });
  for (const [tls, words] of [
    [{ cert: "cert.pem", key: "key.pem" }, "not the paths"],
    [{ cert: good.cert, key: other.key }, "cannot be used"],
    [other, "is not for localhost"],
    [expired, "Renew it"],
  ]) {
    await expect(startServer({ port: 0, tls })).rejects.toMatchObject({
      code: "tls_failed",
      message: expect.stringContaining(words),
    });
  }
});

test.each([
  [{ port: 70_000 }, "port 70000"],
  [{ domain: "a@b" }, "is not a domain"],
  [{ host: "" }, "host is empty"],
  [{ limits: { stanzaByte: 1 } }, "no limit named"],
  [{ limits: { depth: 0 } }, "limits.depth"],
])("the options %j are refused in one line", async (options, words) => {
  const refusal = { code: "invalid_input", message: expect.stringContaining(words) };
  await expect(startServer({ port: 0, ...options })).rejects.toMatchObject(refusal);
});

test("a port or a store in use is refused, and a failed start holds nothing", async () => {
  const [busy, store] = [await testServer(), newStore()];
  for (const ports of [{ port: busy.port }, { port: 0, websocketPort: busy.port }]) {
    await expect(startServer({ store, ...ports })).rejects.toMatchObject({ code: "address_in_use" });
  }
  await testServer({ store });
  await expect(startServer({ store, port: 0 })).rejects.toMatchObject({ code: "conflict" });
});

test("bad names and passwords are refused, and so is every call once the server has stopped", async () => {
  const server = await testServer();
  for (const name of ["", "ann@localhost", "a b", "a/b", undefined]) {
    await expect(server.account(name)).rejects.toMatchObject({ code: "invalid_input" });
  }
  const ann = await server.account("ann");
  await expect(server.account("ann", { password: "" })).rejects.toMatchObject({ code: "invalid_input" });
  expect(await server.account("ann")).toEqual(ann);
  await Promise.all([server.stop(), server.stop()]);
  await expect(server.account("ann")).rejects.toMatchObject({ code: "stopped" });
});
