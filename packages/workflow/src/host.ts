// What the program around a workflow supplies: its own node types and functions, models and folders.
import { readdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { defaultLogger, isRecord, type Logger, messageOf, ThreadbusError } from "@threadbus/core";
import { importSource } from "@threadbus/llm";
import type { Column } from "./format/columns.ts";
import { loose } from "./format/definition.ts";
import { Flaw, quoted } from "./format/diagnostics.ts";
import { Models } from "./models.ts";
import type { NodeType, WorkflowOptions } from "./options.ts";
import { Prompts } from "./prompts.ts";
import { kindOf } from "./roots.ts";

export const MODULE_ENDING = /(?<!\.d|\.test)\.m?[jt]s$/;

type AnyFunction = (...values: unknown[]) => unknown;

const isNodeType = (value: unknown): value is NodeType => isRecord(value) && typeof value.run === "function";
const isFunction = (value: unknown): value is AnyFunction => typeof value === "function";

export async function importModule(path: string): Promise<Record<string, unknown>> {
  if ((await kindOf(path)) !== "file")
    throw new ThreadbusError("invalid_input", `There is no module at ${path}. Check the path.`);
  try {
    const exports = await importSource(path);
    // A module that was compiled to CommonJS has its exports one level down.
    return isRecord(exports.default) && exports.default.__esModule ? { ...exports.default } : exports;
  } catch (cause) {
    const message = `${path} does not load (${messageOf(cause).split("\n")[0]}). Correct it.`;
    throw new ThreadbusError("invalid_input", message, { cause });
  }
}

export class Host {
  readonly options: WorkflowOptions;
  /** Of the workflow's file, or the working directory. */
  readonly folder: string;
  readonly dataDir: string;
  readonly logger: Logger;
  readonly prompts: Prompts;
  readonly models: Models;
  /** The workflow's own files, which its nodes may not write. */
  readonly files = new Set<string>();
  readonly #types: Map<string, NodeType>;
  readonly #listings = new Map<string, Promise<Map<string, string>>>();

  /** Takes in what the `modules` export. What is given directly has the last word. */
  static async open(given: WorkflowOptions, folder: string): Promise<Host> {
    const layers: WorkflowOptions[] = [];
    for (const module of given.modules ?? []) {
      const { options, services, ...rest } = await importModule(resolve(module));
      const those = (fits: (value: unknown) => boolean) =>
        Object.fromEntries(Object.entries(rest).filter(([, value]) => fits(value)));
      layers.push(options ?? {}, {
        services,
        nodeTypes: those(isNodeType),
        functions: those(isFunction),
      } as WorkflowOptions);
    }
    const merged: WorkflowOptions = {};
    for (const layer of [...layers, given]) {
      Object.assign(merged, Object.fromEntries(Object.entries(layer).filter(([, value]) => value !== undefined)), {
        nodeTypes: { ...merged.nodeTypes, ...layer.nodeTypes },
        functions: { ...merged.functions, ...layer.functions },
        services: { ...merged.services, ...layer.services },
      });
    }
    return new Host(merged, folder);
  }

  private constructor(options: WorkflowOptions, folder: string) {
    this.options = options;
    this.folder = folder;
    this.dataDir = resolve(options.dataDir ?? folder);
    this.logger = options.logger ?? defaultLogger();
    this.prompts = new Prompts(options.promptsDir ? [resolve(options.promptsDir)] : [join(folder, "prompts"), folder]);
    this.models = new Models(options);
    this.#types = new Map();
    for (const [name, type] of Object.entries(options.nodeTypes ?? {})) {
      if (!isNodeType(type))
        throw new ThreadbusError("invalid_input", `The node type "${name}" has no \`run\` function. Give it one.`);
      this.#types.set(loose(name), type);
    }
  }

  get nodesDir(): string {
    return resolve(this.options.nodesDir ?? join(this.folder, "nodes"));
  }

  get functionsDir(): string {
    return resolve(this.options.functionsDir ?? join(this.folder, "functions"));
  }

  /** Where the workflows and tool modules that a file in `folder` names may be. */
  rootsFrom(folder: string): string[] {
    return [...new Set([folder, this.folder, process.cwd()])];
  }

  /** A registered type, by its `loose` name. */
  registeredType(key: string): NodeType | undefined {
    return this.#types.get(key);
  }

  /** A type from the folder of node modules, by its `loose` name. */
  async moduleType(key: string): Promise<NodeType | undefined> {
    const files = await this.#list(this.nodesDir);
    const path = files.get(key) ?? files.get(`${key}agent`);
    return path ? this.#exported(path, isNodeType, "a node type, which is an object with `run`") : undefined;
  }

  /** What `func:name` in that column stands for. */
  async function(name: string, column: Column): Promise<AnyFunction> {
    const { functions = {} } = this.options;
    if (Object.hasOwn(functions, name)) return functions[name] as AnyFunction;
    const path = (await this.#list(this.functionsDir)).get(loose(name));
    if (path) return this.#exported(path, isFunction, "a function", name);
    const message = `There is no function ${quoted(name)}. Register it, or run \`threadbus workflow scaffold\`.`;
    throw new Flaw("FunctionNotFound", column, message, [name, Object.keys(functions)]);
  }

  async #exported<T>(path: string, fits: (value: unknown) => value is T, what: string, name = "default"): Promise<T> {
    const exports = await importModule(path);
    const found = [exports[name], exports.default, ...Object.values(exports)].find(fits);
    if (found) return found;
    throw new ThreadbusError("invalid_input", `${path} does not export ${what}. Make one its default export.`);
  }

  /** A name from a cell only picks among the modules that are there; it never becomes a path. */
  #list(folder: string): Promise<Map<string, string>> {
    const read = async (): Promise<Map<string, string>> => {
      const names = (await readdir(folder).catch(() => [])).filter((name) => MODULE_ENDING.test(name));
      return new Map(names.map((name) => [loose(name.replace(MODULE_ENDING, "")), join(folder, name)]));
    };
    const listing = this.#listings.get(folder) ?? read();
    this.#listings.set(folder, listing);
    return listing;
  }
}
