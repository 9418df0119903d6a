import { resolve } from "node:path";
import { atMost, defaultLogger, type Logger, ThreadbusError, tryParseJid } from "@threadbus/core";
import { openStore } from "@threadbus/store";
import { Accounts, accountName } from "./accounts.ts";
import { givenIdentity, type ServerTls, storedIdentity } from "./certificate.ts";
import { Connection, type ConnectionOptions } from "./connection.ts";
import { resolveLimits, type ServerLimits } from "./limits.ts";
import { IssuedPasswords } from "./passwords.ts";
import { Ports, reachable } from "./ports.ts";
import { StreamError } from "./protocol.ts";
import { Router } from "./router.ts";
import type { Transport } from "./transport.ts";

/** The options of `startServer`. */
export interface ServerOptions {
  /** Default 5222. With 0 the system picks a free one. */
  port?: number | undefined;
  /** The address to listen on. Default 127.0.0.1. */
  host?: string | undefined;
  /** The part of every address after the @. Default `localhost`. */
  domain?: string | undefined;
  /** A SQLite file for accounts, rosters, offline messages and the certificate. Without it nothing is kept on disk. */
  store?: string | undefined;
  /** Also serves XMPP over WebSocket, on this port. */
  websocketPort?: number | undefined;
  /** Lets anyone who reaches the port create an account. Default false. */
  registration?: boolean | undefined;
  /** Without it the server makes and renews a certificate of its own. */
  tls?: ServerTls | undefined;
  /** Overrides single limits. */
  limits?: ServerLimits | undefined;
  /** Default: JSON lines on standard error. */
  logger?: Logger | undefined;
}

/** All that an agent needs to log in. */
export interface ServerAccount {
  /** Such as `name@localhost`. */
  jid: string;
  /** The store keeps only a hash of it. */
  password: string;
  /** The server's URL. */
  service: string;
  /** The PEM text that the agent must trust, unless the server's authority is a public one. */
  ca: string | undefined;
}

/** A running embedded server. */
export interface XmppServer {
  /** The part of every address after the @, in lower case. */
  readonly domain: string;
  /** The port that it listens on, also if the system picked it. */
  readonly port: number;
  /** Such as `xmpp://127.0.0.1:5222`. */
  readonly service: string;
  /** Present if `websocketPort` was given. */
  readonly websocketService: string | undefined;
  /** The PEM text that clients must trust. Absent only with a `tls` certificate from a public authority. */
  readonly ca: string | undefined;
  /**
   * Creates the account if need be, and sets its password: the one given, else the one that this server object gave
   * before, else a new random one.
   */
  account(name: string, options?: { password?: string | undefined }): Promise<ServerAccount>;
  /** The accounts' names, sorted. */
  listAccounts(): Promise<string[]>;
  /** Ends the account's sessions and drops its roster and messages. Tells whether there was such an account. */
  removeAccount(name: string): Promise<boolean>;
  /** Ends all streams, frees the ports and stores every message that has not been delivered. Rejects if it cannot. */
  stop(): Promise<void>;
}

/** How long `stop` lets clients acknowledge what they have, so that it is not sent to them again. */
const SETTLE_MS = 1000;
const ACCOUNTS_REFRESH_MS = 1000;
const RENEWAL_CHECK_MS = 6 * 3_600_000;

function domainOf(text: string): string {
  const jid = tryParseJid(text);
  if (jid && jid.full === jid.domain && !/[:,]/.test(jid.domain)) return jid.domain;
  throw new ThreadbusError("invalid_input", `${JSON.stringify(text)} is not a domain. Give one such as example.com.`);
}

