import { expect, test } from "vitest";
import { ejabberdCluster } from "../servers/ejabberd-cluster.ts";
import { postgresAvailable } from "../servers/postgres.ts";
import { expectPromiseKept } from "./expectations.ts";
import { faultRun, onReplicas } from "./run.ts";

test.skipIf(!ejabberdCluster.available() || !postgresAvailable())(
  "on three replicas and two ejabberd nodes, 1,000 requests are answered once through 28 faults",
  async () => {
    const report = await faultRun({ server: ejabberdCluster, place: onReplicas, seed: 21, requests: 1000, faults: 28 });
    expectPromiseKept(report, 28);
    expect(report.takeovers).toBeGreaterThan(2);
  },
);
