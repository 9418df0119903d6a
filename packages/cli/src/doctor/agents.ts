// Checks what a team's agents need: stores, code, MCP servers, workflows, models and knowledge bases.
import { accessSync, constants, existsSync } from "node:fs";
import { dirname } from "node:path";
import { codeOf, newId, ThreadbusError } from "@threadbus/core";
import { KnowledgeBase } from "@threadbus/knowledge";
import { LLMProvider, McpClient } from "@threadbus/llm";
import { isPostgresUrl, openSharedStore, openStore } from "@threadbus/store";
import { describeDiagnostic, Workflow } from "@threadbus/workflow";
import { count } from "../output.ts";
import { makeAgent, runnableAgents, storeOf, workflowOptions } from "../team/agents.ts";
import { mcpServersOf } from "../team/assistant.ts";
import { checkModel } from "../team/choose-model.ts";
import { extractiveProvider, noModel } from "../team/extractive.ts";
import type { Team } from "../team/file/read.ts";
import { indexOf, Resources } from "../team/resources.ts";
import { jidOf } from "../team/state.ts";
import type { Check, Outcome } from "./findings.ts";

async function checkStore(store: string | undefined): Promise<Outcome> {
  const owner = `doctor-${newId()}`;
  if (store === undefined) return { warning: "It is in memory, so a restart loses open work. Give a `store`." };
  if (isPostgresUrl(store)) {
    await (await openSharedStore({ url: store, owner, holder: owner })).close();
    return "PostgreSQL takes a connection, and has the tables.";
  }
  let nearest: string = store;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    accessSync(nearest === store ? store : `${nearest}/.`, constants.W_OK);
  } catch (cause) {
    throw new ThreadbusError("store_failed", `${nearest} cannot be written (${codeOf(cause)}). Choose another path.`);
  }
  if (nearest !== store) return `${store} can be created.`;
  await (await openStore({ path: store, owner: "The doctor" })).close();
  return `${store} opens.`;
}

export async function checkProviders(resources: Resources, check: Check, signal: AbortSignal): Promise<void> {
  for (const [name, provider] of resources.providers) {
    await check(`model ${name}`, async () => {
      if (provider === extractiveProvider) return { warning: noModel("name a model") };
      const { models } = resources.team;
      const spec = Object.hasOwn(models, name) ? models[name] : undefined;
      const model = provider instanceof LLMProvider ? provider.model : name;
      // Its fallbacks would hide its failure, and have lines of their own.
      const alone = spec && spec.kind !== "router" ? new LLMProvider({ ...spec, model, fallbacks: [] }) : provider;
      if (await checkModel(alone, signal)) return `${model} answers.`;
      return { warning: `${model} did not answer within 8 s. It may be loading; try again.` };
    });
  }
}

export async function checkAgents(team: Team, check: Check, signal: AbortSignal): Promise<void> {
  // Trying the agents out leaves no files behind.
  const resources = new Resources({ ...team, stateDir: undefined }, signal);
  const agents = runnableAgents(team);
  try {
    const stores = new Set<string | undefined>();
    for (const [name, spec] of agents) {
      const store = storeOf(team, name, spec);
      if (!stores.has(store)) await check(`store of ${name}`, () => checkStore(store));
      stores.add(store);
    }
    const broken = new Set<string>();
    for (const [name, spec] of Object.entries(team.knowledge)) {
      const passed = await check(`knowledge ${name}`, async () => {
        await resources.knowledge(name);
        const embedder = spec.embedder && (await resources.embedder(spec.embedder));
        const path = spec.url ? undefined : indexOf(team, name);
        if (path && existsSync(path)) await (await KnowledgeBase.open({ path, embedder, signal })).close();
        const trial = await KnowledgeBase.open({ embedder, signal });
        await trial.add([{ content: "OK" }], { signal }).finally(() => trial.close());
        return `${spec.url ? "Chroma answers" : "The index opens"}${embedder ? `, and ${spec.embedder} embeds` : ""}.`;
      });
      if (!passed) broken.add(name);
    }
    for (const [name, spec] of agents) {
      if (spec.kind === "retrieval" && broken.has(spec.retriever)) continue;
      await check(`agent ${name}`, async () => {
        await makeAgent(name, spec, { jid: jidOf(team, name), password: "unused" }, resources);
        if (spec.kind !== "workflow") return "Its options and code load.";
        const workflow = await Workflow.load(spec.workflow, await workflowOptions(name, spec, resources));
        workflow.assertServed({ agents: {}, people: {}, events: {} } as Parameters<Workflow["assertServed"]>[0]);
        const warning = workflow.warnings.map((one) => describeDiagnostic(one, spec.workflow)).join(" ");
        return warning ? { warning } : "Its workflow loads, and has its services.";
      });
      if (spec.kind === "retrieval" || spec.kind === "workflow" || spec.kind === "module") continue;
      for (const options of mcpServersOf(spec, team.folder)) {
        await check(`mcp ${options.name}`, async () => {
          const client = new McpClient(options);
          const tools = await client.listTools({ signal }).finally(() => client.close());
          return `It offers ${name} ${count(tools.length, "tool")}.`;
        });
      }
    }
    await checkProviders(resources, check, signal);
  } finally {
    await resources.close();
  }
}
