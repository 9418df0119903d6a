import { once } from "node:events";
import { createServer, Socket } from "node:net";
import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocketServer } from "ws";
import { HEADER, mockServer, SASL, SM } from "../../test/mock-server.ts";
import { Agent } from "../agent.ts";
import { Stream } from "./stream.ts";

function create(options) {
  const agent = new Agent(options);
  onTestFinished(() => agent.stop({ drainMs: 0 }));
  return agent;
}

const chat = (body) => `<message type='chat' from='peer@localhost/r'><body>${body}</body></message>`;
const named = (mock, name) => mock.elements.filter((element) => element.name === name);

async function closedPort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return `xmpp://127.0.0.1:${port}`;
}

test("a server that is not there is named at once, and the next address is tried", async () => {
  const [mock, nowhere] = [await mockServer(), await closedPort()];
  await expect(create({ ...mock.account, service: nowhere }).start()).rejects.toMatchObject({
    code: "unreachable",
    message: expect.stringContaining(`${nowhere} (ECONNREFUSED)`),
  });
  const agent = create({ ...mock.account, service: [nowhere, mock.account.service] });
  await agent.start();
  expect(agent.status).toBe("online");
});

test.for([
  ["its header", { stream() {} }],
  ["SASL", { auth() {} }],
  ["binding", { iq() {} }],
  [
    "the TLS handshake",
    {
      stream: (_, socket) =>
        socket.write(`${HEADER}<stream:features><starttls xmlns='urn:ietf:params:xml:ns:xmpp-tls'/></stream:features>`),
      starttls: (_, socket) =>
        socket.removeAllListeners("data").write("<proceed xmlns='urn:ietf:params:xml:ns:xmpp-tls'/>"),
    },
  ],
])("a server that stalls in %s fails the start at its deadline, and the socket is closed", async ([, on]) => {
  const mock = await mockServer({ on });
  await expect(create({ ...mock.account, connectTimeoutMs: 300 }).start()).rejects.toThrow(/no login within 300 ms/);
  await expect.poll(() => mock.sockets.every((socket) => socket.resume().destroyed)).toBe(true);
});

test("stop ends a start that is under way", async () => {
  const mock = await mockServer({ on: { auth() {} } });
  const agent = create(mock.account);
  const started = agent.start().catch((error) => error.code);
  await expect.poll(() => named(mock, "auth")).toHaveLength(1);
  await agent.stop();
  expect([await started, agent.status]).toEqual(["stopped", "stopped"]);
});

test.for(["at once", "with a wrong signature"])(
  "a server that claims SCRAM success %s is not believed",
  async (how) => {
    const base64 = (text) => Buffer.from(text).toString("base64");
    const success = (_, socket) => socket.write(`<success ${SASL}>${base64("v=AAAA")}</success>`);
    const challenge = (auth, socket) => {
      const nonce = atob(auth.text()).split("r=").at(-1);
      socket.write(`<challenge ${SASL}>${base64(`r=${nonce}x,s=c2FsdA==,i=4096`)}</challenge>`);
    };
    const mock = await mockServer({
      mechanism: "SCRAM-SHA-1",
      on: { auth: how === "at once" ? success : challenge, response: success },
    });
    await expect(create(mock.account).start()).rejects.toMatchObject({
      code: "auth_failed",
      message: expect.stringMatching(/could not prove/),
    });
  },
);

test("no password goes to another machine without TLS, unless that is allowed", async () => {
  const mock = await mockServer();
  // The socket stays on loopback, and only claims to have left it.
  const remote = vi.spyOn(Socket.prototype, "_getpeername").mockReturnValue({ address: "192.0.2.1" });
  onTestFinished(() => remote.mockRestore());
  await expect(create(mock.account).start()).rejects.toMatchObject({ code: "tls_failed" });
  expect(named(mock, "auth")).toEqual([]);
  await create({ ...mock.account, allowCleartext: true }).start();
  expect(Buffer.from(named(mock, "auth")[0].text(), "base64").toString()).toBe("\0me\0sécret");
});

test("a character that is split between two packets arrives whole", async () => {
  const [mock, got] = [await mockServer({ on: { r() {} } }), []];
  const agent = create(mock.account);
  agent.onRequest(({ body }) => void got.push(body));
  await agent.start();
  for (const byte of Buffer.from(chat("😀密é"))) {
    mock.sockets[0].write(Buffer.of(byte));
    await setImmediate();
    await setImmediate();
  }
  await expect.poll(() => got).toEqual(["😀密é"]);
});

test("stanzas are counted from `enabled` on, and those before it are handled too", async () => {
  const enable = (_, socket) => socket.write(`${chat("before")}<enabled ${SM}/>${chat("after")}<r ${SM}/>`);
  const [mock, got] = [await mockServer({ on: { enable, r() {} } }), []];
  const agent = create(mock.account);
  agent.onRequest(({ body }) => void got.push(body));
  await agent.start();
  await expect.poll(() => got).toEqual(["before", "after"]);
  await expect.poll(() => named(mock, "a")[0]?.attrs.h).toBe("1");
  mock.sockets[0].destroy();
});

