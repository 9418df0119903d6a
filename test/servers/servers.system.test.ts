// The fixtures keep their promises, and the three servers agree on what agents rely on.
import { once } from "node:events";
import { connect } from "node:tls";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { bodies, chat, conditionOf, HEADER, login, RawClient, secured } from "../../packages/server/test/client.ts";
import { ejabberd, embedded, prosody, type RunningServer } from "./index.ts";

const REGISTER = "<query xmlns='jabber:iq:register'><username>new</username><password>a long secret</password></query>";

for (const kind of [embedded, prosody, ejabberd]) {
  describe.skipIf(!kind.available())(kind.name, () => {
    let server: RunningServer;
    const join = async (name, how) => login(await server.account(name), how);
    beforeAll(async () => {
      server = await kind.start({ separateProcess: true });
    });
    afterAll(() => server?.stop());

    test("TLS is required and registration is closed", async () => {
      const features = await (await RawClient.connect(server.service)).open();
      expect(features.getChild("starttls").getChild("required")).toBeDefined();
      expect((await (await secured(server)).iq("set", REGISTER)).attrs.type).toBe("error");
    });

    test("the WebSocket, and direct TLS if there is any, open a stream under the certificate", async () => {
      const webSocket = new WebSocket(server.websocketService, "xmpp", { ca: server.ca });
      onTestFinished(() => webSocket.terminate());
      await once(webSocket, "open");
      webSocket.send("<open xmlns='urn:ietf:params:xml:ns:xmpp-framing' to='localhost' version='1.0'/>");
      expect(String((await once(webSocket, "message"))[0])).toMatch(/^<open /);
      if (!server.directTlsService) return;
      const port = Number(new URL(server.directTlsService).port);
      const socket = connect({ host: "127.0.0.1", port, ca: server.ca, servername: "localhost" });
      onTestFinished(() => void socket.destroy());
      socket.write(HEADER);
      expect(String((await once(socket, "data"))[0])).toContain("<stream:stream");
    });

    test("a message to nobody bounces with its id", async () => {
      const ann = await join("Ann.Å-1");
      const bounce = await ann.send(chat("nobody@localhost", "hi", "7")).next("message");
      expect([bounce.attrs.id, conditionOf(bounce)]).toEqual(["7", "service-unavailable"]);
    });

    test("what a dead session had not acknowledged comes at a later login", async () => {
      const [ann, bob] = [await join("ann"), await join("bob", { acks: "manual" })];
      ann.send(["1", "2", "3"].map((body) => chat(bob.jid, body)).join(""));
      await bob.next((stanza) => stanza.attrs.id === "3");
      bob.socket.destroy();
      // On ejabberd, a message that is still being handed back during a login waits for the login after it.
      const received = new Set();
      async function collect() {
        const again = await join("bob", { resource: "again" });
        await again.send("</stream:stream>").ended();
        for (const body of bodies(again.inbox)) received.add(body);
        return [...received].sort();
      }
      await expect.poll(collect, { interval: 200 }).toEqual(["1", "2", "3"]);
    });

    test.each(["online", "offline"])("a burst of small and large messages reaches an %s receiver", async (state) => {
      const [ann, receiver] = [await join("ann"), await server.account(state)];
      const early = state === "online" && (await login(receiver, { acks: true }));
      // ejabberd's built-in database takes most of a minute to store 10,000 messages for one account.
      const small = kind === ejabberd && !early ? 1000 : 10_000;
      const ids = Array.from({ length: small + 180 }, (_, id) => String(id));
      const burst = ids.map((id, index) => chat(receiver.jid, index < small ? id : "x".repeat(64_000), id));
      expect(await ann.send(burst.join("")).drain()).toEqual([]);
      const client = early || (await login(receiver, { acks: true }));
      const received = [];
      while (received.length < ids.length) received.push((await client.next("message")).attrs.id);
      expect(received).toEqual(ids);
    });

    if (kind === embedded)
      test("an offline message that was acknowledged survives SIGKILL", async () => {
        const [ann, eve] = [await join("ann", { acks: true }), await server.account("eve")];
        await ann.send(`${chat(eve.jid, "safe")}<r xmlns='urn:xmpp:sm:3'/>`).next("a");
        await server.restart({ kill: true });
        expect(bodies(await (await login(eve)).drain())).toEqual(["safe"]);
      });

    test("a restart keeps offline messages, and accounts survive even SIGKILL", async () => {
      const cat = await server.account("cat");
      await (await join("ann")).send(chat(cat.jid, "kept")).drain();
      await server.restart();
      expect((await (await login(cat)).next("message")).getChildText("body")).toBe("kept");
      const dog = await server.account("dog");
      await server.restart({ kill: true });
      expect(await server.account("dog")).toEqual(dog);
      expect((await login(dog)).jid).toBe("dog@localhost/r");
    });

    test("registration can be opened, and a stopped server no longer listens", async () => {
      const open = await kind.start({ registration: true });
      onTestFinished(() => open.stop());
      const client = await secured(open);
      expect((await client.iq("set", REGISTER)).attrs.type).toBe("result");
      expect((await client.plain("new", "a long secret")).name).toBe("success");
      await open.stop();
      await expect(RawClient.connect(open.service)).rejects.toThrow("ECONNREFUSED");
    });
  });
}
