// A TCP proxy on loopback that mistreats the connections passing through it.
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Server, type Socket } from "node:net";
import { type Random, seeded } from "./random.ts";

/** `up` is towards the server. */
export type Direction = "up" | "down";

/** One direction of one connection. `null` in the queue is the sender's close. */
class Pipe {
  readonly queue: (Buffer | null)[] = [];
  stalled = false;
  readonly #to: Socket;
  readonly #pieceSize: () => number;
  #pumping = false;

  constructor(from: Socket, to: Socket, pieceSize: () => number) {
    this.#to = to;
    this.#pieceSize = pieceSize;
    const take = (bytes: Buffer | null): void => {
      this.queue.push(bytes);
      void this.pump();
    };
    // A broken connection is what this proxy is for, and its `close` follows.
    from.on("error", () => {});
    from.on("data", take).on("close", () => take(null));
  }

  async pump(): Promise<void> {
    if (this.#pumping) return;
    this.#pumping = true;
    while (this.queue.length > 0 && !this.stalled && !this.#to.destroyed) {
      const bytes = this.queue.shift();
      if (!bytes) {
        this.#to.end();
        break;
      }
      const size = this.#pieceSize();
      this.#to.write(bytes.subarray(0, size));
      if (size >= bytes.length) continue;
      this.queue.unshift(bytes.subarray(size));
      await new Promise(setImmediate);
    }
    this.#pumping = false;
  }
}

interface Connection extends Record<Direction, Pipe> {
  sockets: Socket[];
}

export class FaultyProxy {
  /** One for each of the ports behind it. */
  readonly services: string[] = [];
  /** While true, bytes are passed on in pieces of random size. */
  splitting = false;
  /** While true, new connections are closed at once. */
  refusing = false;
  readonly #connections = new Set<Connection>();
  readonly #random: Random;
  readonly #servers: Server[] = [];

  constructor(seed: string) {
    this.#random = seeded(seed);
  }

  static async start(ports: number | number[], seed = ""): Promise<FaultyProxy> {
    const proxy = new FaultyProxy(seed);
    for (const port of [ports].flat()) await proxy.#forward(port);
    return proxy;
  }

  async #forward(port: number): Promise<void> {
    const listener = createServer({ noDelay: true }, (client) => {
      if (this.refusing) return void client.destroy();
      const server = connect({ host: "127.0.0.1", port, noDelay: true });
      const size = (): number => (this.splitting ? 2 ** this.#random.between(0, 12) : Infinity);
      const connection = {
        sockets: [client, server],
        up: new Pipe(client, server, size),
        down: new Pipe(server, client, size),
      };
      this.#connections.add(connection);
      for (const socket of connection.sockets) {
        socket.on("close", () => client.destroyed && server.destroyed && this.#connections.delete(connection));
      }
    });
    this.#servers.push(listener);
    await once(listener.listen(0, "127.0.0.1"), "listening");
    this.services.push(`xmpp://127.0.0.1:${(listener.address() as AddressInfo).port}`);
  }

  /** Ends every connection. What was on its way is lost. */
  cut(): void {
    for (const { sockets } of this.#connections) for (const socket of sockets) socket.destroy();
  }

  /** Stops forwarding on the present connections without closing them, not even when one side does. */
  stall(directions: Direction[] = ["up", "down"]): { heldBytes(): number; resume(): void } {
    const pipes = [...this.#connections].flatMap((connection) => directions.map((way) => connection[way]));
    for (const pipe of pipes) pipe.stalled = true;
    return {
      heldBytes: () => pipes.flatMap((pipe) => pipe.queue).reduce((sum, bytes) => sum + (bytes?.length ?? 0), 0),
      resume() {
        for (const pipe of pipes) {
          pipe.stalled = false;
          void pipe.pump();
        }
      },
    };
  }

  async close(): Promise<void> {
    this.cut();
    await Promise.all(this.#servers.map((server) => once(server.close(), "close")));
  }
}
