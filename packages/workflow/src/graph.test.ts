import { ScriptedProvider } from "@threadbus/llm";
import { expect, test } from "vitest";
import { boom, path } from "../test/flows.ts";
import { Workflow, WorkflowGraph } from "./index.ts";

const run = async (graph, state, options) => (await Workflow.load(graph, options)).run(state);

test("functions and built-in types share one graph", async () => {
  const graph = new WorkflowGraph("G")
    .node("double", ({ n }) => ({ n: n * 2 }))
    .node("break", boom.run)
    .node("tell", "echo", { inputs: ["n", "error"], output: "text", prompt: "{n}; {error}" })
    .edge("double", "break")
    .onFailure("break", "tell");
  expect((await run(graph, { n: 4 })).outputs.text).toBe("8; Error in break: boom");
});

test("a switch takes every case that holds, by a function or by the model, and otherwise its default", async () => {
  const provider = new ScriptedProvider(({ messages }) => (messages[1].content.includes("furious") ? "Yes." : "no"));
  const graph = new WorkflowGraph("G").switch(
    "pick",
    { big: ({ n }) => n > 9, angry: "The customer is angry" },
    { otherwise: "plain" },
  );
  for (const name of ["big", "angry", "plain"]) graph.node(name, "default");
  expect(path(await run(graph, { n: 10, mood: "furious" }, { provider }))).toBe("pick big angry");
  expect(path(await run(graph, { n: 1, mood: "calm" }, { provider }))).toBe("pick plain");
});

test("a loop checks before each pass, and stops at its limit", async () => {
  const body = new WorkflowGraph("body").node("add", ({ sum, current_iteration }) => ({
    sum: sum + current_iteration,
  }));
  const looped = (fields) => run(new WorkflowGraph("G").loop("repeat", body, fields), { sum: 0 });
  expect((await looped({ until: ({ sum }) => sum >= 6 })).outputs.sum).toBe(6);
  expect((await looped({ until: () => true })).outputs.sum).toBe(0);
  expect((await looped({})).outputs.sum).toBe(55);
});

test("parallel nested graphs give back only what they wrote", async () => {
  const sets = (key) => new WorkflowGraph(key).node("set", () => ({ [key]: "new" }));
  const graph = new WorkflowGraph("G")
    .node("start", "default")
    .node("a", sets("a"))
    .node("b", sets("b"))
    .edge("start", ["a", "b"]);
  expect((await run(graph, { a: "old", b: "old" })).outputs).toMatchObject({ a: "new", b: "new" });
});

test("a pause inside a loop resumes in the same pass", async () => {
  const body = new WorkflowGraph("body")
    .node("ask", "input", { output: "word" })
    .node("keep", ({ all, word }) => ({ all: all + word }))
    .edge("ask", "keep");
  const workflow = await Workflow.load(new WorkflowGraph("G").loop("repeat", body, { maxIterations: 2 }));
  let result = await workflow.run({ all: "" });
  for (const data of ["a", "b"]) result = await workflow.resume(result.checkpoint, { data });
  expect(result).toMatchObject({ success: true, outputs: { all: "ab" } });
});

test("an edge to a node that does not exist is refused on loading", async () => {
  await expect(run(new WorkflowGraph("G").node("first", "echo").edge("first", "frist"))).rejects.toThrow(
    'Did you mean "first"?',
  );
});
