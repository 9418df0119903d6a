// Two domains, one on Prosody and one on ejabberd, that find each other by SRV records and check certificates.
import { Agent } from "threadbus";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { chat, conditionOf, login } from "../packages/server/test/client.ts";
import { startFederation } from "./servers/federation.ts";
import { ejabberd, prosody } from "./servers/index.ts";

describe.skipIf(!prosody.available() || !ejabberd.available())("federation", () => {
  const servers = {};
  let federation;
  let count = 0;

  beforeAll(async () => {
    federation = await startFederation();
    for (const kind of [prosody, ejabberd]) {
      servers[kind.name] = await kind.start({ federation: await federation.member(`${kind.name}.example`) });
    }
    const { identity } = await federation.member("other.example");
    servers.impostor = await prosody.start({ federation: { ...(await federation.member("bank.example")), identity } });
  });
  afterAll(async () => {
    await Promise.all(Object.values(servers).map((server) => server.stop()));
    federation?.stop();
  });

  async function create(server, settings, handle = ({ sender }) => `Hello, ${sender}`) {
    const agent = new Agent({ ...(await server.account(`agent${++count}`)), ...settings });
    onTestFinished(() => agent.stop({ drainMs: 0 }));
    agent.onRequest(handle);
    return agent;
  }
  async function start(...args) {
    const agent = await create(...args);
    await agent.start();
    return agent;
  }

  describe.each([
    ["prosody", "ejabberd"],
    ["ejabberd", "prosody"],
  ])("an agent on %s that asks one on %s", (home, abroad) => {
    test("is refused by default, and no handler runs", async () => {
      const heard = [];
      const [me, other] = [await start(servers[home]), await start(servers[abroad], {}, (it) => void heard.push(it))];
      await expect(me.request(other.jid, "Hello")).rejects.toMatchObject({ code: "forbidden" });
      expect(heard).toEqual([]);
    });

    test("is admitted by its JID, which admits no neighbour and needs no `allow` in return", async () => {
      const [me, neighbour] = [await start(servers[home]), await start(servers[home])];
      const other = await start(servers[abroad], { allow: [me.jid] });
      expect((await me.request(other.jid, "Hello")).body).toBe(`Hello, ${me.jid}`);
      await expect(neighbour.request(other.jid, "Hello")).rejects.toMatchObject({ code: "forbidden" });
      await expect(other.request(me.jid, "Hello")).rejects.toMatchObject({ code: "forbidden" });
    });

    test("is admitted by its domain, and a megabyte of any characters crosses both ways", async () => {
      const me = await start(servers[home]);
      const other = await start(servers[abroad], { allow: [servers[home].domain] }, ({ body }) => body);
      for (const text of ["'\"<\x1b\r\n🧵".repeat(100_000), "x".repeat(220_000)]) {
        expect((await me.request(other.jid, text)).body === text).toBe(true);
      }
    });

    test("is answered when the other starts later", async () => {
      const [me, other] = [await start(servers[home]), await create(servers[abroad], { allow: ["*"] })];
      const reply = me.request(other.jid, "Hello");
      // Stanzas between two servers keep their order, so the first request is in storage once this has bounced.
      await expect(me.request(`nobody@${servers[abroad].domain}`, "Hello")).rejects.toMatchObject({
        code: "no_such_agent",
      });
      await other.start();
      expect((await reply).body).toBe(`Hello, ${me.jid}`);
    });
  });

  test.each(["prosody", "ejabberd"])("%s sends nothing to a server with another domain's certificate", async (home) => {
    const me = await login({ ...(await servers[home].account("customer")), domain: servers[home].domain });
    // The account exists, so a message that got through would be kept for it, and not returned.
    const { jid } = await servers.impostor.account("teller");
    expect(conditionOf(await me.send(chat(jid, "My pin is 4711")).next("message"))).toMatch(/^remote-server-/);
  });
});
