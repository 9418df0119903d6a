// Two ejabberd nodes that serve one domain. They find each other through an epmd of their own, all on loopback.
import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { program } from "../installed.ts";
import { daemon } from "./daemon.ts";
import { ejabberd } from "./ejabberd.ts";
import { freePort, type RunningServer, type StartOptions, type TestServer } from "./fixture.ts";
import { identityIn } from "./identity.ts";

const FIRST = "first@127.0.0.1";
/** A node that restarts has the cluster in its data already. */
const JOIN = `case mnesia:system_info(db_nodes) of [_] -> ok = ejabberd_cluster:join('${FIRST}'); _ -> ok end.`;

async function start(options: StartOptions = {}): Promise<RunningServer> {
  const folder = mkdtempSync(join(tmpdir(), "threadbus-cluster-"));
  const port = await freePort();
  const epmd = daemon([program("epmd") ?? "epmd", "-address", "127.0.0.1", "-port", `${port}`], folder);
  const nodes: RunningServer[] = [];
  async function stop(): Promise<void> {
    await Promise.all([...nodes.map((node) => node.stop()), epmd.end(true)]);
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    await epmd.listening([port]);
    // The cookie lets its holder run code on a node, so it stays off the command line.
    writeFileSync(join(folder, ".erlang.cookie"), randomBytes(18).toString("hex"), { mode: 0o400 });
    const shared = { identity: await identityIn(folder), env: { HOME: folder, ERL_EPMD_PORT: `${port}` } };
    const distribution = ["-start_epmd", "false", "-kernel", "inet_dist_use_interface", "{127,0,0,1}"];
    for (const own of [
      ["-name", FIRST],
      ["-name", "second@127.0.0.1", "-eval", JOIN],
    ]) {
      nodes.push(await ejabberd.start({ ...options, node: { ...shared, flags: [...distribution, ...own] } }));
    }
  } catch (error) {
    await stop();
    throw error;
  }

  let restarts = 0;
  // The nodes take turns, so that one is always there.
  return { ...nodes[0], nodes, stop, restart: (how) => nodes[restarts++ % nodes.length].restart(how) };
}

export const ejabberdCluster: TestServer = {
  name: "cluster",
  available: () => ejabberd.available() && program("epmd") !== undefined,
  start,
};
