// One WebSocket for each tab: calls come in, and events go out in batches.
import { type Server, STATUS_CODES } from "node:http";
import { isRecord, type Logger, parseJson, ThreadbusError } from "@threadbus/core";
import { type WebSocket, WebSocketServer } from "ws";
import type { Emit } from "../protocol.ts";
import type { Session, Sessions } from "../sessions.ts";
import type { Settings } from "../settings.ts";
import { Throttle } from "../throttle.ts";
import { perform } from "./calls.ts";
import { failureOf } from "./failure.ts";
import { checkHost, checkOrigin, tokenOf } from "./guard.ts";

const MAX_FRAME_BYTES = 2 * 2 ** 20;
/** A tab that falls this far behind is dropped, and starts afresh when it reconnects. */
const MAX_UNSENT_BYTES = 64 * 2 ** 20;
const CALLS_PER_WINDOW = 300;
const WINDOW_MS = 10_000;
const HEARTBEAT_MS = 30_000;
const BATCH_MS = 15;
/** Close codes of RFC 6455, section 7.4.1, and IANA's registry. */
const POLICY_VIOLATION = 1008;
const TRY_AGAIN_LATER = 1013;

/** Returns a function that drops every tab. */
export function serveSockets(server: Server, settings: Settings, sessions: Sessions): () => void {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES });
  const rate = new Throttle(CALLS_PER_WINDOW, WINDOW_MS);
  server.on("upgrade", (request, stream, head) => {
    stream.on("error", () => stream.destroy());
    try {
      checkHost(request, settings);
      checkOrigin(request, settings);
      if (request.url !== "/api/socket") throw new ThreadbusError("invalid_input", "The socket is at /api/socket.");
      const session = sessions.find(tokenOf(request, settings));
      if (!session) throw new ThreadbusError("auth_failed", "Sign in first.");
      sockets.handleUpgrade(request, stream, head, (socket) => serveTab(socket, session, rate, settings.logger));
    } catch (error) {
      const { status, message } = failureOf(error, settings.logger);
      const response = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n${message}\n`;
      stream.end(response, () => stream.destroy());
    }
  });
  return () => {
    sockets.close();
    for (const socket of sockets.clients) socket.terminate();
  };
}

function serveTab(socket: WebSocket, { desk, signal }: Session, rate: Throttle, logger: Logger): void {
  socket.on("error", (err) => logger.debug({ err }, "a tab's socket failed"));
  const send = batching(socket);
  const signedOut = (): void => socket.close(POLICY_VIOLATION, "Signed out.");
  let detach: () => void;
  try {
    detach = desk.attach(send);
  } catch (error) {
    socket.close(TRY_AGAIN_LATER, failureOf(error, logger).message);
    return;
  }
  signal.addEventListener("abort", signedOut);
  keepAlive(socket);
  socket.on("close", () => {
    signal.removeEventListener("abort", signedOut);
    detach();
  });
  socket.on("message", async (frame) => {
    if (signal.aborted) return;
    const call: unknown = parseJson(String(frame));
    if (!isRecord(call) || typeof call.id !== "number") return socket.close(POLICY_VIOLATION, "That was no call.");
    try {
      if (rate.waitMs(desk.jid) > 0) throw new ThreadbusError("busy", "Too much at once. Wait a few seconds.");
      rate.count(desk.jid);
      send({ type: "result", id: call.id, value: await perform(desk, call.name, call.parameters) });
    } catch (error) {
      send({ type: "result", id: call.id, error: failureOf(error, logger).message });
    }
  });
}

/** A burst of questions or of streamed words costs the page one frame and one render. */
function batching(socket: WebSocket): Emit {
  const batch: string[] = [];
  const flush = (): void => {
    const frame = `[${batch.splice(0).join()}]`;
    if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
    else if (socket.readyState === socket.OPEN) socket.send(frame);
  };
  // An event is serialised at once, because what it refers to goes on changing.
  return (event) => void (batch.push(JSON.stringify(event)) === 1 && setTimeout(flush, BATCH_MS));
}

/** A tab that vanished without a word must not keep its person available. */
function keepAlive(socket: WebSocket): void {
  let heard = true;
  const timer = setInterval(() => {
    if (!heard) return socket.terminate();
    heard = false;
    socket.ping();
  }, HEARTBEAT_MS);
  socket.on("pong", () => {
    heard = true;
  });
  socket.on("close", () => clearInterval(timer));
}
