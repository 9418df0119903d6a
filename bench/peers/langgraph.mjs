import { Annotation, END, MemorySaver, START, StateGraph } from "@langchain/langgraph";
import { serve } from "../sides/serve.mjs";
import { addOne, driveSteps } from "../sides/workflow-script.mjs";

const graph = new StateGraph(Annotation.Root({ text: Annotation(), count: Annotation() }));
let round;

await serve({
  start({ nodes, saver }) {
    for (let at = 0; at < nodes; at++) graph.addNode(`n${at}`, addOne).addEdge(at ? `n${at - 1}` : START, `n${at}`);
    graph.addEdge(`n${nodes - 1}`, END);
    const compiled = graph.compile();
    round = (load) => {
      if (!saver) return driveSteps(load, nodes, (state) => compiled.invoke(state));
      // A saver keeps every checkpoint, so each round has a new one.
      compiled.checkpointer = new MemorySaver();
      return driveSteps(load, nodes, (state) => compiled.invoke(state, { configurable: { thread_id: state.text } }));
    };
  },
  round: (load) => round(load),
});
