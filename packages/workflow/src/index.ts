export { misfitOf } from "./answers.ts";
export { type Diagnostic, describeDiagnostic, nearest, quoted, visible } from "./format/diagnostics.ts";
export { WorkflowGraph } from "./graph.ts";
export type { WorkflowReport, WorkflowSource } from "./loading.ts";
export type * from "./options.ts";
export type { WorkflowAnswer, WorkflowQuestion, WorkflowServices } from "./services.ts";
export { Workflow } from "./workflow.ts";

/** What the commands do with a file besides running it. */
export const loadTooling = () => import("./tooling.ts");