/** Starts the embedded XMPP server. */
export async function startServer(options: ServerOptions = {}): Promise<XmppServer> {
  const { host = "127.0.0.1", websocketPort } = options;
  if (typeof host !== "string" || host === "") {
    throw new ThreadbusError("invalid_input", "The server's host is empty. Give an address such as 127.0.0.1.");
  }
  const domain = domainOf(options.domain ?? "localhost");
  const limits = resolveLimits(options.limits);
  const logger = (options.logger ?? defaultLogger()).child({ server: domain });
  const given = options.tls && givenIdentity(options.tls, domain);

  const store = await openStore({ path: options.store, owner: "The XMPP server" });
  // They are opened again and again, perhaps after the working directory has changed.
  const accounts = new Accounts(options.store && resolve(options.store));
  const passwords = new IssuedPasswords(accounts);
  const router = new Router({ domain, accounts, store, limits, logger });
  const shared: ConnectionOptions = {
    domain,
    accounts,
    router,
    limits,
    logger,
    registration: options.registration === true,
  };
  const connections = new Set<Connection>();
  const timers: NodeJS.Timeout[] = [];
  let ports: Ports | undefined;
  let [checkedAt, excusedUntil] = [performance.now(), 0];
  let stopped: Promise<void> | undefined;

  function accept(transport: Transport): void {
    const connection = new Connection(transport, shared);
    connections.add(connection);
    void connection.closed.then(() => connections.delete(connection));
    if (stopped) connection.end(new StreamError("system-shutdown", "The server is stopping."));
  }

  function every(ms: number, what: string, work: () => unknown): void {
    const run = async (): Promise<unknown> => work();
    timers.push(setInterval(() => run().catch((err) => logger.error({ err }, `The server could not ${what}`)), ms));
  }

  function checkClients(): void {
    const now = performance.now();
    // The process was paused or blocked. Its clients get their time anew, since their answers may lie unread.
    if (now - checkedAt > limits.stallTimeoutMs / 2) excusedUntil = now + limits.stallTimeoutMs;
    checkedAt = now;
    if (now >= excusedUntil) for (const connection of connections) connection.check(now);
  }

  async function endStreams(): Promise<void> {
    router.stop();
    await atMost(SETTLE_MS, Promise.all([...connections].map((connection) => connection.settle())));
    for (const connection of connections) connection.end(new StreamError("system-shutdown", "The server is stopping."));
    await Promise.all([...connections].map((connection) => connection.closed));
  }

  async function shutDown(): Promise<void> {
    for (const timer of timers) clearInterval(timer);
    await ports?.close(endStreams);
    await accounts.close();
    try {
      await router.stored();
    } finally {
      await store.close();
    }
  }

  function assertRunning(): void {
    if (stopped) throw new ThreadbusError("stopped", "The server has stopped. Start it again with startServer.");
  }

  accounts.onRemoved = (name) => {
    for (const connection of connections) {
      if (connection.account === name) connection.end(new StreamError("not-authorized", "The account was removed."));
    }
    passwords.forget(name);
    return router.forget(`${name}@${domain}`);
  };

  try {
    await router.load();
    await accounts.refresh();
    const names = [domain, reachable(host), "localhost", "127.0.0.1"];
    let identity = given ?? (await storedIdentity(store, names));
    ports = new Ports({ host, identity, limits, logger, accept });
    const { port, service } = await ports.openTcp(options.port ?? 5222);
    const websocketService = websocketPort === undefined ? undefined : await ports.openWebSocket(websocketPort);

    const pace = Math.min(4000, limits.loginTimeoutMs, limits.idleMs, limits.stallTimeoutMs) / 4;
    every(pace, "check its clients", checkClients);
    if (options.store !== undefined) every(ACCOUNTS_REFRESH_MS, "read its accounts", () => accounts.refresh());
    if (!given) {
      every(RENEWAL_CHECK_MS, "renew its certificate", async () => {
        identity = await storedIdentity(store, names);
        ports?.present(identity);
      });
    }
    logger.info({ service, websocketService }, "The XMPP server is listening");

    return {
      domain,
      port,
      service,
      websocketService,
      get ca() {
        return identity.ca;
      },
      async account(wanted, { password } = {}) {
        assertRunning();
        const name = accountName(wanted);
        return { jid: `${name}@${domain}`, password: await passwords.issue(name, password), service, ca: identity.ca };
      },
      async listAccounts() {
        assertRunning();
        await accounts.refresh();
        return accounts.names();
      },
      async removeAccount(name) {
        assertRunning();
        return accounts.remove(accountName(name));
      },
      stop() {
        stopped ??= shutDown();
        return stopped;
      },
    };
  } catch (error) {
    await Promise.allSettled([shutDown()]);
    throw error;
  }
}
