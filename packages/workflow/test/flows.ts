import { folderWith as folderOf } from "../../../test/cli/command.ts";
import { Workflow } from "../src/index.ts";

const COLUMNS = {
  graph: "GraphName",
  node: "Node",
  type: "AgentType",
  edge: "Edge",
  ok: "Success_Next",
  fail: "Failure_Next",
  inputs: "Input_Fields",
  output: "Output_Field",
  prompt: "Prompt",
  context: "Context",
  description: "Description",
  source: "Tool_Source",
  tools: "Available_Tools",
};

/** A workflow file with one row for each object. */
export function csv(...rows) {
  const cell = (value = "") => `"${(typeof value === "string" ? value : JSON.stringify(value)).replaceAll('"', '""')}"`;
  const line = (row) => Object.keys(COLUMNS).map((key) => cell({ graph: "G", node: "N", ...row }[key]));
  return [Object.values(COLUMNS), ...rows.map(line)].map((cells) => `${cells.join(",")}\n`).join("");
}

export const load = (rows, options) => Workflow.load({ csv: csv(...rows) }, options);
export const run = async (rows, state, options) => (await load(rows, options)).run(state);
export const path = (result) => result.steps.map(({ node }) => node).join(" ");

/** The output of one node that reads all of the state. Its failure is thrown. */
export async function one(row, state = {}, options = {}) {
  const result = await run([{ inputs: Object.keys(state).join("|"), output: "out", ...row }], state, options);
  if (result.error) throw Object.assign(new Error(result.error.message), { code: result.error.code });
  return result.outputs.out;
}

export const folderWith = (files = {}) => folderOf(files);

export const boom = {
  run() {
    throw new Error("boom");
  },
};
