// What the servers have in common: a scratch folder, ports that stay the same, passwords, restarts.
import { randomBytes, randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A server's place among others; see federation.ts. */
export interface Federation {
  domain: string;
  /** For other servers. */
  port: number;
  /** The only resolver that it may ask, on 127.0.0.1. */
  dnsPort: number;
  identity: { cert: string; key: string; ca: string };
}

export interface StartOptions {
  /** Prosody and ejabberd only. */
  federation?: Federation;
  /** ejabberd only: what makes it a node of a cluster; see ejabberd-cluster.ts. */
  node?: Pick<Federation, "identity"> & { flags: string[]; env: Record<string, string> };
  /** Opens in-band registration. `account` works without it. */
  registration?: boolean;
  /** Runs the embedded server in a process of its own, as the others always are. */
  separateProcess?: boolean;
}

export interface RunningServer {
  /** `localhost`, unless it federates. */
  domain: string;
  port: number;
  /** STARTTLS. */
  service: string;
  directTlsService?: string;
  /** `ws:` on the embedded server; `wss:`, under `ca`, on the others. */
  websocketService: string;
  ca: string;
  /** Of a server that has a process to itself. */
  pid(): number | undefined;
  /** Of a cluster. The other fields are the first node's. */
  nodes?: RunningServer[];
  /** The same name gives the same password, also after a restart. */
  account(name: string): Promise<{ jid: string; password: string; service: string; ca: string }>;
  /** Keeps the ports, the data and the certificate. With `kill`, the server gets SIGKILL. */
  restart(options?: { kill?: boolean }): Promise<void>;
  stop(): Promise<void>;
}

export interface TestServer {
  name: string;
  available(): boolean;
  start(options?: StartOptions): Promise<RunningServer>;
}

export interface Site extends StartOptions {
  domain: string;
  folder: string;
  ports: { starttls: number; directTls: number; websocket: number };
}

/** One run of a server, from when it listens to when it has gone. */
export interface Run {
  ca: string;
  directTlsService?: string;
  websocketService: string;
  pid?: number | undefined;
  addAccount(name: string, password: string): Promise<unknown>;
  end(kill: boolean): Promise<void>;
}

const handedOut = new Set<number>();

/** From below the range that the system gives to outgoing connections, so none takes it during a restart. */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = randomInt(12_000, 32_000);
    if (handedOut.has(port)) continue;
    const probe = createServer();
    try {
      await once(probe.listen(port, "127.0.0.1"), "listening");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EADDRINUSE") continue;
      throw error;
    }
    handedOut.add(port);
    await once(probe.close(), "close");
    return port;
  }
}

export function fixture(name: string, available: () => boolean, launch: (site: Site) => Promise<Run>): TestServer {
  async function start(options: StartOptions = {}): Promise<RunningServer> {
    const ports = { starttls: await freePort(), directTls: await freePort(), websocket: await freePort() };
    const domain = options.federation?.domain ?? "localhost";
    const site = { ...options, domain, ports, folder: mkdtempSync(join(tmpdir(), `threadbus-${name}-`)) };
    const cleanUp = (): void => {
      rmSync(site.folder, { recursive: true, force: true });
      for (const port of Object.values(ports)) handedOut.delete(port);
    };
    let run = await launch(site).catch((error) => {
      cleanUp();
      throw error;
    });
    const { ca, directTlsService, websocketService } = run;
    const service = `xmpp://127.0.0.1:${ports.starttls}`;
    const passwords = new Map<string, Promise<string>>();
    let stopped: Promise<void> | undefined;
    let last: Promise<unknown> = Promise.resolve();

    /** A restart never overlaps another, a new account or the end. */
    function inTurn<T>(work: () => Promise<T>): Promise<T> {
      const result = last.then(() => work());
      last = result.catch(() => {});
      return result;
    }

    async function addAccount(account: string): Promise<string> {
      const password = randomBytes(18).toString("hex");
      await run.addAccount(account, password);
      return password;
    }

    return {
      domain,
      port: ports.starttls,
      service,
      directTlsService,
      websocketService,
      ca,
      pid: () => run.pid,
      async account(given) {
        const account = given.toLowerCase();
        const password = passwords.get(account) ?? inTurn(() => addAccount(account));
        passwords.set(account, password);
        return { jid: `${account}@${domain}`, password: await password, service, ca };
      },
      async restart({ kill = false } = {}) {
        if (stopped) throw new Error(`The ${name} server has been stopped.`);
        await inTurn(async () => {
          await run.end(kill);
          run = await launch(site);
        });
      },
      stop() {
        // Its data is about to be deleted, so a process need not be given time to save it.
        stopped ??= inTurn(() => run.end(name !== "embedded" || options.separateProcess === true)).finally(cleanUp);
        return stopped;
      },
    };
  }
  return { name, available, start };
}
