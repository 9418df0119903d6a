// The commands that read a workflow without running it.
import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, relative, resolve } from "node:path";
import { ThreadbusError } from "@threadbus/core";
import { type Diagnostic, describeDiagnostic, loadTooling, type WorkflowOptions } from "@threadbus/workflow";
import { count, result, say } from "../output.ts";
import { type TargetFlags, targetOf } from "./target.ts";

export function lineOf(diagnostic: Diagnostic, file: string): string {
  return `${diagnostic.severity}: ${describeDiagnostic(diagnostic, shortPath(file))}`;
}

export function shortPath(path: string): string {
  return relative(".", path).startsWith("..") ? path : relative(".", path);
}

async function inspect(argument: string | undefined, flags: TargetFlags, more: WorkflowOptions = {}) {
  const [{ file, options }, tooling] = await Promise.all([targetOf(argument, flags), loadTooling()]);
  return { file, tooling, inspection: await tooling.inspect(file, { ...options, ...more }) };
}

function refuse(diagnostics: Diagnostic[], file: string): never {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  for (const error of errors) say(lineOf(error, file));
  throw new ThreadbusError(
    "invalid_input",
    `${shortPath(file)} has ${count(errors.length, "error")}. Correct it first.`,
  );
}

export async function validate(argument: string | undefined, flags: TargetFlags): Promise<void> {
  const { file, inspection } = await inspect(argument, flags);
  const { report, plans } = inspection;
  const errors = report.diagnostics.filter(({ severity }) => severity === "error").length;
  const graphs = plans.map(({ name, nodes }) => {
    const edges = nodes.reduce(
      (sum, { definition: { edge, success, failure } }) => sum + edge.length + success.length + failure.length,
      0,
    );
    return `${name}: ${count(nodes.length, "node")}, ${count(edges, "edge")}`;
  });
  const verdict = `${report.ok ? "Valid" : "Not valid"}: ${count(errors, "error")}, ${count(report.diagnostics.length - errors, "warning")}`;
  result(
    flags,
    report,
    [...report.diagnostics.map((diagnostic) => lineOf(diagnostic, file)), ...graphs, verdict].join("\n"),
  );
  if (!report.ok) process.exitCode = 2;
}

export async function compile(argument: string | undefined, flags: TargetFlags & { output?: string }): Promise<void> {
  const { file, tooling, inspection } = await inspect(argument, flags);
  const { report, linker, plans } = inspection;
  if (!report.ok) refuse(report.diagnostics, file);
  for (const warning of report.diagnostics) say(lineOf(warning, file));
  // The chosen graph comes first, and those that it may call come along.
  const isChosen = ({ name }: { name: string }): number => Number(name === plans[0]?.name);
  const text = tooling.compiledText(linker.sources[0]?.graphs.toSorted((a, b) => isChosen(b) - isChosen(a)) ?? []);
  if (!flags.output) return result(flags, JSON.parse(text), text);
  if (resolve(flags.output) === file)
    throw new ThreadbusError("invalid_input", "The output would replace the workflow. Name another file.");
  await write(flags.output, `${text}\n`);
  result(flags, { file: flags.output }, flags.output);
}

export async function graph(argument: string | undefined, flags: TargetFlags): Promise<void> {
  const { file, tooling, inspection } = await inspect(argument, flags);
  if (inspection.plans.length === 0) refuse(inspection.report.diagnostics, file);
  const mermaid = tooling.mermaid(inspection.plans);
  result(flags, { mermaid }, mermaid);
}

export async function scaffold(
  argument: string | undefined,
  flags: TargetFlags & { output?: string; functions?: string; overwrite?: boolean },
): Promise<void> {
  const folders = {
    ...(flags.output && { nodesDir: flags.output }),
    ...(flags.functions && { functionsDir: flags.functions }),
  };
  const { file, tooling, inspection } = await inspect(argument, flags, folders);
  if (inspection.plans.length === 0) refuse(inspection.report.diagnostics, file);
  const written: string[] = [];
  const kept: string[] = [];
  for (const { path, text } of tooling.scaffold(inspection)) {
    const exists = [".ts", ".mts", ".js", ".mjs"].some((ending) => existsSync(path.replace(/\.ts$/, ending)));
    if (exists && !flags.overwrite) kept.push(shortPath(path));
    else {
      await write(path, text);
      written.push(shortPath(path));
    }
  }
  for (const path of kept) say(`${path} exists. --overwrite replaces it.`);
  if (written.length + kept.length === 0) say("The file names no custom type or function.");
  result(flags, { written, kept }, written.join("\n"));
}

async function write(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text);
}
