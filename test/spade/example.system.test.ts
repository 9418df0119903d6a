import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { interpreter } from "./python.ts";

test.skipIf(!interpreter)("the example answers through a Python agent, and ends by itself", async () => {
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["--import", "tsx", "examples/spade/team.ts", "What about the warranty?"],
    {
      cwd: fileURLToPath(new URL("../..", import.meta.url)),
      env: { ...process.env, PYTHON: interpreter, MODEL: "" },
      timeout: 110_000,
    },
  );
  expect(stdout).toBe("The researcher says: The warranty lasts two years.\n");
});
