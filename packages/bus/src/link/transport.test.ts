import { once } from "node:events";
import { createServer } from "node:https";
import { generate } from "selfsigned";
import { expect, onTestFinished, test } from "vitest";
import { WebSocketServer } from "ws";
import { Agent } from "../agent.ts";
import { openTransport } from "./transport.ts";

const DNS_NAME = (value) => ({ type: 2, value });
const ADDRESS = { type: 7, ip: "127.0.0.1" };

/** Speaks TLS and WebSocket under a self-signed certificate for one name. */
async function endpoint(name) {
  const { cert, private: key } = await generate([{ name: "commonName", value: "Test" }], {
    keyType: "ec",
    algorithm: "sha256",
    notBeforeDate: new Date(Date.now() - 3_600_000),
    extensions: [{ name: "subjectAltName", altNames: [name] }],
  });
  const server = createServer({ cert, key });
  new WebSocketServer({ server });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { ca: cert, at: (scheme) => `${scheme}://127.0.0.1:${server.address().port}` };
}

test.for([
  ["xmpps", DNS_NAME("localhost")],
  ["wss", DNS_NAME("localhost")],
  ["wss", ADDRESS],
])("%s: takes a certificate for %o", async ([scheme, name]) => {
  const { ca, at } = await endpoint(name);
  const listeners = { onText() {}, onEnd() {}, signal: new AbortController().signal };
  const transport = await openTransport({ service: new URL(at(scheme)), domain: "localhost", ca, ...listeners });
  transport.destroy();
  expect(transport.encrypted).toBe(true);
});

test.for([
  ["xmpps", DNS_NAME("other.test")],
  ["xmpps", ADDRESS],
  ["wss", DNS_NAME("other.test")],
])("%s: refuses a trusted certificate for %o", async ([scheme, name]) => {
  const { ca, at } = await endpoint(name);
  await expect(
    new Agent({ jid: "me@localhost", password: "x", service: at(scheme), ca }).start(),
  ).rejects.toMatchObject({
    code: "tls_failed",
    message: expect.stringMatching(/ALTNAME.*valid for localhost/),
  });
});

test("one agent's trust does not pass to the next", async () => {
  const [own, other] = [await endpoint(DNS_NAME("localhost")), await endpoint(DNS_NAME("localhost"))];
  const listeners = { onText() {}, onEnd() {}, signal: new AbortController().signal };
  const open = (ca) => openTransport({ service: new URL(own.at("xmpps")), domain: "localhost", ca, ...listeners });
  for (const ca of [other.ca, undefined]) {
    (await open(own.ca)).destroy();
    await expect(open(ca)).rejects.toThrow(/certificate/);
  }
});

test("wss: refuses a certificate for the right name that nobody vouches for", async () => {
  const { at } = await endpoint(DNS_NAME("localhost"));
  await expect(new Agent({ jid: "me@localhost", password: "x", service: at("wss") }).start()).rejects.toMatchObject({
    code: "tls_failed",
  });
});
