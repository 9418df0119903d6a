// The page's one WebSocket: events change the state, and calls get their results.
import { announce } from "./attention.ts";
import type { Calls, Event } from "./protocol.ts";
import { apply, update } from "./state.ts";

const PING_MS = 20_000;
const MAX_FRAME_BYTES = 2 * 2 ** 20;

const pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
let current: { socket: WebSocket; drop(): void } | undefined;
let lastId = 0;

/** Connects, and resolves when the connection is over, to the gateway's reason if it gave one. */
export function connect(): Promise<string> {
  const socket = new WebSocket(new URL("api/socket", location.href).href.replace(/^http/, "ws"));
  return new Promise((resolve) => {
    let heard = true;
    // A browser takes minutes to notice that a network has gone.
    const watchdog = setInterval(() => {
      if (!heard) return drop();
      heard = false;
      call("ping", {}).catch(() => undefined);
    }, PING_MS);
    const drop = (reason = ""): void => {
      clearInterval(watchdog);
      socket.onmessage = socket.onclose = null;
      socket.close();
      current = undefined;
      for (const { reject } of pending.values())
        reject(new Error("The connection was lost before the gateway answered."));
      pending.clear();
      resolve(reason);
    };
    current = { socket, drop };
    socket.onclose = (event) => drop(event.reason);
    socket.onmessage = ({ data }) => {
      heard = true;
      receive(JSON.parse(data));
    };
  });
}

export function disconnect(): void {
  current?.drop();
}

/** `take` gets the result at its place among the events, which the promise cannot. */
export function call<Name extends keyof Calls>(
  name: Name,
  parameters: Parameters<Calls[Name]>[0],
  take?: (value: ReturnType<Calls[Name]>) => void,
): Promise<ReturnType<Calls[Name]>> {
  return new Promise((resolve, reject) => {
    if (current?.socket.readyState !== WebSocket.OPEN) throw new Error("There is no connection. Try again shortly.");
    const id = ++lastId;
    const frame = JSON.stringify({ id, name, parameters });
    if (new Blob([frame]).size > MAX_FRAME_BYTES) throw new Error("This is too long to send. Shorten it.");
    const settle = (value: ReturnType<Calls[Name]>): void => {
      take?.(value);
      resolve(value);
    };
    pending.set(id, { resolve: settle, reject });
    current.socket.send(frame);
  });
}

function receive(events: Event[]): void {
  for (const event of events) {
    if (event.type !== "result") {
      apply(event);
      continue;
    }
    const waiter = pending.get(event.id);
    pending.delete(event.id);
    if (event.error === undefined) waiter?.resolve(event.value);
    else waiter?.reject(new Error(event.error));
  }
  announce(events);
  update();
}
