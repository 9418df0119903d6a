// Holds the workflow reader and engine against a folder of AgentMap's files: `npm run test:corpus -- FOLDER`.
// The folder has the files, `index.tsv`, and AgentMap's own parse of those that it accepts in `parsed.jsonl`.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { messageOf } from "@threadbus/core";
import { LLMTool, ScriptedProvider } from "@threadbus/llm";
import { loadTooling, Workflow, type WorkflowOptions, type WorkflowServices } from "@threadbus/workflow";
import type { NodeDefinition } from "../packages/workflow/src/format/definition.ts";

type Targets = string | string[] | undefined;
interface TheirNode {
  name: string;
  type: string | null;
  inputs: string[];
  output: string | null;
  prompt: string | null;
  context: Record<string, unknown>;
  edges: { default?: Targets; success?: Targets; failure?: Targets };
  tool_source: string | null;
  tools: string[] | null;
}

const folder = process.argv[2];
if (!folder) throw new Error("Give the corpus folder.");
process.env.THREADBUS_LOG ??= "silent";
const lines = (name: string): string[] => readFileSync(join(folder, name), "utf8").trim().split("\n");
const files = lines("index.tsv")
  .slice(1)
  .map((line) => line.split("\t")[0] as string);
const parsed = new Map<string, Record<string, TheirNode[]>>(
  lines("parsed.jsonl")
    .map((line) => JSON.parse(line))
    .map(({ file, graphs }) => [file, graphs]),
);
const { inspect } = await loadTooling();

const faults: string[] = [];
const rules = new Map<string, Set<string>>();
const list = (given: Targets | null, separator = "|"): string[] =>
  [given ?? []].flat().flatMap((text) =>
    text
      .split(separator)
      .map((item) => item.trim())
      .filter(Boolean),
  );

/** The stated rule that explains why a field differs, if one does. */
function ruleFor(field: string, ours: NodeDefinition, theirs: TheirNode, header: string): string | undefined {
  const isEmpty = (value: Targets | null): boolean => list(value).length === 0;
  if (field === "failure" && isEmpty(theirs.edges.failure)) {
    if (/error_node/i.test(header)) return "error_node is Failure_Next";
    if (ours.edge.length > 0) return "beside an Edge, Failure_Next is kept";
  }
  if (field === "success" && isEmpty(theirs.edges.success) && ours.edge.length > 0)
    return "Edge with Success_Next is an error, not dropped";
  if (field === "outputs" && isEmpty(theirs.output) && /output_fields/i.test(header))
    return "Output_Fields is Output_Field";
  if (
    (field === "inputs" || field === "outputs") &&
    isDeepStrictEqual(ours[field], list(field === "inputs" ? theirs.inputs : theirs.output, ","))
  ) {
    return "comma lists are split and trimmed";
  }
  if (field !== "context") return undefined;
  const { output_validation: _, ...rest } = contextOf(ours);
  if (/output_validation/i.test(header) && isDeepStrictEqual(rest, theirs.context))
    return "the output_validation column is an option";
  return isDeepStrictEqual(theirs.context, { context: ours.context })
    ? "Context that AgentMap keeps as text is read as options"
    : undefined;
}

function contextOf({ context, options }: NodeDefinition): Record<string, unknown> {
  const isText = Object.keys(options).every((key) => key === "output_validation" && !context.includes(key));
  return context && isText ? { context, ...options } : options;
}

function compare(file: string, ours: NodeDefinition, theirs: TheirNode, header: string): void {
  const fields = {
    type: [ours.type, theirs.type || "default"],
    inputs: [ours.inputs, theirs.inputs],
    outputs: [ours.outputs, list(theirs.output)],
    prompt: [ours.prompt, theirs.prompt ?? ""],
    context: [contextOf(ours), theirs.context],
    edge: [ours.edge, list(theirs.edges.default)],
    success: [ours.success, list(theirs.edges.success)],
    failure: [ours.failure, list(theirs.edges.failure)],
    toolSource: [ours.toolSource, theirs.tool_source ?? ""],
    tools: [ours.tools, theirs.tools ?? []],
  };
  for (const [field, [mine, expected]] of Object.entries(fields)) {
    if (isDeepStrictEqual(mine, expected)) continue;
    const rule = ruleFor(field, ours, theirs, header);
    if (rule) rules.set(rule, (rules.get(rule) ?? new Set<string>()).add(file));
    else faults.push(`${file}:${ours.line}: ${field} is ${JSON.stringify(mine)}, not ${JSON.stringify(expected)}`);
  }
}

