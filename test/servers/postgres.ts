// A PostgreSQL of its own, in a scratch folder and on a free loopback port.
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { program } from "../installed.ts";
import { type Daemon, daemon } from "./daemon.ts";
import { freePort } from "./fixture.ts";

const DEBIAN = "/usr/lib/postgresql";

export interface Postgres {
  /** Of a superuser, with its password. */
  url: string;
  /** Kills the server, and starts it again on the same data and port, `downMs` later. */
  restart(downMs?: number): Promise<void>;
  stop(): Promise<void>;
}

/** Debian keeps the server's programs off the PATH. */
function initdb(): string | undefined {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  return versions.map((version) => join(DEBIAN, version, "bin/initdb")).find(existsSync) ?? program("initdb");
}

export function postgresAvailable(): boolean {
  return initdb() !== undefined;
}

export async function startPostgres(): Promise<Postgres> {
  const folder = mkdtempSync(join(tmpdir(), "threadbus-postgres-"));
  const [data, passwordFile, password] = [join(folder, "data"), join(folder, "password"), randomUUID()];
  writeFileSync(passwordFile, password, { mode: 0o600 });
  let asUser: string[] = [];
  // PostgreSQL refuses to run as root. A change of user clears the signal that ends it with its parent.
  if (process.getuid?.() === 0) {
    const [uid = 0, gid = 0] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "postgres"])));
    for (const path of [folder, passwordFile]) chownSync(path, uid, gid);
    asUser = ["setpriv", `--reuid=${uid}`, `--regid=${gid}`, "--clear-groups", "--pdeathsig=KILL"];
  }
  const bin = dirname(initdb() ?? "");
  const setUp = [
    "-D",
    data,
    "-U",
    "test",
    "-A",
    "scram-sha-256",
    "--pwfile",
    passwordFile,
    "-E",
    "UTF8",
    "--no-locale",
  ];
  const [file = "", ...args] = [...asUser, join(bin, "initdb"), ...setUp, "--no-sync"];
  execFileSync(file, args, { cwd: folder, stdio: "pipe" });

  const port = await freePort();
  let server: Daemon;
  const start = async (): Promise<void> => {
    server = daemon(
      [...asUser, join(bin, "postgres"), "-D", data, "-h", "127.0.0.1", "-p", `${port}`, "-k", ""],
      folder,
    );
    await server.printed(/ready to accept connections/);
  };
  await start();
  return {
    url: `postgres://test:${password}@127.0.0.1:${port}/postgres`,
    async restart(downMs = 0) {
      await server.end(true);
      await sleep(downMs);
      await start();
    },
    async stop() {
      // SIGTERM alone would wait for every client to leave.
      server.child.kill("SIGINT");
      await server.end(false);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
