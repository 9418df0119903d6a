// A server that speaks just enough XMPP, without TLS, for a test to make it misbehave.
import { once } from "node:events";
import { createServer } from "node:net";
import { Parser } from "@xmpp/xml";
import { onTestFinished } from "vitest";

export const SASL = "xmlns='urn:ietf:params:xml:ns:xmpp-sasl'";
export const SM = "xmlns='urn:xmpp:sm:3'";
export const HEADER =
  "<stream:stream xmlns='jabber:client' xmlns:stream='http://etherx.jabber.org/streams' version='1.0'>";

/** `on` maps an element's name to a function of the element and the socket, in place of the usual answer. */
export async function mockServer({ mechanism = "PLAIN", acks = true, on = {} } = {}) {
  const mock = { sockets: [], elements: [] };
  const server = createServer({ noDelay: true }, (socket) => {
    mock.sockets.push(socket);
    let parser;
    let stanzas = 0;
    const listen = (features) => {
      parser = new Parser();
      parser.on("start", () =>
        (on.stream ?? (() => socket.write(`${HEADER}<stream:features>${features}</stream:features>`)))(null, socket),
      );
      parser.on("end", () => socket.end("</stream:stream>"));
      parser.on("element", (element) => {
        mock.elements.push(element);
        if (["message", "presence", "iq"].includes(element.name)) stanzas++;
        (on[element.name] ?? usual[element.name])?.(element, socket);
      });
    };
    const usual = {
      auth() {
        listen(`<bind xmlns='urn:ietf:params:xml:ns:xmpp-bind'/>${acks ? `<sm ${SM}/>` : ""}`);
        socket.write(`<success ${SASL}/>`);
      },
      iq({ attrs }) {
        const bound = "<bind xmlns='urn:ietf:params:xml:ns:xmpp-bind'><jid>me@localhost/r</jid></bind>";
        socket.write(`<iq type='result' id='${attrs.id}'>${attrs.id === "bind" ? bound : ""}</iq>`);
      },
      enable() {
        stanzas = 0;
        socket.write(`<enabled ${SM}/>`);
      },
      r: () => socket.write(`<a ${SM} h='${stanzas}'/>`),
    };
    listen(`<mechanisms ${SASL}><mechanism>${mechanism}</mechanism></mechanisms>`);
    socket
      .setEncoding("utf8")
      .on("data", (text) => parser.write(text))
      .on("error", () => {});
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    for (const socket of mock.sockets) socket.destroy();
    server.close();
  });
  const service = `xmpp://127.0.0.1:${server.address().port}`;
  return Object.assign(mock, { account: { jid: "me@localhost", password: "sécret", service } });
}
