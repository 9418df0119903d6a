import { on, once } from "node:events";
import { client, xml } from "@xmpp/client";
import { expect, onTestFinished, test, vi } from "vitest";
import WebSocket from "ws";
import { base64, chat, network, SASL, testServer } from "../test/client.ts";

const OPEN = "<open xmlns='urn:ietf:params:xml:ns:xmpp-framing' to='localhost' version='1.0'/>";

async function openStream({ websocketService }, options = {}) {
  const socket = new WebSocket(websocketService, "xmpp", options);
  onTestFinished(() => socket.terminate());
  const frames = on(socket, "message");
  const next = async () => String((await frames.next()).value[0]);
  await once(socket, "open");
  socket.send(OPEN);
  return { socket, next, header: await next(), features: await next() };
}

test("stock @xmpp/client logs in over WebSocket, gets its offline messages and talks to a TCP client", async () => {
  vi.stubGlobal("WebSocket", WebSocket);
  onTestFinished(() => vi.unstubAllGlobals());
  const { server, join } = await network({ websocketPort: 0 });
  const [ann, { password }] = [await join("ann"), await server.account("bob")];
  await ann.send(chat("bob@localhost", "héllo 😀")).drain();
  const bob = client({
    service: server.websocketService,
    domain: "localhost",
    username: "bob",
    password,
    timeout: 20_000,
  });
  const errors = [];
  bob.on("error", (error) => errors.push(error));
  bob.on("stanza", (stanza) => {
    if (!stanza.is("message", "jabber:client")) return;
    bob.send(xml("message", { to: stanza.attrs.from }, xml("body", {}, `${stanza.getChildText("body")} to you`)));
  });
  await bob.start();
  await bob.send(xml("presence"));
  expect((await ann.next("message")).getChildText("body")).toBe("héllo 😀 to you");
  await bob.stop();
  expect(errors).toEqual([]);
});

test("each frame stands alone, and PLAIN is refused in the clear", async () => {
  const server = await testServer({ websocketPort: 0 });
  const { password } = await server.account("ann");
  const { socket, next, header, features } = await openStream(server);
  expect(header).toMatch(/^<open xmlns="urn:ietf:params:xml:ns:xmpp-framing" .*\/>$/);
  expect(features).toMatch(/^<stream:features xmlns:stream="[^"]+">.*SCRAM-SHA-256/);
  expect(features).not.toMatch(/PLAIN|starttls/);
  socket.send(`<auth xmlns='${SASL}' mechanism='PLAIN'>${base64(`\0ann\0${password}`)}</auth>`);
  expect(await next()).toContain("encryption-required");
  socket.send("<!-- -->");
  expect(await next()).toMatch(/^<stream:error xmlns:stream="[^"]+"><restricted-xml/);
  expect(await next()).toMatch(/^<close /);
});

test("a page of another site cannot register", async () => {
  const server = await testServer({ websocketPort: 0, registration: true });
  expect((await openStream(server, { origin: "http://localhost:3000" })).features).toContain("iq-register");
  const { socket, next } = await openStream(server, { origin: "https://elsewhere.invalid" });
  socket.send(
    "<iq type='set' id='1'><query xmlns='jabber:iq:register'><username>a</username><password>b</password></query></iq>",
  );
  expect(await next()).toContain("service-unavailable");
});

test("other subprotocols and plain HTTP are turned away", async () => {
  const { websocketService } = await testServer({ websocketPort: 0 });
  await expect(once(new WebSocket(websocketService, "chat"), "open")).rejects.toThrow("400");
  expect((await fetch(websocketService.replace("ws:", "http:"))).status).toBe(426);
});

test("the WebSocket has TLS unless the host is plainly loopback", async () => {
  // A spelling of 127.0.0.1 that the system resolves, so that the test listens nowhere else.
  const server = await testServer({ host: "127.1", websocketPort: 0 });
  expect(server.websocketService).toMatch(/^wss:/);
  expect((await openStream(server, { ca: server.ca })).features).toContain("PLAIN");
});
