import type { Socket } from "node:net";
import { type SecureContext, TLSSocket } from "node:tls";
import { NS } from "./protocol.ts";
import { CLOSE_TIMEOUT_MS, type Transport, type TransportListener } from "./transport.ts";
import { startTag } from "./xml.ts";

/** A stream on TCP that must be upgraded with STARTTLS (RFC 6120, section 5). */
export function tcpTransport(plain: Socket, secureContext: () => SecureContext): Transport {
  let socket = plain;
  let listener: TransportListener;
  const onData = (chunk: Buffer): void => listener.data(chunk);
  const attach = (): void => {
    const current = socket;
    current.on("data", onData);
    current.on("error", () => current.destroy());
    current.on("close", () => current === socket && listener.closed());
  };
  const transport: Transport = {
    framed: false,
    get encrypted() {
      return socket !== plain;
    },
    crossSite: false,
    address: plain.remoteAddress,
    startTls(last) {
      transport.startTls = undefined;
      plain.off("data", onData).write(last);
      socket = new TLSSocket(plain, { isServer: true, secureContext: secureContext() });
      attach();
    },
    listen(given) {
      listener = given;
      attach();
    },
    header: (attributes) =>
      `<?xml version="1.0"?>${startTag("stream:stream", { xmlns: NS.client, "xmlns:stream": NS.stream, ...attributes })}`,
    footer: "</stream:stream>",
    write(elements, written) {
      // Node reports success for a write that was cut off by destroying the socket.
      if (socket.writable) socket.write(elements.join(""), (error) => error || socket.destroyed || written());
    },
    pause: () => socket.pause(),
    resume: () => socket.resume(),
    close() {
      if (socket.destroyed) return;
      // Reading on keeps the system from resetting the connection before the client has read why it ends.
      socket.resume().end();
      const timer = setTimeout(() => socket.destroy(), CLOSE_TIMEOUT_MS);
      socket.once("close", () => clearTimeout(timer));
    },
  };
  return transport;
}
