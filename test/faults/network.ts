// The server and the processes of a fault run, each process behind a proxy of its own.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { RunningServer, TestServer } from "../servers/index.ts";
import { type Postgres, startPostgres } from "../servers/postgres.ts";
import { Child } from "./child.ts";
import { Ledger } from "./ledger.ts";
import { FaultyProxy } from "./proxy.ts";
import type { Progress, WorkerConfig } from "./worker.ts";

/** Short, so that a stall can outlast it. */
export const LINK_TIMEOUT_MS = 3000;

/** Stands for the URL of the run's PostgreSQL. */
export const SHARED = "postgres";

/** One process. Several with one name and one store are replicas. */
export interface Placement {
  name: string;
  /** The agent's `store`: a file, or `SHARED`. Memory when left out. */
  store?: string;
}

export interface Member extends Placement {
  child: Child<WorkerConfig>;
  proxy: FaultyProxy;
  /** It is not started again. */
  lost?: boolean;
}

export class Network {
  readonly folder = mkdtempSync(join(tmpdir(), "threadbus-faults-"));
  readonly ledger = new Ledger(join(this.folder, "ledger"));
  readonly progress: Progress = { released: 0, struck: 0 };
  readonly requesters: Member[] = [];
  readonly responders: Member[] = [];
  server: RunningServer;
  postgres: Postgres | undefined;

  get members(): Member[] {
    return [...this.requesters, ...this.responders];
  }

  async start(
    kind: TestServer,
    placements: Placement[],
    common: Pick<WorkerConfig, "workload" | "timeoutMs" | "without">,
  ): Promise<void> {
    this.server = await kind.start({ separateProcess: true });
    if (placements.some(({ store }) => store === SHARED)) this.postgres = await startPostgres();
    const ports = (this.server.nodes ?? [this.server]).map(({ port }) => port);
    for (const [index, { name, store }] of placements.entries()) {
      const account = await this.server.account(name);
      const proxy = await FaultyProxy.start(index % 2 ? ports.toReversed() : ports, `${common.workload.seed} ${name}`);
      // Every outcome must still be there when it is collected for the last time.
      const limits = { linkTimeoutMs: LINK_TIMEOUT_MS, retentionMs: 3_600_000 };
      const agent = {
        ...account,
        ...limits,
        service: proxy.services,
        store: store === SHARED ? this.postgres?.url : store,
      };
      const config = { ...common, name, agent, ledger: this.ledger.path, progress: this.progress };
      const child = new Child(new URL("worker.ts", import.meta.url), () => config).start();
      const group = common.workload.requesters.includes(name) ? this.requesters : this.responders;
      group.push({ name, store, proxy, child });
    }
  }

  /** The living replicas of an agent, with the one that last became its front first. */
  replicasOf(agent: string): Member[] {
    const front = this.ledger.all("front").findLast(({ name }) => name === agent)?.pid;
    return this.responders
      .filter(({ name, child }) => name === agent && child.pid)
      .sort((a, b) => Number(b.child.pid === front) - Number(a.child.pid === front));
  }

  advance(news: Partial<Progress>): void {
    Object.assign(this.progress, news);
    for (const { child } of this.members) child.tell(this.progress);
  }

  async stop(): Promise<void> {
    await Promise.all(this.members.map(({ child }) => child.kill()));
    await Promise.all([...this.members.map(({ proxy }) => proxy.close()), this.server?.stop(), this.postgres?.stop()]);
    rmSync(this.folder, { recursive: true, force: true });
  }
}
