// XMPP over WebSocket (RFC 7395).
import type { Server as HttpServer, IncomingMessage } from "node:http";
import type { Server as HttpsServer } from "node:https";
import { TLSSocket } from "node:tls";
import { isLoopback } from "@threadbus/core";
import type { WebSocket } from "ws";
import { NS } from "./protocol.ts";
import { CLOSE_TIMEOUT_MS, type Transport } from "./transport.ts";
import { tag } from "./xml.ts";

export const WEBSOCKET_PATH = "/xmpp-websocket";

/** Makes an HTTP server hand over each WebSocket that asks for the `xmpp` subprotocol. */
export async function serveWebSockets(
  server: HttpServer | HttpsServer,
  stanzaBytes: number,
  accept: (transport: Transport) => void,
): Promise<void> {
  const { WebSocketServer } = await import("ws");
  const upgrades = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    // Room to spare, so that a stanza somewhat too large is answered with a stream error that says so.
    maxPayload: Math.min(2 * stanzaBytes, 2 ** 31 - 1),
    verifyClient: ({ req }, done) =>
      done(/(^|,)\s*xmpp\s*(,|$)/.test(req.headers["sec-websocket-protocol"] ?? ""), 400),
    handleProtocols: () => "xmpp",
  });
  server.on("request", (_request, response) => {
    response.writeHead(426, { "content-type": "text/plain", upgrade: "websocket", connection: "close" });
    response.end("This is an XMPP server. Connect with a WebSocket and the subprotocol xmpp.\n");
  });
  server.on("upgrade", (request, socket, head) => {
    upgrades.handleUpgrade(request, socket, head, (webSocket) => accept(webSocketTransport(webSocket, request)));
  });
}

/** A frame inherits no namespaces from a stream header. */
function standAlone(xml: string): string {
  return xml
    .replace(/^<(?:message|presence|iq)\b/, `$& xmlns="${NS.client}"`)
    .replace(/^<stream:\w+/, `$& xmlns:stream="${NS.stream}"`);
}

function webSocketTransport(webSocket: WebSocket, { socket, headers: { origin } }: IncomingMessage): Transport {
  return {
    framed: true,
    encrypted: socket instanceof TLSSocket,
    crossSite: origin !== undefined && !(URL.canParse(origin) && isLoopback(new URL(origin).hostname)),
    address: socket.remoteAddress,
    startTls: undefined,
    listen(listener) {
      socket.setTimeout(0);
      webSocket.on("message", (data) => listener.data(data as Buffer));
      webSocket.on("error", () => webSocket.terminate());
      webSocket.on("close", () => listener.closed());
    },
    header: (attributes) => tag("open", { xmlns: NS.framing, ...attributes }),
    footer: tag("close", { xmlns: NS.framing }),
    write(elements, written) {
      const done = (error?: Error): unknown => error || socket.destroyed || written();
      socket.cork();
      for (const [index, xml] of elements.entries()) {
        webSocket.send(standAlone(xml), index === elements.length - 1 ? done : undefined);
      }
      socket.uncork();
    },
    pause: () => webSocket.pause(),
    resume: () => webSocket.resume(),
    close() {
      if (webSocket.readyState === webSocket.CLOSED) return;
      webSocket.resume();
      webSocket.close(1000);
      const timer = setTimeout(() => webSocket.terminate(), CLOSE_TIMEOUT_MS);
      webSocket.once("close", () => clearTimeout(timer));
    },
  };
}
