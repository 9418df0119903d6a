import { expect, test } from "vitest";
import { ejabberd, embedded, prosody } from "../servers/index.ts";
import { expectPromiseKept } from "./expectations.ts";
import { faultRun } from "./run.ts";

for (const [seed, server] of [embedded, prosody, ejabberd].entries()) {
  test.skipIf(!server.available())(
    `on ${server.name}, 2,000 requests are answered once through 56 faults`,
    async () => {
      const report = await faultRun({ server, seed: seed + 11, requests: 2000, faults: 56 });
      expectPromiseKept(report, 56);
      expect(report.unknown).toBeGreaterThan(0);
    },
  );
}
