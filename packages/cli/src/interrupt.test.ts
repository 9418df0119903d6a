import { expect, test } from "vitest";
import { withCleanUp } from "./interrupt.ts";

test("a clean-up that fails neither skips the others nor hides why the work failed", async () => {
  const done = [];
  const work = (outcome) => async (defer) => {
    defer(() => done.push("server"));
    defer(() => Promise.reject(new Error("clean-up")));
    defer(() => done.push("agents"));
    return outcome();
  };
  await expect(withCleanUp(work(() => Promise.reject(new Error("work"))))).rejects.toThrow("work");
  await expect(withCleanUp(work(() => "fine"))).rejects.toThrow("clean-up");
  expect(done).toEqual(["agents", "server", "agents", "server"]);
});
