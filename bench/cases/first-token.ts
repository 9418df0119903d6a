import { join } from "node:path";
import type { Case } from "../harness/bench.ts";
import { figure, median } from "../harness/rows.ts";

export const firstToken: Case = {
  about: "The delay from a model's first token to the requester's onDelta",
  async run(bench) {
    const account = await bench.embedded();
    const llm = { ...(await account("model")), store: join(bench.folder, "agent.db") };
    await bench.threadbus("streaming", { llm });
    const caller = await bench.threadbus("streaming", { caller: await account("caller"), to: llm.jid });
    const round = async () => median(await caller.call("delays", { inFlight: 1, ms: bench.settings.roundMs }));
    const [medians = []] = await bench.interleave([round], 2);
    return [figure("Delay added to the first streamed token", medians, "ms", 5)];
  },
};
