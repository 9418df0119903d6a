import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const files = (suffix) => [`{packages,test,web-expert-ui}/**/*${suffix}.test.ts`];
const project = (name, test) => ({ extends: true, test: { name, ...test } });

export default defineConfig({
  resolve: {
    alias: [
      { find: /^threadbus$/, replacement: here("src/index.ts") },
      { find: /^threadbus\/testing$/, replacement: here("src/testing.ts") },
      { find: /^@threadbus\/(\w+)$/, replacement: here("packages/$1/src/index.ts") },
    ],
  },
  test: {
    env: { THREADBUS_LOG: process.env.THREADBUS_LOG ?? "silent" },
    exclude: ["**/node_modules/**"],
    maxWorkers: "100%",
    sequence: { groupOrder: 1 },
    unstubEnvs: true,
    testTimeout: 30_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000, interval: 20 } },
    projects: [
      // Needs only Node. Files share their workers' modules, so a test puts back whatever it changes globally.
      project("unit", {
        include: files(""),
        exclude: files(".{system,long,live}"),
        isolate: false,
        // Much of their time goes in waiting.
        maxWorkers: Math.max(4, availableParallelism()),
        sequence: { groupOrder: 0 },
      }),
      // Needs the Debian and Python packages that .ci/run installs.
      project("system", { include: files(".system"), testTimeout: 120_000, hookTimeout: 180_000 }),
      // Long fault runs and model downloads.
      project("long", { include: files(".long"), testTimeout: 1_800_000, hookTimeout: 900_000 }),
      // A real model endpoint.
      project("live", { include: files(".live"), testTimeout: 300_000 }),
    ],
  },
});