test("acknowledgements wait to be joined, unless other software's message is among them", async () => {
  const mock = await mockServer({ on: { r() {} } });
  const [agent, got] = [create(mock.account), []];
  agent.onRequest(({ body }) => void got.push(body));
  await agent.start();
  const inform = (id) =>
    `<message type='chat' id='${id}' from='peer@localhost/r'><body>${id}</body><bus xmlns='urn:threadbus:1' kind='inform'/></message>`;
  const acknowledged = () => named(mock, "a").map(({ attrs }) => attrs.h);
  mock.sockets[0].write(`${inform("one")}<r ${SM}/>${inform("two")}<r ${SM}/>`);
  await expect.poll(acknowledged).toEqual(["3"]); // The roster came first.

  vi.useFakeTimers({ toFake: ["setTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  mock.sockets[0].write(`${inform("three")}<r ${SM}/>${chat("four")}`);
  while (acknowledged().length < 2) await setImmediate();
  vi.useRealTimers();
  expect([acknowledged(), got]).toEqual([
    ["3", "5"],
    ["one", "two", "three", "four"],
  ]);
});

test("answers that the server has yet to confirm leave room for the agent's own messages", async () => {
  const mock = await mockServer({ on: { r() {} } });
  const agent = create({ ...mock.account, maxPending: 1 });
  agent.onRequest(() => "Yes.");
  await agent.start();
  mock.sockets[0].write(chat("Well?"));
  await expect.poll(() => named(mock, "message")).toHaveLength(1);
  await agent.send("peer@localhost", "One.");
  await expect(agent.send("peer@localhost", "Two.")).rejects.toMatchObject({ code: "busy" });
});

test("a message that cannot be stored is not acknowledged", async () => {
  const mock = await mockServer();
  const agent = create(mock.account);
  agent.onRequest(() => expect.unreachable());
  await agent.start();
  await agent.withStore((store) => store.close());
  mock.sockets[0].write(`${chat("precious")}<r ${SM}/>`);
  await expect.poll(() => mock.sockets[0].destroyed).toBe(true);
  expect(named(mock, "a")).toEqual([]);
});

test("without stream management, a ping confirms what was sent", async () => {
  const mock = await mockServer({ acks: false });
  const agent = create(mock.account);
  await agent.start();
  await agent.send("peer@localhost", "once");
  await expect.poll(() => agent.withStore((store) => store.list("outbox/"))).toEqual([]);
  expect(named(mock, "message")).toHaveLength(1);
});

test("an idle link that has gone silent is replaced", async () => {
  const mock = await mockServer({ on: { r() {} } });
  await create({ ...mock.account, linkTimeoutMs: 200 }).start();
  await expect.poll(() => mock.sockets.length).toBeGreaterThan(1);
});

test.for([
  ["an unknown entity", chat("&nonsense;")],
  [
    "a stream error with more behind it",
    `<stream:error><reset xmlns='urn:ietf:params:xml:ns:xmpp-streams'/></stream:error></stream:stream>${chat("x")}`,
  ],
  [
    "a redirection",
    "<stream:error><see-other-host xmlns='urn:ietf:params:xml:ns:xmpp-streams'>OTHER</see-other-host></stream:error>",
  ],
])("after %s the agent reconnects to its own server", async ([, text]) => {
  const [mock, other] = [await mockServer(), await mockServer()];
  const agent = create(mock.account);
  await agent.start();
  mock.sockets[0].write(text.replace("OTHER", new URL(other.account.service).host));
  await expect.poll(() => [mock.sockets.length, agent.status]).toEqual([2, "online"]);
  expect(other.sockets).toEqual([]);
});

test("an answer to a query counts only from the one who was asked", async () => {
  const mock = await mockServer();
  const agent = create(mock.account);
  await agent.start();
  // The mock answers every query, as the server.
  const described = agent.describe("peer@localhost/r");
  await expect.poll(() => named(mock, "iq").at(-1).attrs.to).toBe("peer@localhost/r");
  const { id } = named(mock, "iq").at(-1).attrs;
  mock.sockets[0].write(`<iq type='error' id='${id}' from='peer@localhost/r'><error><forbidden/></error></iq>`);
  await expect(described).rejects.toMatchObject({ code: "forbidden" });
});

test("a blank WebSocket frame is no error", async () => {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  const frames = [" ", "<open xmlns='urn:ietf:params:xml:ns:xmpp-framing'/>", "\n", "<features/>"];
  server.on("connection", (socket) => socket.once("message", () => frames.map((frame) => socket.send(frame))));
  const service = new URL(`ws://127.0.0.1:${server.address().port}`);
  const stream = await Stream.create(service, "localhost", 10_000);
  onTestFinished(() => {
    stream.destroy(new Error("done"));
    server.close();
  });
  await stream.connect({ service, domain: "localhost", signal: AbortSignal.timeout(10_000) });
  expect((await stream.restart()).name).toBe("features");
});

test.for([
  [{ jid: "localhost" }, /no name/],
  [{ password: "" }, /no password/],
  [{ service: "localhost:5222" }, /not an xmpp:\/\//],
  [{ ca: "./ca.pem" }, /not its path/],
  [{ maxConcurrency: 0 }, /maxConcurrency must be/],
])("the option %o is refused by name", ([mistake, message]) => {
  expect(() => new Agent({ jid: "me@localhost", password: "x", ...mistake })).toThrow(message);
});