/** What the files expect around them, of this script's own making. */
function surroundings(scratch: string): WorkflowOptions {
  const write = (name: string, text: string): void => {
    mkdirSync(dirname(join(scratch, name)), { recursive: true });
    writeFileSync(join(scratch, name), text);
  };
  write("registry.yaml", "document_summary: Summarise {documents}");
  write("document.txt", "Tea grows on hills.");
  const tool = (name: string, type: string, names: string[], func: (values: never[]) => unknown): LLMTool => {
    const properties = Object.fromEntries(names.map((each) => [each, { type }]));
    return new LLMTool({
      name,
      description: name,
      parameters: { type: "object", properties },
      func: (args) => func(Object.values(args) as never[]),
    });
  };
  const people: WorkflowServices["people"] = {
    ask: async () => ({ action: "approve", data: { text: "3", edited: "3", choice: 1 } }),
  };
  return {
    dataDir: scratch,
    promptsDir: scratch,
    // The last word sends an orchestrator to the node of that name.
    provider: new ScriptedProvider(() => "A scripted reply. End"),
    services: { people },
    tools: [
      tool("add", "number", ["a", "b"], (values: number[]) => values.reduce((a, b) => a + b)),
      tool("multiply", "number", ["a", "b"], (values: number[]) => values.reduce((a, b) => a * b)),
      tool("uppercase", "string", ["text"], ([text = ""]: string[]) => text.toUpperCase()),
      tool("reverse", "string", ["text"], ([text = ""]: string[]) => [...text].reverse().join("")),
      tool("count_words", "string", ["text"], ([text = ""]: string[]) => text.split(/\s+/).length),
    ],
  };
}

const STATE = { input: "yes", collection: "document.txt", a: 2, b: 3, number: 4, text: "green tea", raw_data: "raw" };
const scratch = mkdtempSync(join(tmpdir(), "threadbus-corpus-"));
const options = surroundings(scratch);
const [others, notRun]: [string[], string[]] = [[], []];
const ran = { files: 0, completed: 0, paused: 0 };

for (const file of files) {
  const path = join(folder, file);
  const { linker, report } = await inspect(path, options);
  const graphs = linker.sources[0]?.graphs ?? [];
  const errors = report.diagnostics.filter(({ severity }) => severity === "error");
  const [first] = errors;
  const verdict = first
    ? `line ${first.line}, ${first.column}: ${first.code}${errors.length > 1 ? `, and ${errors.length - 1} more` : ""}`
    : "loads";
  if (errors.some(({ line, column }) => !line || !column)) faults.push(`${file}: an error names no line or column`);

  const theirs = parsed.get(file);
  if (!theirs) others.push(`${file}: ${verdict}`);
  else {
    const shape = (entries: [string, { name: string }[]][]) =>
      entries.map(([name, nodes]) => [name, nodes.map((node) => node.name)]);
    const header = lines(file)[0] ?? "";
    const sameNodes = isDeepStrictEqual(
      shape(graphs.map(({ name, nodes }) => [name, nodes])),
      shape(Object.entries(theirs)),
    );
    if (!sameNodes) faults.push(`${file}: other graphs or nodes`);
    else
      for (const { name, nodes } of graphs)
        for (const [at, node] of nodes.entries()) compare(file, node, theirs[name]?.[at] as TheirNode, header);
  }

  if (!file.startsWith("current/") || report.diagnostics.some(({ code }) => code === "UnknownNodeType")) continue;
  if (!report.ok) {
    notRun.push(`${file}: ${verdict}`);
    continue;
  }
  ran.files++;
  for (const { name } of graphs) {
    try {
      const { status, error } = await (await Workflow.load(path, { ...options, graph: name })).run(STATE);
      if (status === "failed" || error) faults.push(`${file}::${name}: ${error?.message}`);
      else ran[status]++;
    } catch (error) {
      faults.push(`${file}::${name}: ${messageOf(error)}`);
    }
  }
}
rmSync(scratch, { recursive: true });
if (parsed.size === 0 || ran.files === 0) faults.push("The folder has nothing to compare or to run.");

const section = (title: string, items: string[]): void =>
  console.log([title, ...items.map((item) => `  ${item}`)].join("\n"));
section(
  `${parsed.size} files compared with AgentMap's parse. Differences by rule:`,
  Array.from(rules, ([rule, { size }]) => `${rule}: ${size}`),
);
section(`${others.length} files that AgentMap rejects:`, others);
section(
  `${ran.files} files run: ${ran.completed} graphs ended and ${ran.paused} paused. Not valid, so not run:`,
  notRun,
);
section(`${faults.length} unexplained:`, faults);
process.exitCode = faults.length > 0 ? 1 : 0;
