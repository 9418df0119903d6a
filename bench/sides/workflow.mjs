// A workflow without a store, or with the journal of an agent's turn, which is how a WorkflowAgent runs one.
import { threadbus } from "./bundle.mjs";
import { serve } from "./serve.mjs";
import { addOne, driveSteps } from "./workflow-script.mjs";

const { Agent, Workflow, WorkflowGraph } = threadbus;
let round;

/** A round is one request, so that the journal is measured and not the bus. It ends when its rows have been removed. */
async function journaled(workflow, nodes, [host, caller]) {
  host.onRequest(async ({ data: load }, turn) => {
    let runs = 0;
    const { count } = await driveSteps(load, nodes, async (state) => {
      const run = runs++;
      const journal = { step: (name, work, options) => turn.step(`${run}/${name}`, work, options) };
      return (await workflow.run(state, { journal })).outputs;
    }).catch((error) => {
      throw new threadbus.ThreadbusError("handler_failed", error.message);
    });
    return String(count);
  });
  await Promise.all([host.start(), caller.start()]);
  return async (load) => {
    const began = performance.now();
    const { body } = await caller.request(host.jid, "Run.", { data: load });
    return { count: Number(body), ms: performance.now() - began };
  };
}

await serve({
  async start({ nodes, traits, host, caller }) {
    const graph = new WorkflowGraph("line");
    for (let at = 0; at < nodes; at++) graph.node(`n${at}`, addOne, traits);
    for (let at = 1; at < nodes; at++) graph.edge(`n${at - 1}`, `n${at}`);
    const workflow = await Workflow.load(graph);
    round = host
      ? await journaled(workflow, nodes, [new Agent(host), new Agent(caller)])
      : (load) => driveSteps(load, nodes, async (state) => (await workflow.run(state)).outputs);
  },
  round: (load) => round(load),
});
