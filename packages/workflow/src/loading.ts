// Loading and validating differ only in which graphs they plan, and in what they make of the findings.
import { realpath } from "node:fs/promises";
import { dirname, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeText, ThreadbusError } from "@threadbus/core";
import type { Plan } from "./engine/node.ts";
import type { Diagnostic } from "./format/diagnostics.ts";
import { WorkflowGraph } from "./graph.ts";
import { Host } from "./host.ts";
import { Linker, MAX_WORKFLOW_BYTES, type Source } from "./linker.ts";
import type { WorkflowOptions } from "./options.ts";

/** The path of a CSV or compiled file, CSV text, or a graph built in code. */
export type WorkflowSource = string | URL | { csv: string } | WorkflowGraph;

/** What `Workflow.validate` found. */
export interface WorkflowReport {
  /** No diagnostic is an error. */
  ok: boolean;
  /** The number of nodes in each graph. */
  graphs: Record<string, number>;
  /** By file and line. */
  diagnostics: Diagnostic[];
}

export interface Inspection {
  linker: Linker;
  plans: Plan[];
  report: WorkflowReport;
}

async function open(given: WorkflowSource, options: WorkflowOptions): Promise<{ linker: Linker; source: Source }> {
  if (typeof given === "string" || given instanceof URL) {
    const named = given instanceof URL ? fileURLToPath(given) : resolve(given);
    const path = await realpath(named).catch(() => named);
    const linker = new Linker(await Host.open(options, dirname(path)));
    return { linker, source: await linker.read(path) };
  }
  const linker = new Linker(await Host.open(options, process.cwd()));
  if (given instanceof WorkflowGraph)
    return { linker, source: linker.add(given.name, given.definition(), process.cwd()) };
  if (typeof given?.csv !== "string") {
    throw new ThreadbusError("invalid_input", "Give a workflow as a path, as { csv: text }, or as a WorkflowGraph.");
  }
  if (given.csv.length > MAX_WORKFLOW_BYTES)
    throw new ThreadbusError("too_large", "The CSV text is over 16 MiB. Split it.");
  return { linker, source: linker.add("csv", await decodeText(Buffer.from(given.csv), "The CSV text"), process.cwd()) };
}

function diagnosticsOf({ sources }: Linker): Diagnostic[] {
  return sources.flatMap(({ name, findings }, at) =>
    findings.list
      .toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0))
      .map((finding) => (at === 0 ? finding : { ...finding, file: relative(".", name) })),
  );
}

export async function graphNames(path: string, { encoding }: WorkflowOptions): Promise<string[]> {
  return (await open(path, { encoding })).source.graphs.map(({ name }) => name);
}

export async function load(given: WorkflowSource, options: WorkflowOptions) {
  const { linker, source } = await open(given, options);
  const graph = linker.pick(source, linker.host.options.graph);
  const plan = graph && (await linker.plan(graph, source));
  linker.assertRunnable();
  const diagnostics = diagnosticsOf(linker).map((finding): Diagnostic => ({ ...finding, severity: "warning" }));
  return { linker, plan: plan as Plan, diagnostics };
}

export async function inspect(given: WorkflowSource, options: WorkflowOptions): Promise<Inspection> {
  const { linker, source } = await open(given, options);
  const only = options.graph === undefined ? undefined : linker.pick(source, options.graph);
  const plans: Plan[] = [];
  for (const graph of only ? [only] : source.graphs) plans.push(await linker.plan(graph, source));
  const planned = new Set(Array.from(linker.plans.keys(), ({ name }) => name));
  const diagnostics = diagnosticsOf(linker).filter(({ graph }) => graph === undefined || planned.has(graph));
  const graphs = Object.fromEntries(plans.map(({ name, nodes }) => [name, nodes.length]));
  return {
    linker,
    plans,
    report: { ok: diagnostics.every(({ severity }) => severity !== "error"), graphs, diagnostics },
  };
}
