// A client that writes raw XML, so that tests control every byte and every ack.
import { EventEmitter, once } from "node:events";
import { connect as connectTcp } from "node:net";
import { connect as connectTls } from "node:tls";
import { Parser } from "@xmpp/xml";
import { onTestFinished } from "vitest";
import { startServer } from "../src/index.ts";

export const SASL = "urn:ietf:params:xml:ns:xmpp-sasl";
export const SM = "urn:xmpp:sm:3";
export const HEADER =
  "<stream:stream xmlns='jabber:client' xmlns:stream='http://etherx.jabber.org/streams' to='localhost' version='1.0'>";

export const base64 = (text) => Buffer.from(text).toString("base64");
export const chat = (to, body, id = body) =>
  `<message type='chat' id='${id}' to='${to}'><body>${body}</body></message>`;
export const bodies = (stanzas) => stanzas.filter((s) => s.is("message")).map((s) => s.getChildText("body"));
export const conditionOf = (stanza) => stanza.getChild("error")?.getChildElements()[0].name;

/** A server on a free port that stops when the test ends. */
export async function testServer(options = {}) {
  const server = await startServer({ port: 0, ...options });
  onTestFinished(() => server.stop());
  return server;
}

export class RawClient extends EventEmitter {
  /** Elements that no call has taken yet. Ack requests and the server's pings are answered instead. */
  inbox = [];
  /** All the text that has come. */
  transcript = "";
  /** Whether it answers ack requests and pings. */
  answers = true;
  received = 0;
  domain = "localhost";
  closed = false;
  #syncs = 0;

  static async connect(service) {
    const client = new RawClient();
    client.#use(connectTcp({ host: "127.0.0.1", port: Number(new URL(service).port), noDelay: true }));
    onTestFinished(() => void client.socket.destroy());
    await once(client.socket, "connect");
    return client;
  }

  #use(socket) {
    this.socket = socket;
    this.#newParser();
    const decoder = new TextDecoder();
    let held = "";
    socket.on("data", (chunk) => {
      const text = decoder.decode(chunk, { stream: true });
      this.transcript += text;
      held += text;
      // The parser takes quadratic time on text that comes in pieces.
      if (!text.includes(">")) return;
      const whole = held;
      held = "";
      this.parser.write(whole);
    });
    socket.on("error", () => {});
    socket.on("close", () => {
      this.closed = true;
      this.emit("change");
    });
  }

  #newParser() {
    this.parser = new Parser();
    this.parser.on("element", (element) => {
      if (["message", "presence", "iq"].includes(element.name)) this.received++;
      if (element.is("enabled")) this.received = 0;
      const pinged = element.attrs.from === "localhost" && element.attrs.type === "get" && element.getChild("ping");
      if (this.answers && element.is("r")) this.ack();
      else if (this.answers && pinged) this.send(`<iq type='result' to='localhost' id='${element.attrs.id}'/>`);
      else this.inbox.push(element);
      this.emit("change");
    });
  }

  send(xml) {
    if (this.socket.writable) this.socket.write(xml);
    return this;
  }

  ack(count = this.received) {
    return this.send(`<a xmlns='${SM}' h='${count}'/>`);
  }

  /** Takes the first element that has the name or passes the test. */
  async next(wanted = () => true) {
    const test = typeof wanted === "string" ? (element) => element.is(wanted) : wanted;
    for (let from = 0; ; await once(this, "change")) {
      for (; from < this.inbox.length; from++) if (test(this.inbox[from])) return this.inbox.splice(from, 1)[0];
      if (this.closed) throw new Error(`The stream closed after: ${this.transcript.slice(-400)}`);
    }
  }

  /** Sends a request and gives its answer. */
  iq(type, content, to) {
    const id = `q${++this.#syncs}`;
    this.send(`<iq type='${type}' id='${id}'${to ? ` to='${to}'` : ""}>${content}</iq>`);
    return this.next((element) => element.attrs.id === id);
  }

  /** Takes everything that the server had for this client when it handled all that this client has sent. */
  async drain() {
    await this.iq("get", "<ping xmlns='urn:xmpp:ping'/>", "localhost");
    return this.inbox.splice(0).filter((element) => !element.is("r"));
  }

  /** Waits for the stream to end, and gives the condition of its error. */
  async ended() {
    while (!this.closed) await once(this, "change");
    return this.inbox.find((element) => element.name === "stream:error")?.getChildElements()[0].name;
  }

  open() {
    this.#newParser();
    return this.send(HEADER.replace("localhost", this.domain)).next("features");
  }

  /** Upgrades the stream and gives its features. `behind` is sent in the clear right after the request. */
  async secure(ca, behind = "") {
    await this.open();
    await this.send(`<starttls xmlns='urn:ietf:params:xml:ns:xmpp-tls'/>${behind}`).next("proceed");
    this.socket.removeAllListeners("data");
    this.#use(connectTls({ socket: this.socket, ca, servername: this.domain }));
    await once(this.socket, "secureConnect");
    return this.open();
  }

  plain(name, password, actAs = "") {
    return this.send(
      `<auth xmlns='${SASL}' mechanism='PLAIN'>${base64(`${actAs}\0${name}\0${password}`)}</auth>`,
    ).next();
  }
}

/** A client that has TLS and has not logged in. */
export async function secured({ service, ca, domain = "localhost" }) {
  const client = await RawClient.connect(service);
  client.domain = domain;
  client.features = await client.secure(ca);
  return client;
}

/** Logs in. With `acks: "manual"` the client enables acks but sends none by itself. */
export async function login(account, { resource = "r", acks = false, presence = "<presence/>" } = {}) {
  const client = await secured(account);
  const outcome = await client.plain(account.jid.split("@")[0], account.password);
  if (!outcome.is("success")) throw new Error(`The login failed: ${outcome}`);
  await client.open();
  const bind = `<bind xmlns='urn:ietf:params:xml:ns:xmpp-bind'><resource>${resource}</resource></bind>`;
  client.jid = (await client.iq("set", bind)).getChild("bind").getChildText("jid");
  client.answers = acks !== "manual";
  if (acks) await client.send(`<enable xmlns='${SM}'/>`).next("enabled");
  if (presence) await client.send(presence).next((s) => s.is("presence") && s.attrs.from === client.jid);
  return client;
}

/** A server, and a function that logs in to it by name. */
export async function network(options) {
  const server = await testServer(options);
  return { server, join: async (name, how) => login(await server.account(name), how) };
}
