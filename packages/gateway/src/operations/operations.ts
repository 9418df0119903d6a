import { createServer } from "node:http";
import { Agent } from "@threadbus/bus";
import { defaultLogger, type Logger, listen, ThreadbusError } from "@threadbus/core";

export interface OperationsOptions {
  /** The agents of this process. */
  agents: Agent[];
  /** The address to listen on. Default 127.0.0.1. */
  host?: string | undefined;
  /** Default 9464. With 0 the system picks a free one. */
  port?: number | undefined;
  /** Opens `POST /ask` to those who hold `token`. Their requests are made by `agent`, under its JID. */
  ask?: { agent: Agent; token: string } | undefined;
  logger?: Logger | undefined;
}

/** A running HTTP server for probes, metrics and programs. */
export interface Operations {
  readonly port: number;
  stop(): Promise<void>;
}

const SHORTEST_TOKEN = 16;

/** Serves `/healthz`, `/readyz`, Prometheus's `/metrics`, and on request `/ask`. */
export async function startOperations(options: OperationsOptions): Promise<Operations> {
  const { agents, ask, host = "127.0.0.1", port = 9464, logger = defaultLogger() } = options;
  const invalid = (message: string): Error => new ThreadbusError("invalid_input", message);
  if (!Array.isArray(agents) || ![...agents, ...(ask ? [ask.agent] : [])].every((agent) => agent instanceof Agent)) {
    throw invalid("startOperations takes Agent objects, not JIDs.");
  }
  if (typeof host !== "string" || host === "")
    throw invalid("The host for operations is empty. Give one such as 127.0.0.1.");
  if (ask && !(typeof ask.token === "string" && ask.token.length >= SHORTEST_TOKEN && /^[!-~]+$/.test(ask.token))) {
    throw invalid(`The token for /ask must be ${SHORTEST_TOKEN} or more visible ASCII characters. Use a random one.`);
  }
  const [{ createApp }, { Metrics }] = await Promise.all([import("./app.ts"), import("./metrics.ts")]);
  const metrics = new Metrics(agents);
  const server = createServer(
    { requestTimeout: 60_000, headersTimeout: 15_000 },
    createApp({ agents, ask, logger }, metrics),
  );
  const stop = async (): Promise<void> => {
    metrics.stop();
    const closed = new Promise((resolve) => server.close(resolve));
    server.closeAllConnections();
    await closed;
  };
  try {
    return { port: await listen(server, "The operations server", host, port), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
