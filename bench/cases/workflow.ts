import { join } from "node:path";
import type { Case, Side } from "../harness/bench.ts";
import { versus } from "../harness/rows.ts";

const NODES = 10;

export const workflow: Case = {
  about: "Steps of a workflow with 10 nodes in a line, without and with a journal, against LangGraph",
  async run(bench) {
    const account = await bench.embedded();
    const threadbus = async (options: object = {}): Promise<Side> => ({
      name: "Threadbus",
      processes: [await bench.threadbus("workflow", { nodes: NODES, ...options })],
    });
    const journaled = async (name: string, traits: object): Promise<Side> => {
      const host = { ...(await account(name)), store: join(bench.folder, `${name}.db`) };
      return threadbus({ traits, host, caller: await account(`${name}-caller`) });
    };
    const langGraph = async (saver: boolean): Promise<Side> => ({
      name: saver ? "LangGraph with `MemorySaver`" : "LangGraph",
      processes: [await bench.peer("langgraph", { nodes: NODES, saver })],
    });

    const transient = await bench.race([await threadbus(), await langGraph(false)], { inFlight: 1 });
    const [ordinarySide, saverSide] = [await journaled("ordinary", {}), await langGraph(true)];
    const [saver, ordinary, idempotent, pure] = await bench.race(
      [
        saverSide,
        ordinarySide,
        await journaled("idempotent", { idempotent: true }),
        await journaled("pure", { pure: true }),
      ],
      { inFlight: 1 },
    );
    const concurrent = await bench.race([ordinarySide, saverSide], { inFlight: 64 });
    return [
      versus("Workflow steps, no store", transient, { atLeast: 10 }),
      versus("With the SQLite journal, ordinary nodes", [ordinary, saver], { atLeast: 3 }),
      versus("With the SQLite journal, `idempotent` nodes", [idempotent, saver], { atLeast: 3 }),
      versus("With the SQLite journal, `pure` nodes", [pure, saver], { atLeast: 3 }),
      versus("With the SQLite journal, ordinary nodes, 64 runs at once", concurrent, { atLeast: 3 }),
    ];
  },
};
