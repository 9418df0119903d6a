// A graph built in code: a loop, a switch, and a built-in node. It needs no model.
import { Workflow, WorkflowGraph } from "threadbus";

type State = { n: number; steps: number };

const step = new WorkflowGraph<State>("step").node(
  "next",
  ({ n, steps }) => ({ n: n % 2 ? 3 * n + 1 : n / 2, steps: steps + 1 }),
  { pure: true },
);

const graph = new WorkflowGraph<State>("collatz")
  .loop("descend", step, { until: ({ n }) => n === 1, maxIterations: 200 })
  .switch("judge", { report: ({ n }) => n === 1 }, { otherwise: "giveUp" })
  .node("report", "echo", { inputs: ["steps"], prompt: "It took {steps} steps." })
  .node("giveUp", () => "It takes too long.")
  .edge("descend", "judge");

const workflow = await Workflow.load(graph);
console.log((await workflow.run({ n: 27, steps: 0 })).output);
