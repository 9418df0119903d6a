// The built-in types by name. Each loads when a workflow first names it.
import type { Setup, Site } from "../engine/node.ts";
import { functionName, loose } from "../format/definition.ts";
import { Flaw, quoted } from "../format/diagnostics.ts";
import { CODED } from "../graph.ts";
import type { NodeCall } from "../options.ts";
import { customNode } from "./custom.ts";

const simple = () => import("./simple.ts");
const waiting = () => import("./waiting.ts");
const llm = () => import("./llm.ts");
const storage = () => import("./storage.ts");
const http = () => import("./http.ts");

const COMMON = "context description input_fields output_field output_validation idempotent keywords intent purpose";
const MODEL = "model temperature max_tokens api_key";
const ROUTING = `routing_enabled task_type activity router_profile complexity_override auto_detect_complexity
  provider_preference fallback_provider fallback_model max_cost_tier retry_with_lower_complexity input_context
  model_override cost_optimization prefer_speed prefer_quality exclude_providers excluded_providers debug_routing
  log_model_selection log_token_usage`;
const LLM = `provider memory memory_key max_memory_messages ${MODEL} ${ROUTING}`;
const MATCHING = `matching_strategy confidence_threshold llm_type ${MODEL}`;
const PLACE = "collection path file_path csv_file directory filename_template document_id id mode format encoding";
const CSV = `${PLACE} id_field delimiter headers`;
const REQUEST = "url headers timeout_seconds retries failure_threshold cooldown_seconds max_bytes";
const EVENTS = ["suspend", "resume", "graph"].map(
  (kind) => `send_${kind}_message ${kind}_message_topic ${kind}_message_template`,
);

/** For each type: its code, and the options that it reads. */
const TYPES: Record<string, [load: () => Promise<Setup>, options?: string]> = {
  default: [async () => (await simple()).defaultNode],
  echo: [async () => (await simple()).echo],
  success: [async () => (await simple()).success],
  failure: [async () => (await simple()).failure],
  branching: [
    async () => (await simple()).branching,
    "success_field fallback_fields success_values failure_values default_result",
  ],
  input: [async () => (await waiting()).input, "to timeout_seconds default_option"],
  human: [async () => (await waiting()).human, "to timeout_seconds default_option interaction_type options"],
  suspend: [async () => (await waiting()).suspend, `reason external_ref ${EVENTS.join(" ")}`],
  agent: [async () => (await import("./agent.ts")).agent, "to jid thread timeout_seconds result"],
  graph: [async () => (await import("./subgraph.ts")).subgraph, "workflow workflow_field subgraph_name csv_path"],
  orchestrator: [
    async () => (await import("./orchestrator.ts")).orchestrator,
    `nodes nodeType node_type default_target ${MATCHING}`,
  ],
  tool: [async () => (await import("./tool.ts")).tool, `tool_source available_tools to timeout_seconds ${MATCHING}`],
  summary: [async () => (await llm()).summary, `format separator include_keys llm ${MODEL}`],
  llm: [async () => (await llm()).llm(), LLM],
  ...Object.fromEntries(
    ["openai", "gpt", "chatgpt", "anthropic", "claude", "google", "gemini"].map((vendor) => [
      vendor,
      [async () => (await llm()).llm(vendor), LLM],
    ]),
  ),
  csv_reader: [async () => (await storage()).reader("csv"), `${CSV} query decimal`],
  csv_writer: [async () => (await storage()).writer("csv"), `${CSV} data quoting auto_create_files`],
  json_reader: [async () => (await storage()).reader("json"), `${PLACE} id_field query use_envelope`],
  json_writer: [async () => (await storage()).writer("json"), `${PLACE} id_field data`],
  file_reader: [
    async () => (await storage()).reader("file"),
    `${PLACE} chunk_size chunk_overlap should_split include_metadata`,
  ],
  file_writer: [async () => (await storage()).writer("file"), `${PLACE} data`],
  vector_reader: [async () => (await storage()).reader("vector"), "collection k metadata_keys filters should_persist"],
  vector_writer: [async () => (await storage()).writer("vector"), "collection should_persist"],
  http: [async () => (await http()).http, `${REQUEST} method params body form result`],
  graphql: [async () => (await http()).graphql, `${REQUEST} query variables operation_name`],
  sql: [async () => (await import("./sql.ts")).sql, "database query statements result max_rows timeout_seconds"],
};

const BUILT_IN = new Map(
  Object.entries(TYPES).map(([name, [load, options = ""]]) => [
    loose(name),
    { load, loaded: undefined as Setup | undefined, known: `${COMMON} ${options}`.trim().split(/\s+/) },
  ]),
);

/** `key` is a `loose` name. */
export function isBuiltIn(key: string): boolean {
  return BUILT_IN.has(key);
}

/** The name of a type as written, without `custom:`. */
export function typeName(type: string): string {
  return type.replace(/^custom:\s*/i, "");
}

export async function findType(site: Site): Promise<Setup> {
  const { node, host } = site;
  const coded = CODED.get(node);
  if (coded) return coded;
  const name = functionName(node.type);
  if (name) {
    const code = await host.function(name, "AgentType");
    return () => customNode(site, { run: (call: NodeCall) => code(call.inputs, call) });
  }
  const whole = loose(typeName(node.type));
  for (const key of [whole, whole.replace(/agent$/, "")]) {
    const builtIn = BUILT_IN.get(key);
    const type = host.registeredType(key) ?? (builtIn ? undefined : await host.moduleType(key));
    if (type) return () => customNode(site, type);
    if (!builtIn) continue;
    checkOptions(site, builtIn.known);
    builtIn.loaded ??= await builtIn.load();
    return builtIn.loaded;
  }
  const message = `There is no node type ${quoted(node.type)}. Register it, or run \`threadbus workflow scaffold\`.`;
  const known = [...Object.keys(TYPES), ...Object.keys(host.options.nodeTypes ?? {})];
  throw new Flaw("UnknownNodeType", "AgentType", message, [typeName(node.type), known]);
}

function checkOptions({ node, warn }: Site, known: string[]): void {
  for (const [option, value] of Object.entries(node.options)) {
    if (!known.includes(option)) {
      const message = `The type ${node.type} has no option ${quoted(option)}, so it is ignored.`;
      warn(new Flaw("UnknownOption", "Context", message, [option, known]));
    }
    if (typeof value !== "string" || node.context.startsWith("{")) continue;
    for (const [, inner = ""] of value.matchAll(/[;\n] *(\w+):/g)) {
      if (!known.includes(inner)) continue;
      warn(new Flaw("UnknownOption", "Context", `${inner} is read as a part of ${option}. Put a comma before it.`));
    }
  }
}
