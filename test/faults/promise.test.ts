import { test } from "vitest";
import { embedded } from "../servers/index.ts";
import { expectPromiseKept } from "./expectations.ts";
import { faultRun, onFiles } from "./run.ts";

test("each request is answered once although links break and processes are killed", { timeout: 400_000 }, async () => {
  const report = await faultRun({
    server: embedded,
    seed: 1,
    requests: 60,
    faults: ["cut", "killResponder", "split"],
    place: (folder) => onFiles(folder, ["alice", "clerk", "assistant"]),
  });
  expectPromiseKept(report, 3);
});
