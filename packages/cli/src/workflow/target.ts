// From a command's argument and flags to a file and the options to load it with.
import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isRecord, type JsonObject, messageOf, readTextFile, ThreadbusError } from "@threadbus/core";
import { loadTooling, type WorkflowOptions } from "@threadbus/workflow";

/** Where an AgentMap project keeps its files. Each is used if it is there. */
const AGENTMAP = { workflows: "agentmap_data/workflows", prompts: "agentmap_data/prompts", data: "agentmap_data/data" };

export interface TargetFlags {
  graph?: string;
  workflow?: string;
  csv?: string;
  module?: string[];
  config?: string;
  promptsDir?: string;
  dataDir?: string;
  encoding?: string;
  maxSteps?: number;
  strict?: boolean;
  json?: boolean;
}

/** Plain JSON with absolute paths, so that a run can be resumed from it. */
export interface Target {
  file: string;
  options: WorkflowOptions;
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

export async function targetOf(argument: string | undefined, flags: TargetFlags): Promise<Target> {
  const identifier = flags.csv ?? flags.workflow ?? argument;
  if (!identifier) throw new ThreadbusError("invalid_input", "No workflow is named. Give a file, or file::Graph.");
  const config = await readConfig(flags.config);
  const { file, graph } = locate(identifier, config.repository ?? AGENTMAP.workflows);
  const folder = (given: string | undefined, usual?: string): string | undefined =>
    given ? resolve(given) : usual && existsSync(usual) ? resolve(usual) : undefined;
  const options: WorkflowOptions = {
    graph: flags.graph ?? graph ?? (flags.csv ? argument : undefined),
    modules: flags.module?.map((module) => resolve(module)),
    promptsDir: folder(flags.promptsDir ?? config.promptsDir, AGENTMAP.prompts),
    dataDir: folder(flags.dataDir, AGENTMAP.data),
    nodesDir: folder(config.nodesDir),
    functionsDir: folder(config.functionsDir),
    successPolicy: config.successPolicy,
    encoding: flags.encoding,
    maxSteps: flags.maxSteps,
    strict: flags.strict,
  };
  // A bare name stands for the file and for its graph of that name.
  if (options.graph === undefined && basename(file) === `${identifier}.csv`) {
    options.graph = (await (await loadTooling()).graphNames(file, options)).find((name) => name === identifier);
  }
  return { file: resolve(file), options };
}

/** Reads `path`, `file::Graph`, `file/Graph`, and a file's name in the repository. */
function locate(identifier: string, repository: string): { file: string; graph?: string | undefined } {
  const find = (name: string): string | undefined =>
    [name, join(repository, `${name}.csv`), `${name}.csv`].find(isFile);
  const whole = find(identifier);
  if (whole) return { file: whole };
  const at = identifier.lastIndexOf("::");
  if (at >= 0)
    return {
      file: find(identifier.slice(0, at)) ?? identifier.slice(0, at),
      graph: identifier.slice(at + 2) || undefined,
    };
  const parent = find(dirname(identifier));
  return parent ? { file: parent, graph: basename(identifier) } : { file: identifier };
}

async function readConfig(path: string | undefined): Promise<WorkflowOptions & { repository?: string | undefined }> {
  if (!path) return {};
  const [text, { parse }, { Secrets, Settings }] = await Promise.all([
    readTextFile(path),
    import("yaml"),
    loadTooling(),
  ]);
  try {
    const parsed: unknown = parse(text, { logLevel: "error" });
    const config = new Settings(new Secrets(process.env).expand(isRecord(parsed) ? (parsed as JsonObject) : {}));
    const section = (name: string, from = config) => new Settings(from.object(name) ?? {});
    const [paths, policy] = [section("paths"), section("success_policy", section("execution"))];
    const type = policy.oneOf("type", ["all_nodes", "final_node", "critical_nodes"]);
    return {
      repository: paths.text("csv_repository"),
      nodesDir: paths.text("custom_agents"),
      functionsDir: paths.text("functions"),
      promptsDir: section("prompts").text("directory"),
      successPolicy: type === "critical_nodes" ? { criticalNodes: policy.list("critical_nodes") ?? [] } : type,
    };
  } catch (cause) {
    throw new ThreadbusError(
      "invalid_input",
      `${path} cannot be used (${messageOf(cause).split("\n")[0]}). Correct it.`,
      { cause },
    );
  }
}
