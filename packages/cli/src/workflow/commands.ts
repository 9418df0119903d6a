// This module loads with --help, so it imports nothing heavy.
import { type Command, Option } from "commander";
import { jsonObject, wholeNumber, withAccountFlags } from "../arguments.ts";

export function addWorkflowCommands(program: Command): void {
  const workflow = program.command("workflow").description("run and check CSV workflows");
  const onFile = (name: string, description: string): Command =>
    workflow
      .command(`${name} [file]`)
      .description(description)
      .option("-g, --graph <name>", "which graph of the file; file::Graph says the same")
      .option("-w, --workflow <file>", "the file, as a flag")
      .addOption(new Option("--csv <file>").hideHelp())
      .option(
        "-m, --module <file>",
        "a module with node types, functions or services; repeatable",
        (file, files: string[] = []) => [...files, file],
      )
      .option("-c, --config <file>", "an AgentMap configuration in YAML")
      .option("--prompts-dir <dir>", "where prompt references are (default: beside the file)")
      .option("--encoding <name>", "the code page of a file that is not Unicode (default: detected)")
      .option("--strict", "treat warnings as errors")
      .option("--json", "print the result as JSON");
  const running = (command: Command): Command =>
    withAccountFlags(command)
      .option("--runs <dir>", "where unfinished runs are kept", ".threadbus/runs")
      .option("--no-input", "pause at a question instead of asking it here")
      .option("-p, --pretty", "print the result as indented JSON")
      .option("-v, --verbose", "name each node as it starts");
  const ignored = (flag: string): Option => new Option(flag).hideHelp();

  running(onFile("run", "run a graph until it ends or pauses"))
    .option("-s, --state <json>", "the initial state", jsonObject)
    .option("--id <name>", "a name for the run (default: a new one)")
    .option("--model <name>", "one model for all nodes, such as ollama/qwen3 (default: each row's own)")
    .option(
      "--embedder <name>",
      "for vector nodes, such as ollama/nomic-embed-text (default: THREADBUS_EMBEDDER, or none)",
    )
    .option("--data-dir <dir>", "the folder that storage nodes stay in (default: the file's)")
    .option("--max-steps <count>", "the most nodes to execute", wholeNumber(1, 1e9))
    .addOption(ignored("--force-create"))
    .addOption(ignored("--validate"))
    .action(async (file, flags) => (await import("./run.ts")).run(file, flags));

  running(workflow.command("resume [run] [action]"))
    .description("go on with a paused or interrupted run; without one, list them")
    .option("-d, --data <json>", "the answer: JSON, or plain text")
    .option("-f, --data-file <file>", "the answer, from a file")
    .option("--node <name>", "which waiting node the answer is for (default: the first)")
    .option("--json", "print the result as JSON")
    .addOption(ignored("-c, --config <file>"))
    .action(async (id, action, flags) => (await import("./run.ts")).resume(id, action, flags));

  const tools = () => import("./tools.ts");
  onFile("validate", "report every problem of a file").action(async (file, flags) =>
    (await tools()).validate(file, flags),
  );
  onFile("scaffold", "write TypeScript for the node types and functions that a file lacks")
    .option("-o, --output <dir>", "for node types (default: nodes, beside the file)")
    .option("-f, --functions <dir>", "for functions (default: functions, beside the file)")
    .option("--overwrite", "replace files that exist")
    .addOption(ignored("--force"))
    .action(async (file, flags) => (await tools()).scaffold(file, flags));
  onFile("compile", "write the validated graphs as JSON, which runs like the file")
    .option("-o, --output <file>", "default: standard output")
    .action(async (file, flags) => (await tools()).compile(file, flags));
  onFile("graph", "draw the graphs in Mermaid").action(async (file, flags) => (await tools()).graph(file, flags));
}
