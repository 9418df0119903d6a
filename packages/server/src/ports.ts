// The server's listening sockets.
import { constants } from "node:crypto";
import { createServer, isIPv6, type Server, type Socket } from "node:net";
import { createSecureContext, type SecureContext, type SecureContextOptions, Server as TlsServer } from "node:tls";
import { isLoopback, type Logger, listen } from "@threadbus/core";
import type { Identity } from "./certificate.ts";
import type { Limits } from "./limits.ts";
import { tcpTransport } from "./tcp.ts";
import type { Transport } from "./transport.ts";
import { serveWebSockets, WEBSOCKET_PATH } from "./websocket.ts";

export interface PortsOptions {
  host: string;
  identity: Identity;
  limits: Limits;
  logger: Logger;
  accept(transport: Transport): void;
}

/** The address at which this machine reaches a server that listens on `host`. */
export function reachable(host: string): string {
  return host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
}

function tlsOptions({ cert, key }: Identity): SecureContextOptions {
  return { cert, key, minVersion: "TLSv1.2", secureOptions: constants.SSL_OP_NO_RENEGOTIATION };
}

export class Ports {
  readonly #options: PortsOptions;
  readonly #servers: Server[] = [];
  readonly #sockets = new Set<Socket>();
  #context: SecureContext;

  constructor(options: PortsOptions) {
    this.#options = options;
    this.#context = createSecureContext(tlsOptions(options.identity));
  }

  async openTcp(wanted: number): Promise<{ port: number; service: string }> {
    const server = createServer({ noDelay: true }, (socket) => {
      this.#options.accept(tcpTransport(socket, () => this.#context));
    });
    const port = await this.#listen(server, "The XMPP server", wanted);
    return { port, service: this.#url("xmpp", port) };
  }

  /** In the clear on loopback, and with TLS anywhere else. Returns its URL. */
  async openWebSocket(wanted: number): Promise<string> {
    const { host, identity, limits, accept } = this.#options;
    const clear = isLoopback(host);
    const server = clear
      ? (await import("node:http")).createServer()
      : (await import("node:https")).createServer(tlsOptions(identity));
    server.timeout = Math.min(limits.loginTimeoutMs, 2 ** 31 - 1);
    await serveWebSockets(server, limits.stanzaBytes, accept);
    const port = await this.#listen(server, "The XMPP server's WebSocket", wanted);
    return this.#url(clear ? "ws" : "wss", port) + WEBSOCKET_PATH;
  }

  /** New connections get this certificate. */
  present(identity: Identity): void {
    this.#context = createSecureContext(tlsOptions(identity));
    for (const server of this.#servers) if (server instanceof TlsServer) server.setSecureContext(tlsOptions(identity));
  }

  /** Takes no more connections, waits for `endStreams`, and then drops every socket that is left. */
  async close(endStreams: () => Promise<void>): Promise<void> {
    const closed = this.#servers.map((server) => new Promise((resolve) => server.close(resolve)));
    await endStreams();
    for (const socket of this.#sockets) socket.destroy();
    await Promise.all(closed);
  }

  async #listen(server: Server, what: string, wanted: number): Promise<number> {
    const { host, limits, logger } = this.#options;
    server.maxConnections = limits.connections;
    server.on("drop", () => logger.warn({ limit: limits.connections }, `${what} is at its limit of connections`));
    server.on("connection", (socket) => {
      this.#sockets.add(socket);
      socket.on("close", () => this.#sockets.delete(socket));
    });
    const port = await listen(server, what, host, wanted);
    server.on("error", (err) => logger.error({ err }, `${what} could not take a connection`));
    this.#servers.push(server);
    return port;
  }

  #url(scheme: string, port: number): string {
    const host = reachable(this.#options.host);
    return `${scheme}://${isIPv6(host) ? `[${host}]` : host}:${port}`;
  }
}
