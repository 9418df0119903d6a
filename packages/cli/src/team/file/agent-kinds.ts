// The part of the definition that is under `agents`.
import { messageOf } from "@threadbus/core";
import { parseFilter, SEARCH_TYPES } from "@threadbus/knowledge";
import { z } from "zod";
import * as v from "./values.ts";

const { address, code, count, duration, flag, list, optional, rule, section, table, text } = v;

const kind = <Name extends string>(name: Name) => ({ kind: z.literal(name) });
const oneOf = (a: string, b: string) => rule(`Give either \`${a}\` or \`${b}\`.`, (has) => has(a) !== has(b));

export const store = v.store.describe("A SQLite file, a postgres:// URL that replicas share, or `memory`");

export const password = text.describe("Default: the content of the account's file in the `passwords` folder");

const filter = v.json.check(({ value, issues }) => {
  try {
    parseFilter(value);
  } catch (error) {
    issues.push({ code: "custom", message: messageOf(error), input: value });
  }
});

const experts = list(
  v.shorthand(section({ jid: address, skills: list(text).optional() }), (jid) => ({ jid })),
  1,
).describe("People, of whom the first to answer wins");

const named = optional({ name: text, description: text, timeoutMs: duration });
const moduleTools = section({
  ...kind("module"),
  module: code.describe("file.js makes a tool of each exported function; file.js#name takes ready-made tools"),
  ...optional({ only: list(text), idempotent: flag, needsApproval: flag, timeoutMs: duration, maxResultChars: count }),
});

const tool = z.discriminatedUnion("kind", [
  section({ ...kind("retrieval"), retrievalAgentJid: address, defaultK: count.optional(), ...named }),
  section({ ...kind("human"), experts, ...optional({ escalateAfterMs: duration, rememberIn: address }), ...named }),
  section({ ...kind("agent"), agent: address, ...named }),
  moduleTools,
]);

const mcpServer = section(
  {
    name: text,
    ...optional({
      command: text,
      args: list(v.anyText),
      env: table(v.anyText),
      cwd: v.existingPath.describe("Default: the folder of this file"),
      url: v.url("http", "https"),
      headers: table(text),
      transport: z.enum(["http", "sse"]),
      tools: list(text),
      needsApproval: z.union([flag, z.array(text)], { error: "It must be true, false or a list of tools." }),
      timeoutMs: duration,
    }),
  },
  oneOf("command", "url"),
);

const pattern = text.transform((input, { issues }) => {
  // JavaScript has no inline flags, but people know this one from most other languages.
  const source = input.replace(/^\(\?i\)/, "");
  try {
    return new RegExp(source, source === input ? "" : "i");
  } catch (error) {
    const message = `It is not a regular expression (${messageOf(error).split(": ").at(-1)}). Correct it.`;
    issues.push({ code: "custom", message, input });
    return z.NEVER;
  }
});

const guarding = optional({ name: text, enabled: flag, blockedMessage: text });
const guardrail = z.discriminatedUnion("kind", [
  section({
    ...kind("keyword"),
    blockedKeywords: list(text, 1),
    ...optional({ action: z.enum(["block", "modify", "warn"]), replacement: v.anyText, caseSensitive: flag }),
    ...guarding,
  }),
  section({
    ...kind("regex"),
    patterns: list(
      v.shorthand(section({ pattern, replacement: v.anyText.optional() }), (one) => ({ pattern: one })),
      1,
    ),
    ...guarding,
  }),
  section({ ...kind("llm"), provider: v.provider, safetyPrompt: text.optional(), ...guarding }),
  section({ ...kind("function"), checkFunction: code, ...guarding }),
]);

const maxMessages = count.optional();
const contextManagement = z.discriminatedUnion("kind", [
  section({ ...kind("tokenBudget"), maxTokens: count.optional() }),
  section({ ...kind("windowSize"), maxMessages }),
  section({
    ...kind("smartWindowSize"),
    maxMessages,
    ...optional({ preserveInitial: v.whole(0), prioritizeTools: flag }),
  }),
  section({ ...kind("summary"), maxMessages, maxSummaryChars: count.optional() }),
  section(kind("none")),
]);

const memory = optional({ path: v.place, namespace: text, shared: flag, maxEntries: count });
const source = optional({ label: text, description: text, passive: flag, active: flag, k: count });
const search = optional({ threshold: v.decimal, filters: filter, searchType: z.enum(SEARCH_TYPES) });
const contextSource = z.discriminatedUnion("kind", [
  section(
    {
      ...kind("retriever"),
      ...optional({ retriever: v.knowledgeName, retrievalAgentJid: address }),
      ...source,
      ...search,
    },
    oneOf("retriever", "retrievalAgentJid"),
  ),
  section({ ...kind("historyMemory"), ...source, ...memory }),
  section({ ...kind("vectorMemory"), embedder: v.embedder, threshold: v.decimal.optional(), ...source, ...memory }),
]);

const extension = z.discriminatedUnion("kind", [
  section({
    ...kind("contextSources"),
    sources: z.array(contextSource).min(1),
    ...optional({ maxBlocks: count, maxTokens: count, timeoutMs: duration }),
  }),
  section({ ...kind("longTermMemory"), ...optional({ embedder: v.embedder, notes: flag, memories: flag }), ...memory }),
  section({
    ...kind("feedback"),
    provider: v.provider,
    embedder: v.embedder,
    ...optional({ promptTemplate: text, count, maxDistance: v.decimal, timeoutMs: duration }),
    distance: z.enum(["cosine", "l2", "ip"]).optional(),
    ...memory,
  }),
  section({ ...kind("module"), module: code }),
]);

