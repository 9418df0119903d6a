import { atMost, backoff, codeOf, importOptional, messageOf, sleep, ThreadbusError } from "@threadbus/core";
import type { Client, QueryResultRow } from "pg";
import { migrate } from "./schema.ts";

const TIMEOUT_MS = 10_000;
/** An outage longer than this fails the statement. */
const PATIENCE_MS = 30_000;

export function isPostgresUrl(location: unknown): location is string {
  return typeof location === "string" && /^postgres(ql)?:\/\//i.test(location);
}

/** Lost connections, shutdowns, deadlocks, too many clients, and a primary that has become a standby. */
function isPassing(error: unknown): boolean {
  const fromServer = error instanceof Error && "severity" in error;
  return !fromServer || /^(08|40|57P|53300|25006)/.test(codeOf(error) ?? "");
}

/** One connection that runs statements in order, and repeats them on a new one after an outage. */
export class Connection {
  /** Names the database without its credentials. */
  readonly what: string;
  readonly #url: string;
  readonly #closing = new AbortController();
  #client: Client | undefined;
  #last: Promise<unknown> = Promise.resolve();

  private constructor(url: string) {
    this.#url = url;
    this.what = `The store postgres://${url.replace(/^[^/]*\/\/(.*@)?|\?.*/gs, "")}`;
  }

  /** The first connection is not retried, so that a wrong setting shows at once. */
  static async open(url: string): Promise<Connection> {
    const connection = new Connection(url);
    try {
      await migrate(await connection.#connect(), connection.what);
      return connection;
    } catch (cause) {
      await connection.close();
      if (cause instanceof ThreadbusError) throw cause;
      const remedy = "Check the URL, and that PostgreSQL is running and has this database.";
      const detail = messageOf(cause) || codeOf(cause);
      throw new ThreadbusError("store_failed", `${connection.what} cannot be opened (${detail}). ${remedy}`, { cause });
    }
  }

  /** `values` is called when the statement's turn has come. The statement must be safe to repeat. */
  query<Row extends QueryResultRow>(text: string, values: () => unknown[]): Promise<Row[]> {
    const result = this.#last.then(() => this.#run<Row>(text, values()));
    this.#last = result.catch(() => undefined);
    return result;
  }

  /** From now on, a statement that meets an outage fails at once. */
  hurry(): void {
    this.#closing.abort();
  }

  async close(): Promise<void> {
    this.hurry();
    await this.#last;
    await this.#drop();
  }

  async #connect(): Promise<Client> {
    const { default: pg } = await importOptional("pg", "A PostgreSQL store", () => import("pg"));
    const client = new pg.Client({
      connectionString: this.#url,
      application_name: "threadbus",
      connectionTimeoutMillis: TIMEOUT_MS,
      query_timeout: TIMEOUT_MS,
    });
    // The next statement meets the same failure, and deals with it.
    client.on("error", () => {});
    this.#client = client;
    await client.connect();
    return client;
  }

  async #drop(): Promise<void> {
    const client = this.#client;
    this.#client = undefined;
    // A polite end would wait for a server that may not be there.
    await atMost(200, client?.end());
    client?.connection.stream.destroy();
  }

  async #run<Row extends QueryResultRow>(text: string, values: unknown[]): Promise<Row[]> {
    const { signal } = this.#closing;
    let failingSince: number | undefined;
    for (let attempt = 0; ; attempt++) {
      try {
        if (!this.#client && signal.aborted) throw new Error("it has been closed");
        return (await (this.#client ?? (await this.#connect())).query<Row>(text, values)).rows;
      } catch (cause) {
        await this.#drop();
        failingSince ??= performance.now();
        if (!isPassing(cause) || signal.aborted || performance.now() - failingSince > PATIENCE_MS) {
          const message = `${this.what} failed (${messageOf(cause) || codeOf(cause)}). Check the database server.`;
          throw new ThreadbusError("store_failed", message, { cause });
        }
        await sleep(backoff(attempt, 50, 1000), signal).catch(() => undefined);
      }
    }
  }
}
