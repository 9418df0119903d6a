import { expect, test } from "vitest";
import { ejabberd, embedded, prosody } from "../servers/index.ts";
import { expectPromiseKept } from "./expectations.ts";
import { faults } from "./faults.ts";
import { faultRun } from "./run.ts";

const PATIENCE = { timeout: 600_000 };
const KINDS = Object.keys(faults).length;

for (const [seed, server] of [embedded, prosody, ejabberd].entries()) {
  test.skipIf(!server.available())(`on ${server.name}, no kind of fault breaks the promise`, PATIENCE, async () => {
    expectPromiseKept(await faultRun({ server, seed: seed + 1, requests: 200, faults: KINDS }), KINDS);
  });
}

test("without deduplication, effects happen twice", PATIENCE, async () => {
  const run = { server: embedded, seed: 1, requests: 30, without: "deduplication" } as const;
  const { violations } = await faultRun({ ...run, faults: ["killRequester"] });
  expect(violations.map(({ rule }) => rule)).toContain("repeated");
});

test("without probing, requests are lost", PATIENCE, async () => {
  const run = { server: embedded, seed: 1, requests: 90, without: "probing", timeoutMs: 15_000 } as const;
  const { violations } = await faultRun({ ...run, faults: ["killServer", "killServer"] });
  expect(violations.map(({ rule }) => rule)).toContain("lost");
});
