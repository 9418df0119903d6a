import { prosody } from "../../test/servers/index.ts";
import type { Case, Side } from "../harness/bench.ts";
import type { Child } from "../harness/child.ts";
import { versus } from "../harness/rows.ts";

const AGENTS = 50;

export const start: Case = {
  about: "Starting 50 agents on Prosody, against SPADE",
  async run(bench) {
    const server = await bench.server(prosody);
    let made = 0;
    /** Every round has new accounts, so that no cache of keys can help. */
    const side = (name: string, child: Child): Side => ({
      name,
      processes: [child],
      async prepare() {
        const accounts = await Promise.all(Array.from({ length: AGENTS }, () => server.account(`agent${made++}`)));
        await child.call("prepare", { accounts });
      },
    });
    const { port, ca } = server;
    const [ours, installed, patched] = await bench.race(
      [
        side("Threadbus", await bench.threadbus("crowd")),
        side("SPADE as installed", await bench.spade({ port })),
        side("SPADE, patched and tuned", await bench.spade({ port, nativeScram: true }, ca)),
      ],
      { inFlight: AGENTS, count: AGENTS },
    );
    // A patch is no setting, so that row has no target. It shows where SPADE's time goes.
    return [
      versus("Starting 50 agents", [ours, installed], { atLeast: 4, timed: true }),
      versus("Starting 50 agents", [ours, patched], { timed: true }),
    ];
  },
};
