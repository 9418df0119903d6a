import type { Case } from "../harness/bench.ts";
import { versus } from "../harness/rows.ts";

export const turn: Case = {
  about: "One turn with one tool call and no network, against ai and @openai/agents",
  async run(bench) {
    const [ours, ...peers] = await bench.race(
      [
        { name: "Threadbus", processes: [await bench.threadbus("turn")] },
        { name: "`ai`", processes: [await bench.peer("ai")] },
        { name: "`@openai/agents`", processes: [await bench.peer("openai-agents")] },
      ],
      { inFlight: 1 },
    );
    return peers.map((theirs) => versus("A turn with one tool call", [ours, theirs], { atLeast: 3 }));
  },
};
