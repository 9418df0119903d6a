import { execFile } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "tsdown";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Bench } from "../bench/harness/bench.ts";
import { tables, versus } from "../bench/harness/rows.ts";

const root = fileURLToPath(new URL("..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "threadbus-"));
const SMALL = ["first-token", "--rounds", "2", "--round-ms", "50"];

function bench(args, dist = "dist") {
  const options = { cwd: root, env: { ...process.env, THREADBUS_DIST: join(folder, dist) } };
  return new Promise((resolve) => {
    execFile(process.execPath, ["--import", "tsx", "bench/main.ts", ...args], options, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

beforeAll(async () => {
  copyFileSync(join(root, "package.json"), join(folder, "package.json"));
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
  await build({ cwd: root, outDir: join(folder, "dist"), dts: false, logLevel: "error" });
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("a case runs on the built bundle, and prints the hardware, its figure and its target", async () => {
  const { status, stdout, stderr } = await bench(SMALL);
  expect(status, stderr).toBe(0);
  expect(stdout).toContain(`Node ${process.versions.node}`);
  expect(stdout).toMatch(
    /first streamed token \| [\d.,]+ ms \([\d.,]+–[\d.,]+\) \| under 5 ms: (met|\*\*missed\*\*) \|/,
  );
});

test("a build that gives a wrong answer fails the run, and gets no figure", async () => {
  mkdirSync(join(folder, "faulty"));
  writeFileSync(
    join(folder, "faulty", "index.js"),
    `import * as real from "../dist/index.js";
     export * from "../dist/index.js";
     export class Agent extends real.Agent {
       async request(...args) {
         const reply = await super.request(...args);
         return { ...reply, body: reply.body.slice(0, -1) };
       }
     }`,
  );
  const { status, stdout, stderr } = await bench(SMALL, "faulty");
  expect(stderr).toMatch(/first-token failed: .*Wrong answer/);
  expect(stdout).not.toContain("|");
  expect(status).toBe(1);
});

test.each([
  [["ecko"], "dist", /^There is no case "ecko"\. Choose from .*echo-prosody.*retrieval\.\n$/],
  [["turn", "memory"], "dist", /^"memory" runs alone/],
  [["--rounds", "0"], "dist", /^--rounds takes a whole number/],
  [["turn"], "nowhere", /nowhere holds no build/],
])("%j on the folder %s is refused before anything runs", async (args, dist, message) => {
  expect(await bench(args, dist)).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("sides take turns in alternating order, and warm-up rounds do not count", async () => {
  const harness = new Bench("order", { rounds: 3 });
  let clock = 0;
  const take = async () => ++clock;
  expect(await harness.interleave([take, take], 1).finally(() => harness.close())).toEqual([
    [3, 6, 7],
    [4, 5, 8],
  ]);
});

test("the ratio is the median of each round's ratio, not the ratio of the medians", () => {
  const series = (name, counts) => ({ name, rounds: counts.map((count) => ({ count, ms: 1000, cpuMicros: [5, 7] })) });
  const row = versus("Case", [series("Threadbus", [20, 90, 100]), series("Peer", [10, 10, 50])], { atLeast: 3 });
  expect(tables([row])).toContain(
    "| Case | 90/s (20–100) | Peer 10/s (10–50) | 2× (2–9) | 3×: **missed** | 5 + 7; 5 + 7 |",
  );
});
