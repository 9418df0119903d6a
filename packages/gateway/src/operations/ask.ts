import { hash, timingSafeEqual } from "node:crypto";
import type { Agent, Message, RequestOptions } from "@threadbus/bus";
import { isRecord, type Logger, parseJid, ThreadbusError } from "@threadbus/core";
import express, { type Request, type Response, type Router } from "express";
import { failureOf } from "../web/failure.ts";

/** Proxies close a stream that stays silent, as it does while a person thinks. */
const KEEP_ALIVE_MS = 15_000;
/** A client that has fallen this far behind misses deltas, which the reply makes good. */
const MAX_BACKLOG_BYTES = 1024 * 1024;

/** `POST /` with a bearer token makes one request, and answers with JSON or with server-sent events. */
export function askRoute(agent: Agent, token: string, logger: Logger): Router {
  const digest = (text: string): Buffer => hash("sha256", text, "buffer");
  return express.Router().post(
    "/",
    (request, response, next) => {
      const given = /^Bearer +(.+)$/i.exec(request.get("authorization") ?? "")?.[1] ?? "";
      if (timingSafeEqual(digest(given), digest(token))) return next();
      response.set("WWW-Authenticate", "Bearer");
      throw new ThreadbusError(
        "auth_failed",
        "The token is missing or wrong. Send it as `Authorization: Bearer TOKEN`.",
      );
    },
    express.json({ limit: "16mb", type: () => true }),
    async (request, response) => {
      const { to, body, ...options } = readAsk(request, parseJid(agent.jid).domain);
      const left = new AbortController();
      // A caller that has named an id may come back for the outcome. Any other is gone for good.
      if (options.id === undefined) response.on("close", () => left.abort());
      const ask = async (onDelta?: RequestOptions["onDelta"]) =>
        shown(await agent.request(to, body, { ...options, onDelta, signal: left.signal }));
      if (request.accepts("json", "text/event-stream") === "text/event-stream") await stream(response, ask, logger);
      else {
        await ask().then(
          (reply) => response.json(reply),
          (error: unknown) => {
            const { status, ...failure } = failureOf(error, logger);
            // A key that the addressee's model refused is not the caller's token.
            response.status(status === 401 ? 502 : status).json(failure);
          },
        );
      }
    },
  );
}

function readAsk(request: Request, domain: string): RequestOptions & { to: string; body: string } {
  // Many languages write null for a field that they leave out.
  const given = Object.entries(isRecord(request.body) ? request.body : {}).filter(([, value]) => value !== null);
  const { to, body, id, thread, metadata, data, timeoutMs, ...stray } = Object.fromEntries(given);
  const [unknown] = Object.keys(stray);
  const sound = (id === undefined || typeof id === "string") && (metadata === undefined || isRecord(metadata));
  if (typeof to !== "string" || typeof body !== "string" || unknown || !sound) {
    const form = 'Send {"to": JID, "body": TEXT}, and if you like id, thread, metadata, data and timeoutMs.';
    throw new ThreadbusError(
      "invalid_input",
      `${unknown ? `There is no field "${unknown}".` : "The request is malformed."} ${form}`,
    );
  }
  // `request` checks the rest.
  const options = { id, thread, metadata, data, timeoutMs } as RequestOptions;
  return { ...options, to: to.includes("@") ? to : `${to}@${domain}`, body };
}

function shown({ id, body, thread, metadata, data }: Message): object {
  return { id, body, thread, metadata, data };
}

async function stream(
  response: Response,
  ask: (onDelta: RequestOptions["onDelta"]) => Promise<object>,
  logger: Logger,
): Promise<void> {
  response.writeHead(200, {
    "Content-Type": "text/event-stream",
    "Cache-Control": "no-store",
    "X-Accel-Buffering": "no",
  });
  response.flushHeaders();
  const emit = (event: string, value: object): boolean =>
    response.write(`event: ${event}\ndata: ${JSON.stringify(value)}\n\n`);
  const keepAlive = setInterval(() => response.write(":\n\n"), KEEP_ALIVE_MS);
  response.on("close", () => clearInterval(keepAlive));
  try {
    emit("reply", await ask((delta) => response.writableLength > MAX_BACKLOG_BYTES || emit("delta", delta)));
  } catch (error) {
    const { status: _, ...failure } = failureOf(error, logger);
    emit("error", failure);
  }
  clearInterval(keepAlive);
  response.end();
}
