import { once } from "node:events";
import { connect as connectTcp, isIP, type Socket } from "node:net";
import { StringDecoder } from "node:string_decoder";
import {
  type ConnectionOptions,
  checkServerIdentity,
  connect as connectTls,
  createSecureContext,
  type SecureContext,
} from "node:tls";
import { domainToASCII } from "node:url";
import { isLoopback } from "@threadbus/core";

/** A text pipe to the server, over TCP, TLS or WebSocket. */
export interface Transport {
  readonly encrypted: boolean;
  readonly loopback: boolean;
  write(text: string): void;
  /** Present while the pipe can still be upgraded. */
  startTls?: (() => Promise<void>) | undefined;
  destroy(): void;
}

export interface TransportOptions {
  service: URL;
  domain: string;
  ca: string | undefined;
  /** Gives up on connecting. */
  signal: AbortSignal;
  onText(text: string): void;
  onEnd(cause: Error): void;
}

export function openTransport(options: TransportOptions): Promise<Transport> {
  return options.service.protocol.startsWith("ws") ? openWebSocket(options) : openSocket(options);
}

/** Agents of one process mostly trust the same certificates, and a context for each costs time and memory. */
let shared: { ca: string | undefined; context: SecureContext } | undefined;

function contextFor(ca: string | undefined): SecureContext {
  if (!shared || shared.ca !== ca) shared = { ca, context: createSecureContext({ ca }) };
  return shared.context;
}

/** The certificate must be the XMPP domain's, at whichever address the server is found (RFC 6120, 13.7.2). */
function trust({ domain, ca }: TransportOptions): ConnectionOptions {
  const name = domainToASCII(domain) || domain;
  return {
    secureContext: contextFor(ca),
    servername: isIP(name) ? undefined : name,
    rejectUnauthorized: true,
    checkServerIdentity: (_host, certificate) => checkServerIdentity(name, certificate),
  };
}

async function openSocket(options: TransportOptions): Promise<Transport> {
  const { service, signal, onText, onEnd } = options;
  const direct = service.protocol === "xmpps:";
  const host = service.hostname.replace(/^\[|\]$/g, "");
  const onClose = (): void => onEnd(new Error("the server closed the connection"));
  const plain = connectTcp({ host, port: Number(service.port) || (direct ? 5223 : 5222), noDelay: true });
  let socket: Socket = plain;
  let pending = "";

  // Everything written in one turn of the event loop leaves in one packet.
  const flush = (): void => {
    if (pending && socket.writable) socket.write(pending);
    pending = "";
  };
  const read = (): void => {
    // A streaming decoder keeps whole a character that is split between two packets.
    const decoder = new StringDecoder("utf8");
    socket.on("data", (bytes: Buffer) => onText(decoder.write(bytes))).on("close", onClose);
  };
  const transport = {
    encrypted: false,
    loopback: false,
    write(text: string): void {
      if (!pending) process.nextTick(flush);
      pending += text;
    },
    startTls: (async (): Promise<void> => {
      plain.removeAllListeners("data").off("close", onClose);
      socket = connectTls({ ...trust(options), socket: plain }).on("error", onEnd);
      await once(socket, "secureConnect", { signal });
      Object.assign(transport, { encrypted: true, startTls: undefined });
      read();
    }) as Transport["startTls"],
    destroy(): void {
      socket.destroy();
      plain.destroy();
    },
  };
  try {
    await once(plain.on("error", onEnd), "connect", { signal });
    transport.loopback = isLoopback(plain.remoteAddress ?? "");
    if (direct) await transport.startTls?.();
    else read();
    return transport;
  } catch (error) {
    transport.destroy();
    throw error;
  }
}

async function openWebSocket(options: TransportOptions): Promise<Transport> {
  const { service, ca, signal, onText, onEnd } = options;
  const { WebSocket } = await import("ws");
  // A web endpoint is named by its URL, and often is a proxy with a certificate of its own; either name will do.
  const identity = trust(options).checkServerIdentity;
  const tls: ConnectionOptions = {
    ca,
    rejectUnauthorized: true,
    checkServerIdentity: (host, certificate) => checkServerIdentity(host, certificate) && identity?.(host, certificate),
  };
  const socket = new WebSocket(service, "xmpp", { ...(tls as object), perMessageDeflate: false });
  socket.on("error", onEnd).on("close", () => onEnd(new Error("the server closed the connection")));
  socket.on("message", (frame) => {
    // Some servers keep the connection alive with blank frames, which are not XML.
    const text = frame.toString().trim();
    if (text) onText(text);
  });
  try {
    await once(socket, "open", { signal });
  } catch (error) {
    socket.terminate();
    throw error;
  }
  return {
    encrypted: service.protocol === "wss:",
    loopback: isLoopback(service.hostname),
    // A frame inherits no namespace from its stream (RFC 7395, section 3.3.3).
    write: (text) => socket.send(text.replace(/^<(?:message|presence|iq)\b/, '$& xmlns="jabber:client"')),
    destroy: () => socket.terminate(),
  };
}
