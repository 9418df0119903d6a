import { setTimeout as sleep } from "node:timers/promises";
import type { Case } from "../harness/bench.ts";
import { figure } from "../harness/rows.ts";

const AGENTS = 1000;
const IDLE_MS = 2000;
/** Each is a new process with a thousand logins, and memory varies little. */
const MOST_ROUNDS = 3;

export const idle: Case = {
  about: "The memory of a process with 1,000 idle agents",
  async run(bench) {
    const account = await bench.embedded();
    const accounts = [];
    while (accounts.length < AGENTS) accounts.push(await account(`agent${accounts.length}`));
    const megabytes = [];
    while (megabytes.length < Math.min(bench.settings.rounds, MOST_ROUNDS)) {
      const crowd = await bench.threadbus("crowd");
      await crowd.call("prepare", { accounts });
      await crowd.call("round", { inFlight: 50 });
      await sleep(IDLE_MS);
      megabytes.push((await crowd.call<number>("rss")) / 1e6);
      await crowd.call("askEach");
      await crowd.end();
    }
    return [figure("Resident memory with 1,000 idle agents", megabytes, "MB", 250)];
  },
};
