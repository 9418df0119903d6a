import { loose } from "./definition.ts";

/** The columns with their other names. The first eleven are in the order of a file that has no header. */
const ALIASES = {
  GraphName: ["Graph", "WorkflowName", "Workflow"],
  Node: ["NodeName", "Step", "StepName", "Name"],
  Edge: ["NextNode", "Target", "Next"],
  Context: ["Config", "Configuration"],
  AgentType: ["Agent", "Type"],
  Success_Next: ["next_on_success", "SuccessTarget", "on_success"],
  Failure_Next: ["next_on_failure", "FailureTarget", "on_failure", "error_node"],
  Input_Fields: ["Inputs"],
  Output_Field: ["Output", "Output_Fields"],
  Prompt: ["Instructions", "Template", "prompt_template"],
  Description: ["Desc", "Details"],
  Tool_Source: ["ToolFile", "ToolModule"],
  Available_Tools: ["Tools", "ToolList"],
  Output_Validation: [],
};

export type Column = keyof typeof ALIASES;

const COLUMNS = Object.keys(ALIASES) as Column[];
const BY_NAME = new Map(COLUMNS.flatMap((column) => [column, ...ALIASES[column]].map((name) => [loose(name), column])));

export const DEFAULT_COLUMNS = COLUMNS.slice(0, 11);
export const COLUMN_NAMES = [...COLUMNS, ...Object.values(ALIASES).flat()];

export function columnOf(header: string): Column | undefined {
  return BY_NAME.get(loose(header));
}