const everyAgent = optional({
  password,
  resource: text.describe("Fixes the resource of its JID, as SPADE-LLM's coordinator and retrieval tool need"),
  description: text.describe("What it is for. Coordinators and the console show it"),
  skills: list(text),
  store,
  allow: v.senders.describe("Who may write to it. Default: its own domain"),
  trusted: v.senders.describe("Senders whose word is taken for the user behind their requests"),
  operators: v.senders.describe("Default: the team's"),
  presence: section(
    optional({
      show: z.enum(["chat", "away", "xa", "dnd"]),
      status: text,
      priority: v.whole(-128, 127),
      approveAll: flag,
    }),
  ),
  maxConcurrency: count,
  maxPending: count,
  maxHops: count,
  maxSpadeExchanges: count,
  retentionMs: duration,
  connectTimeoutMs: duration,
  linkTimeoutMs: duration,
});

const formatter = z.enum(["json", "paragraph", "markdown", "tagged", "text"]);
const assistant = {
  provider: v.modelOr("auto", "none").describe("A name in `models`, a model such as ollama/qwen3, `auto` or `none`"),
  ...optional({
    systemPrompt: text,
    systemPromptFile: v.existingPath,
    promptTemplate: text,
    variables: v.json,
    temperature: v.decimal,
    maxTokens: count,
    tools: list(tool),
    mcpServers: list(mcpServer),
    toolChoice: z.union([z.enum(["auto", "none", "required"]), section({ name: text })], {
      error: "It must be auto, none, required or { name: TOOL }.",
    }),
    parallelToolCalls: flag,
    maxToolRounds: count,
    toolErrors: z.enum(["report", "throw"]),
    approvers: list(address).describe("The people who approve the calls of tools marked `needsApproval`"),
    approvalTimeoutMs: duration,
    inputGuardrails: list(guardrail),
    outputGuardrails: list(guardrail),
    outputSchema: v.json,
    maxOutputRepairs: v.whole(0),
    formatters: section(optional({ input: formatter, output: formatter })),
    contextManagement,
    extensions: list(extension),
    replyTo: address,
    terminationMarkers: list(text),
    maxInteractionsPerConversation: count,
    conversationTtlMs: duration,
    spadeCoordinatorHistory: flag,
    routingFunction: code,
    respond: code,
    onConversationEnd: code,
    onGuardrailTrigger: code,
  }),
};
const onePrompt = rule(
  "Give `systemPrompt` or `systemPromptFile`, not both.",
  (has) => !has("systemPrompt") || !has("systemPromptFile"),
);

const workflow = {
  workflow: v.existingPath.describe("A CSV workflow"),
  ...optional({
    graph: text,
    modules: list(v.existingPath).describe("Modules that export node types, functions or `services`"),
    services: table(code).describe("Host services by name, each as file.js#name"),
    provider: v.provider.describe("One model for all nodes. Default: each row's own"),
    router: v.provider,
    embedder: v.embedder,
    tools: list(moduleTools),
    nodesDir: v.existingPath,
    functionsDir: v.existingPath,
    promptsDir: v.existingPath,
    dataDir: v.path,
    collections: table(text),
    maxSteps: count,
    successPolicy: z.union([z.enum(["all_nodes", "final_node"]), section({ criticalNodes: list(text) })], {
      error: "It must be all_nodes, final_node or { criticalNodes: [NAME] }.",
    }),
    strict: flag,
    encoding: text,
    experts,
    questionTimeoutMs: duration,
    input: text,
    output: text,
    inputs: list(text),
    outputs: list(text),
    pausedTtlMs: duration,
  }),
};

export const agent = z.discriminatedUnion("kind", [
  section({ kind: z.literal("llm").optional(), ...assistant, ...everyAgent }, onePrompt),
  section(
    {
      ...kind("coordinator"),
      subagentIds: list(address, 1),
      ...optional({ coordinationSession: text, subagentResponseTimeoutMs: duration }),
      ...assistant,
      ...everyAgent,
    },
    onePrompt,
  ),
  section({
    ...kind("retrieval"),
    retriever: v.knowledgeName.describe("A name in `knowledge`"),
    ...optional({
      defaultK: v.whole(1, 100),
      writers: v.senders.describe("Who may add and remove remembered answers"),
      callerFilters: z.record(v.sender, filter).describe("A filter for each caller, by name, JID, domain or *"),
      replyTo: address,
    }),
    ...everyAgent,
  }),
  section({ ...kind("workflow"), ...workflow, ...everyAgent }),
  section({
    ...kind("module"),
    module: code.describe("Exports a function that is given the Agent, and adds its behaviours"),
    ...everyAgent,
  }),
  section({ ...kind("external"), password: password.optional() }),
]);

export type AgentSpec = z.output<typeof agent>;
export type AssistantSpec = Extract<AgentSpec, { systemPrompt?: unknown; provider: string }>;
export type ToolSpec = z.output<typeof tool>;
export type GuardrailSpec = z.output<typeof guardrail>;
export type ExtensionSpec = z.output<typeof extension>;
export type ContextSourceSpec = z.output<typeof contextSource>;
