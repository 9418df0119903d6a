import { createServer } from "node:http";
import { Agent } from "@threadbus/bus";
import { atMost, defaultLogger, type Logger, listen, ThreadbusError } from "@threadbus/core";
import { parseHost, urlOf } from "../address.ts";
import { Probes } from "./probes.ts";

/** What `startOperations` takes. */
export interface OperationsOptions {
  /** The agents of this process. */
  agents: Agent[];
  /** The address to listen on. Default 127.0.0.1. */
  host?: string | undefined;
  /** Default 9464. With 0 the system picks a free one. */
  port?: number | undefined;
  /** Opens `POST /ask` to those who hold `token`. Their requests are made by `agent`, under its JID. */
  ask?: { agent: Agent; token: string } | undefined;
  /** A pino logger. Default: warnings to standard error. */
  logger?: Logger | undefined;
}

/** A running HTTP server for probes, metrics and programs. */
export interface Operations {
  /** Where it is served, without a closing slash. */
  readonly url: string;
  /** The port that it listens on. */
  readonly port: number;
  /** Frees the port, and gives the open requests to `/ask` up to `drainMs` (default 10 s) for their answers. */
  stop(options?: { drainMs?: number | undefined }): Promise<void>;
}

const SHORTEST_TOKEN = 16;
const DRAIN_MS = 10_000;

function check({ agents, ask }: OperationsOptions): void {
  const invalid = (message: string): Error => new ThreadbusError("invalid_input", message);
  if (!Array.isArray(agents) || ![...agents, ...(ask ? [ask.agent] : [])].every((agent) => agent instanceof Agent)) {
    throw invalid("startOperations takes Agent objects, not JIDs.");
  }
  if (ask && !(typeof ask.token === "string" && ask.token.length >= SHORTEST_TOKEN && /^[!-~]+$/.test(ask.token))) {
    throw invalid(`The token for /ask must be ${SHORTEST_TOKEN} or more visible ASCII characters. Use a random one.`);
  }
}

/** Serves `/healthz`, `/readyz`, Prometheus's `/metrics`, and on request `/ask`. */
export async function startOperations(options: OperationsOptions): Promise<Operations> {
  check(options);
  const { agents, ask, logger = defaultLogger() } = options;
  const host = parseHost(options.host, "The operations server");
  const [{ createApp }, { Metrics }] = await Promise.all([import("./app.ts"), import("./metrics.ts")]);
  const [probes, metrics] = [new Probes(agents), new Metrics(agents)];
  const server = createServer(
    { requestTimeout: 60_000, headersTimeout: 15_000 },
    createApp({ probes, metrics, ask, logger }),
  );
  const answering = new Set<Promise<void>>();
  server.on("request", (_request, response) => {
    const answered = new Promise<void>((resolve) => response.on("close", resolve));
    answering.add(answered);
    void answered.then(() => answering.delete(answered));
  });

  async function stop({ drainMs = DRAIN_MS }: { drainMs?: number | undefined } = {}): Promise<void> {
    const closed = new Promise((resolve) => server.close(resolve));
    await atMost(drainMs, Promise.all(answering));
    server.closeAllConnections();
    probes.stop();
    metrics.stop();
    await closed;
  }

  try {
    const port = await listen(server, "The operations server", host, options.port ?? 9464);
    return { url: urlOf(host, port), port, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
