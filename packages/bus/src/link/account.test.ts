import { createSocket } from "node:dgram";
import dns from "node:dns/promises";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { mockServer } from "../../test/mock-server.ts";
import { Agent } from "../agent.ts";
import { parseAccount, servicesOf } from "./account.ts";

const words = (...numbers) => Buffer.from(numbers.flatMap((number) => [number >> 8, number & 255]));
const labels = (name) =>
  Buffer.concat(
    [...name.split(".").filter(Boolean), ""].map((label) => Buffer.of(label.length, ...Buffer.from(label))),
  );

/** Makes a resolver on loopback this process's only one. It has these SRV records for any name; without any list, it is mute. */
async function resolver(records) {
  const asked = [];
  const socket = createSocket("udp4", (query, { port, address }) => {
    const end = query.indexOf(0, 12) + 1;
    asked.push(query.subarray(12, end));
    if (!records) return;
    const answers = records.map(([priority, weight, host, at]) => {
      const data = Buffer.concat([words(priority, weight, at), labels(host)]);
      return Buffer.concat([words(0xc00c, 33, 1, 0, 0, data.length), data]);
    });
    const header = words(query.readUInt16BE(0), 0x8580, 1, answers.length, 0, 0);
    socket.send(Buffer.concat([header, query.subarray(12, end + 4), ...answers]), port, address);
  });
  await once(socket.bind(0, "127.0.0.1"), "listening");
  const usual = dns.getServers();
  dns.setServers([`127.0.0.1:${socket.address().port}`]);
  onTestFinished(() => {
    dns.setServers(usual);
    socket.close();
  });
  return asked;
}

async function hosts(jid, timeoutMs = 20_000) {
  const account = parseAccount({ jid, password: "x" });
  return (await servicesOf(account, timeoutMs, new AbortController().signal)).map(({ host }) => host);
}

test("an agent without `service` signs in where its domain's SRV record points", async () => {
  const mock = await mockServer();
  const asked = await resolver([[0, 0, "127.0.0.1", Number(new URL(mock.account.service).port)]]);
  const agent = new Agent({ jid: "me@chat.test", password: "x" });
  onTestFinished(() => agent.stop());
  await agent.start();
  expect([asked[0], mock.sockets.length]).toEqual([labels("_xmpp-client._tcp.chat.test"), 1]);
});

test("records are tried by priority, and those of one priority share the load by weight", async () => {
  await resolver([
    [20, 100, "spare.test", 3],
    [10, 1, "small.test", 2],
    [10, 3, "large.test", 1],
  ]);
  let smallFirst = 0;
  for (let round = 0; round < 200; round++) {
    const [first, , last] = await hosts("me@chat.test");
    expect(last).toBe("spare.test:3");
    smallFirst += Number(first === "small.test:2");
  }
  // Fifty are expected, with a standard deviation of six.
  expect(smallFirst).toBeGreaterThan(10);
  expect(smallFirst).toBeLessThan(90);
});

test("a domain without records is its own host, also when its name is not ASCII", async () => {
  await resolver([]);
  expect([await hosts("me@chat.test"), await hosts("me@bücher.test")]).toEqual([["chat.test"], ["xn--bcher-kva.test"]]);
});

test("a resolver that never answers is given up on at the timeout", async () => {
  await resolver(undefined);
  expect(await hosts("me@chat.test", 100)).toEqual(["chat.test"]);
}, 10_000);

test("a domain that says it has no XMPP service is not tried", async () => {
  await resolver([[0, 0, ".", 0]]);
  await expect(hosts("me@chat.test")).rejects.toMatchObject({
    code: "unreachable",
    message: expect.stringContaining("`service`"),
  });
});
