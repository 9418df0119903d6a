// What a case is given: processes and servers that end with it, and interleaved rounds.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { RunningServer, TestServer } from "../../test/servers/index.ts";
import { type Child, startChild } from "./child.ts";
import { installNodePeers, installSpade, OFFLINE, PEERS } from "./install.ts";
import type { Round, Row, Series } from "./rows.ts";

const SIDES = fileURLToPath(new URL("../sides", import.meta.url));

export interface Settings {
  rounds: number;
  /** The length of a round that has no fixed amount of work. */
  roundMs: number;
  /** The folder of the build under measurement. */
  dist: string;
  /** Where the Threadbus processes write their CPU profiles. */
  profile: string | undefined;
}

export interface Case {
  about: string;
  run(bench: Bench): Promise<Row[]>;
}

/** One contestant. The first of its processes drives the load. */
export interface Side {
  name: string;
  processes: [Child, ...Child[]];
  /** Untimed, before each round. */
  prepare?(): Promise<unknown>;
}

export class Bench {
  /** Removed when the case ends. */
  readonly folder = mkdtempSync(join(tmpdir(), "threadbus-bench-"));
  readonly settings: Settings;
  readonly #name: string;
  readonly #endings: (() => Promise<void>)[] = [];
  #server: RunningServer | undefined;
  #profiles = 0;

  constructor(name: string, settings: Settings) {
    this.#name = name;
    this.settings = settings;
  }

  async server(kind: TestServer): Promise<RunningServer> {
    if (!kind.available()) throw new Error(`Install ${kind.name} to run this case.`);
    const server = await kind.start();
    this.#endings.push(() => server.stop());
    this.#server = server;
    return server;
  }

  /** Starts the built embedded server in a process of its own, and returns its `account`. */
  async embedded(): Promise<(name: string) => Promise<{ jid: string }>> {
    const server = await this.threadbus("agents", { server: true });
    return (name) => server.call("account", { name });
  }

  /** Starts a script of sides/, on plain Node and the built bundle. */
  threadbus(script: string, options: object = {}): Promise<Child> {
    const { dist, profile } = this.settings;
    const file = `${this.#name}-${++this.#profiles}-${script}.cpuprofile`;
    const flags = profile ? ["--cpu-prof", `--cpu-prof-dir=${profile}`, `--cpu-prof-name=${file}`] : [];
    const command = [process.execPath, ...flags, join(SIDES, `${script}.mjs`)];
    return this.#start(`Threadbus (${script})`, command, options, { THREADBUS_DIST: dist });
  }

  /** Starts a script of peers/. `ca` is the PEM text that it is to trust. */
  peer(script: string, options: object = {}, ca?: string): Promise<Child> {
    installNodePeers();
    const command = [process.execPath, join(PEERS, `${script}.mjs`)];
    return this.#start(script, command, options, ca ? { NODE_EXTRA_CA_CERTS: this.#caFile(ca) } : {});
  }

  /** With `ca`, Python reads that in place of the system's certificates, which it does twice for each agent. */
  spade(options: object, ca?: string): Promise<Child> {
    const command = [installSpade(), join(PEERS, "spade_side.py")];
    return this.#start("SPADE", command, options, ca ? { SSL_CERT_FILE: this.#caFile(ca) } : {});
  }

  #caFile(ca: string): string {
    const path = join(this.folder, "ca.pem");
    writeFileSync(path, ca);
    return path;
  }

  async #start(name: string, command: string[], options: object, env: Record<string, string>): Promise<Child> {
    const child = startChild(name, command, this.folder, { NODE_ENV: "production", ...OFFLINE, ...env });
    this.#endings.push(child.end);
    await child.call("start", options);
    return child;
  }

  /** Takes one sample from each in turn, in the opposite order every other round. Warm-up rounds are dropped. */
  async interleave<T>(takers: (() => Promise<T>)[], warmUps: number): Promise<T[][]> {
    const entries = takers.map((take) => ({ take, samples: [] as T[] }));
    for (let round = -warmUps; round < this.settings.rounds; round++) {
      for (const { take, samples } of round % 2 === 0 ? entries : entries.toReversed()) {
        const sample = await take();
        if (round >= 0) samples.push(sample);
      }
    }
    return entries.map(({ samples }) => samples);
  }

  /** Interleaves the sides under one load: `count` operations a round, or as many as fit in its time. */
  async race<const Sides extends Side[]>(
    sides: Sides,
    load: { inFlight: number; count?: number },
  ): Promise<{ [Index in keyof Sides]: Series }> {
    const options = load.count ? load : { ...load, ms: this.settings.roundMs };
    const takers = sides.map((side) => () => roundOf(side, options, this.#server?.pid()));
    const rounds = await this.interleave(takers, load.count ? 1 : 6);
    return sides.map(({ name }, index) => ({ name, rounds: rounds[index] })) as { [Index in keyof Sides]: Series };
  }

  async close(): Promise<void> {
    for (const end of this.#endings.toReversed()) await end();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** The microseconds that another process has used, where the system tells them: Linux, in ticks of 10 ms. */
function cpuOf(pid: number | undefined): number[] {
  if (!existsSync(`/proc/${pid}/stat`)) return [];
  const [, fields = ""] = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ");
  const [user = 0, system = 0] = fields.split(" ").slice(11).map(Number);
  return [(user + system) * 10_000];
}

async function roundOf({ processes, prepare }: Side, load: object, serverPid: number | undefined): Promise<Round> {
  await prepare?.();
  const cpu = (): Promise<number[]> =>
    Promise.all([...processes.map((child) => child.call<number>("cpu")), ...cpuOf(serverPid)]);
  const before = await cpu();
  const { count, ms } = await processes[0].call<Pick<Round, "count" | "ms">>("round", load);
  const cpuMicros = (await cpu()).map((after, index) => (after - (before[index] ?? 0)) / count);
  return { count, ms, cpuMicros };
}
