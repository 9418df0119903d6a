// From the keys of an LLM agent to its options.
import {
  AgentTool,
  HumanInTheLoopTool,
  type LLMBehaviourOptions,
  RemoteRetriever,
  RetrievalTool,
} from "@threadbus/agents";
import { isRecord, readTextFile, ThreadbusError } from "@threadbus/core";
import {
  type ContextSource,
  ContextSources,
  Feedback,
  HistoryMemory,
  LongTermMemory,
  RetrieverSource,
  VectorMemory,
} from "@threadbus/knowledge";
import * as llm from "@threadbus/llm";
import { at } from "./blame.ts";
import { extractiveProvider, quotedSources } from "./extractive.ts";
import type { AssistantSpec, ContextSourceSpec, ExtensionSpec, GuardrailSpec, ToolSpec } from "./file/agent-kinds.ts";
import type { Path } from "./file/mistakes.ts";
import type { Code } from "./file/values.ts";
import { exportOf, functionOf } from "./modules.ts";
import type { Resources } from "./resources.ts";
import { keptAt } from "./state.ts";

type Options = Omit<LLMBehaviourOptions, "logger">;
type Strategy = NonNullable<AssistantSpec["contextManagement"]>;

const STRATEGIES: Record<Strategy["kind"], new (options: Omit<Strategy, "kind">) => llm.ContextManagement> = {
  tokenBudget: llm.TokenBudgetContext,
  windowSize: llm.WindowSizeContext,
  smartWindowSize: llm.SmartWindowSizeContext,
  summary: llm.SummaryContext,
  none: llm.NoContextManagement,
};

/** Makes each item of the list at `path`. */
export async function each<Spec, Made>(
  { team }: Resources,
  path: Path,
  specs: Spec[] | undefined,
  make: (spec: Spec) => Made | Promise<Made>,
): Promise<Made[]> {
  const made: Made[] = [];
  for (const [index, spec] of (specs ?? []).entries()) made.push(await at(team, [...path, index], () => make(spec)));
  return made;
}

export async function toolsOf(spec: ToolSpec): Promise<llm.LLMTool[]> {
  if (spec.kind === "retrieval") return [new RetrievalTool(spec)];
  if (spec.kind === "human") return [new HumanInTheLoopTool(spec)];
  if (spec.kind === "agent") return [new AgentTool(spec)];
  const { kind: _, module, ...settings } = spec;
  if (!module.name) return llm.loadTools(module.file, settings);
  const [setting] = Object.keys(settings);
  if (setting) {
    throw new ThreadbusError(
      "invalid_input",
      `Ready-made tools bring their own settings. Set ${setting} in their code.`,
    );
  }
  return [await exportOf(module)].flat().map((tool) => {
    if (tool instanceof llm.LLMTool) return tool;
    if (tool instanceof Object && "func" in tool) return new llm.LLMTool(tool as llm.LLMToolOptions);
    const remedy = `Export tools, or remove #${module.name} to make a tool of each function.`;
    throw new ThreadbusError("invalid_input", `${module.name} is not a tool or a list of tools. ${remedy}`);
  });
}

async function guardrailOf(spec: GuardrailSpec, resources: Resources): Promise<llm.Guardrail> {
  if (spec.kind === "keyword") return new llm.KeywordGuardrail(spec);
  if (spec.kind === "regex") return new llm.RegexGuardrail(spec);
  if (spec.kind === "llm") return new llm.LLMGuardrail({ ...spec, provider: await resources.model(spec.provider) });
  return new llm.CustomFunctionGuardrail({ ...spec, checkFunction: await functionOf(spec.checkFunction) });
}

/** Each memory has a file of its own, since an index takes one embedder. */
function memoryFile({ team }: Resources, agent: string, { kind, path }: { kind: string; path?: string }) {
  return keptAt(team, path, "memory", `${agent.toLowerCase()}.${kind}.db`);
}

async function sourceOf(spec: ContextSourceSpec, agent: string, resources: Resources): Promise<ContextSource> {
  if (spec.kind === "retriever") {
    const { retriever: name = "", retrievalAgentJid } = spec;
    const retriever = retrievalAgentJid ? new RemoteRetriever({ retrievalAgentJid }) : await resources.knowledge(name);
    return new RetrieverSource({ ...spec, retriever });
  }
  const path = memoryFile(resources, agent, spec);
  if (spec.kind === "historyMemory") return new HistoryMemory({ ...spec, path });
  return new VectorMemory({ ...spec, path, embedder: await resources.embedder(spec.embedder) });
}

async function extensionOf(spec: ExtensionSpec, agent: string, resources: Resources): Promise<llm.Extension> {
  if (spec.kind === "module") {
    const found = await exportOf(spec.module);
    if (isRecord(found)) return found;
    throw new ThreadbusError("invalid_input", `${spec.module.file} does not export an extension. Export an object.`);
  }
  if (spec.kind === "contextSources") {
    const sources = [];
    for (const source of spec.sources) sources.push(await sourceOf(source, agent, resources));
    return new ContextSources({ ...spec, sources });
  }
  const path = memoryFile(resources, agent, spec);
  if (spec.kind === "longTermMemory") {
    return new LongTermMemory({ ...spec, path, embedder: spec.embedder && (await resources.embedder(spec.embedder)) });
  }
  const [provider, embedder] = [await resources.model(spec.provider), await resources.embedder(spec.embedder)];
  return new Feedback({ ...spec, path, provider, embedder });
}

export function mcpServersOf(spec: AssistantSpec, folder: string): llm.McpServerOptions[] {
  return (spec.mcpServers ?? []).map(({ url, command = "", cwd = folder, ...server }) =>
    url ? { ...server, url } : { ...server, command, cwd },
  );
}

export async function assistantOptions(name: string, spec: AssistantSpec, resources: Resources): Promise<Options> {
  const { team } = resources;
  const place = (key: string): Path => ["agents", name, key];
  const guardrails = (key: "inputGuardrails" | "outputGuardrails") =>
    each(resources, place(key), spec[key], (guardrail) => guardrailOf(guardrail, resources));
  const callback = async <F>(key: string, code: Code | undefined): Promise<F | undefined> =>
    code && at(team, place(key), () => functionOf<F>(code));
  const { systemPromptFile, contextManagement: history } = spec;
  const provider = await at(team, place("provider"), () => resources.provider(spec.provider));
  return {
    ...spec,
    provider,
    selectSources: provider === extractiveProvider ? quotedSources : undefined,
    systemPrompt: systemPromptFile ? (await readTextFile(systemPromptFile)).trim() : spec.systemPrompt,
    tools: (await each(resources, place("tools"), spec.tools, toolsOf)).flat(),
    mcpServers: mcpServersOf(spec, team.folder),
    inputGuardrails: await guardrails("inputGuardrails"),
    outputGuardrails: await guardrails("outputGuardrails"),
    contextManagement: history && new STRATEGIES[history.kind](history),
    extensions: await each(resources, place("extensions"), spec.extensions, (one) => extensionOf(one, name, resources)),
    routingFunction: await callback("routingFunction", spec.routingFunction),
    respond: await callback("respond", spec.respond),
    onConversationEnd: await callback("onConversationEnd", spec.onConversationEnd),
    onGuardrailTrigger: await callback("onGuardrailTrigger", spec.onGuardrailTrigger),
  };
}
