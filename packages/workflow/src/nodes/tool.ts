// Runs one tool on a node's inputs. No model writes the arguments.
import { readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { abortable, after, isRecord, type Json, type JsonObject, parseJson, ThreadbusError } from "@threadbus/core";
import { type LLMTool, loadTools } from "@threadbus/llm";
import type { Call, Setup, Site } from "../engine/node.ts";
import { field, plain, spell } from "../engine/values.ts";
import { toolEntry } from "../format/check.ts";
import { Flaw, type Miss, quoted, visible } from "../format/diagnostics.ts";
import { toolsOf } from "../format/parse.ts";
import { importModule, MODULE_ENDING } from "../host.ts";
import { findIn, kindOf } from "../roots.ts";
import { Settings } from "../settings.ts";
import { byWords, choose, textIn } from "./matching.ts";
import { ask } from "./waiting.ts";

const missing = (message: string, miss?: Miss): Flaw =>
  new Flaw("ToolNotFound", miss ? "Available_Tools" : "Tool_Source", message, miss);
const isTool = (value: unknown): value is LLMTool =>
  isRecord(value) && typeof value.check === "function" && typeof value.func === "function";

export const tool: Setup = async (site) => {
  const { node, host, options } = site;
  const all = new Map<string, LLMTool>();
  for (const each of await toolsAt(site, new Settings(options).text("tool_source") ?? node.toolSource)) {
    if ((all.get(each.name) ?? each) !== each) throw missing(`Two tools are named ${quoted(each.name)}. Rename one.`);
    all.set(each.name, each);
  }
  const given = options.available_tools;
  const listed = Array.isArray(given) ? given.map(String) : typeof given === "string" ? toolsOf(given) : node.tools;
  const candidates = (listed.length > 0 ? listed : [...all.keys()]).map(toolEntry).map(({ name, description }) => {
    const found = all.get(name);
    if (found) return { name, type: "tool", description: description ?? found.description, prompt: "", context: {} };
    throw missing(`There is no tool ${quoted(name)}. The tools are: ${[...all.keys()].join(", ")}.`, [
      name,
      all.keys(),
    ]);
  });

  return {
    safety: "composite",
    async run(call) {
      const { id, run } = call;
      const pick = async (): Promise<string> =>
        (await choose(textIn(call.inputs), candidates, host, call)) ??
        (byWords(node.prompt, candidates) ?? candidates[0])?.name ??
        "";
      const name = candidates.length > 1 ? await run.step(`${id}!choice`, "idempotent", pick) : await pick();
      const chosen = all.get(name) as LLMTool;
      const args = argumentsFor(chosen, call.inputs);
      await chosen.prepare();
      const checked = await chosen.check(args);
      if (checked.problem !== undefined) {
        throw new ThreadbusError("tool_failed", `The inputs do not fit the tool ${name}: ${checked.problem}`);
      }
      if (chosen.needsApproval) await approve(chosen, args, checked.value, site, call);
      const safety = (new Settings(call.options).flag("idempotent") ?? chosen.idempotent) ? "idempotent" : "effect";
      return run.step(id, safety, async (key) => {
        try {
          return {
            value: spell(plain(await invoke(chosen, checked.value, key, run.signal), "The tool's result") ?? ""),
          };
        } catch (error) {
          run.signal.throwIfAborted();
          return { error: run.errorOf(error) };
        }
      });
    },
  };
};

async function toolsAt({ host, folder }: Site, source: string): Promise<LLMTool[]> {
  const { tools = [] } = host.options;
  const bare = source.replace(/\.(py|m?[jt]s)$/, "").replace(/[\\/]+$/, "");
  const stem = basename(bare.replaceAll("\\", "/"));
  if (!Array.isArray(tools) && Object.hasOwn(tools, stem)) return tools[stem] as LLMTool[];
  const modules = [bare, stem].flatMap((path) => [".ts", ".mts", ".js", ".mjs"].map((ending) => path + ending));
  const names = [...(MODULE_ENDING.test(source) ? [source] : []), ...modules, bare];
  const path =
    source && source.toLowerCase() !== "toolnode" ? await findIn(host.rootsFrom(folder), ...names) : undefined;
  const inFolder =
    path && (await kindOf(path)) === "folder"
      ? (await readdir(path)).sort().map((name) => join(path, name))
      : [path ?? ""];
  const found: LLMTool[] = [];
  for (const file of inFolder.filter((name) => MODULE_ENDING.test(name))) {
    const made = Object.values(await importModule(file))
      .flat()
      .filter(isTool);
    found.push(...(made.length > 0 ? made : await loadTools(file)));
  }
  if (found.length > 0) return found;
  const registered = Array.isArray(tools) ? tools : source ? [] : Object.values(tools).flat();
  if (registered.length > 0) return registered;
  throw missing(
    source
      ? `There is no tool module ${quoted(`${bare}.ts`)}. Write it, or register the tools.`
      : "The node has no tools. Give it a Tool_Source.",
  );
}

/** Each parameter takes the input of its name, or else the one at its position. */
function argumentsFor({ parameters }: LLMTool, inputs: JsonObject): JsonObject {
  const properties = Object.entries(isRecord(parameters.properties) ? parameters.properties : {});
  const names = properties.map(([name]) => name);
  const given = Object.entries(inputs);
  const entries = properties.map(([name, schema], at): [string, Json | undefined] => {
    const [atName = "", atValue] = given[at] ?? [];
    const value = Object.hasOwn(inputs, name) ? inputs[name] : names.includes(atName) ? undefined : atValue;
    const type = field(schema as Json, "type");
    // What a person types is text, whatever it stands for.
    if (typeof value === "string" && typeof type === "string" && type !== "string")
      return [name, parseJson(value) ?? value];
    return [name, type === "string" && typeof value === "number" ? String(value) : value];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

async function approve(
  { name, needsApproval }: LLMTool,
  args: JsonObject,
  checked: unknown,
  site: Site,
  call: Call,
): Promise<void> {
  const id = `${call.id}!approval`;
  const approved = await call.run.step(id, "idempotent", async (idempotencyKey) => {
    if (typeof needsApproval === "function" && (await needsApproval(checked)) === false) return true;
    const prompt = `May the tool ${name} run with ${visible(JSON.stringify(args))}?`;
    return (await ask("approval", prompt, site, { ...call, id, idempotencyKey })).action === "approve";
  });
  if (!approved) throw new ThreadbusError("forbidden", `The call of the tool ${name} was not approved.`);
}

async function invoke(chosen: LLMTool, args: unknown, idempotencyKey: string, outer: AbortSignal): Promise<unknown> {
  const clock = new AbortController();
  const late = `The tool ${chosen.name} gave no result within ${chosen.timeoutMs} ms.`;
  const disarm = after(chosen.timeoutMs, () =>
    clock.abort(new ThreadbusError(chosen.idempotent ? "timeout" : "outcome_unknown", late)),
  );
  const signal = AbortSignal.any([outer, clock.signal]);
  try {
    const context = { signal, idempotencyKey, user: undefined, conversation: undefined, addSources: () => {} };
    return await abortable(Promise.resolve(chosen.func(args, context)), signal);
  } finally {
    disarm();
  }
}
