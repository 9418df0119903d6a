import { join } from "node:path";
import { expect, test } from "vitest";
import { boom, csv, folderWith, path, run } from "../../test/flows.ts";
import { Workflow } from "../index.ts";

const CHILD = { graph: "Child", type: "echo", inputs: "text|hidden", output: "seen", prompt: "{text} {hidden}" };
const CALL = { type: "graph", inputs: "text=raw", context: "{workflow=::Child}" };

test.each([
  ["seen", { seen: "hi None" }],
  ["mine=seen", { mine: "hi None" }],
  ["all", { all: { text: "hi", seen: "hi None" } }],
  ["text|mine=seen", { text: "hi", mine: "hi None" }],
])("a child gets only the listed inputs, and the Output_Field %s takes %o", async (output, expected) => {
  expect((await run([{ ...CALL, output }, CHILD], { raw: "hi", hidden: 1 })).outputs).toMatchObject(expected);
});

test.each([
  [{ context: "{workflow=sub/other.csv::Child}" }, "other"],
  [{ context: "subgraph_name:Child,csv_path:sub/other.csv" }, "other"],
  [{ context: "sub/other.csv", prompt: "Child" }, "other"],
  [{ context: "{workflow_field=which}" }, "other"],
  [{ context: "gone.csv", prompt: "Child" }, "same"],
  [{ prompt: "Child" }, "same"],
])("%o runs the child in the %s file", async (row, where) => {
  const child = (prompt) => ({ graph: "Child", type: "echo", output: "out", prompt });
  const folder = folderWith({
    "a.csv": csv({ type: "GraphAgent", output: "out", ...row }, child("same")),
    "sub/other.csv": csv(child("other")),
  });
  const workflow = await Workflow.load(join(folder, "a.csv"));
  expect((await workflow.run({ which: "sub/other.csv::Child" })).outputs.out).toBe(where);
});

test("the state cannot name a workflow outside the roots", async () => {
  const folder = folderWith({
    "in/a.csv": csv({ type: "graph", context: "{workflow_field=which}" }),
    "out.csv": csv({}),
  });
  const result = await (await Workflow.load(join(folder, "in/a.csv"))).run({ which: "../out.csv" });
  expect(result.error.code).toBe("forbidden");
});

test.each(["boom", "failure"])("a child that ends in a %s node sends its parent to Failure_Next", async (type) => {
  const rows = [{ ...CALL, output: "out", fail: "Handle" }, { node: "Handle" }, { graph: "Child", type }];
  const result = await run(rows, {}, { nodeTypes: { boom } });
  expect([path(result), result.outputs.out.last_action_success]).toEqual(["N Handle", false]);
});

test("a graph that calls itself stops at the nesting limit", async () => {
  expect((await run([{ type: "graph", prompt: "G" }])).error.message).toMatch("nested more than 16 deep");
});
