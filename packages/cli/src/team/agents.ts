import { CoordinatorAgent, LLMAgent, RetrievalAgent, WorkflowAgent } from "@threadbus/agents";
import { type AccountOptions, Agent } from "@threadbus/bus";
import { ThreadbusError } from "@threadbus/core";
import { RouterProvider } from "@threadbus/llm";
import type { WorkflowOptions } from "@threadbus/workflow";
import { assistantOptions, each, toolsOf } from "./assistant.ts";
import { at } from "./blame.ts";
import type { AgentSpec } from "./file/agent-kinds.ts";
import type { Team } from "./file/read.ts";
import { exportOf, functionOf } from "./modules.ts";
import type { Resources } from "./resources.ts";
import { keptAt } from "./state.ts";

export type RunnableSpec = Exclude<AgentSpec, { kind: "external" }>;

/** The agents that run in this process. */
export function runnableAgents(team: Team): [string, RunnableSpec][] {
  return Object.entries(team.agents).flatMap(([name, spec]) => (spec.kind === "external" ? [] : [[name, spec]]));
}

export function storeOf(team: Team, name: string, spec: RunnableSpec): string | undefined {
  return keptAt(team, spec.store ?? team.store, "agents", `${name.toLowerCase()}.db`);
}

export async function workflowOptions(
  name: string,
  spec: Extract<AgentSpec, { kind: "workflow" }>,
  resources: Resources,
): Promise<Omit<WorkflowOptions, "logger">> {
  const services: Record<string, unknown> = {};
  for (const [service, code] of Object.entries(spec.services ?? {})) {
    services[service] = await at(resources.team, ["agents", name, "services", service], () => exportOf(code));
  }
  const router = spec.router === undefined ? undefined : await resources.provider(spec.router);
  if (router && !(router instanceof RouterProvider)) {
    throw new ThreadbusError("invalid_input", `${spec.router} is not a router. Give it \`kind: router\`.`);
  }
  const provider = spec.provider === undefined ? undefined : await resources.model(spec.provider);
  return {
    ...spec,
    services,
    router,
    provider,
    embedder: spec.embedder && (await resources.embedder(spec.embedder)),
    tools: spec.tools && (await each(resources, ["agents", name, "tools"], spec.tools, toolsOf)).flat(),
  };
}

/** Makes an agent, without starting it. */
export async function makeAgent(
  name: string,
  spec: RunnableSpec,
  account: AccountOptions,
  resources: Resources,
): Promise<Agent> {
  const { team } = resources;
  const own = {
    ...account,
    jid: spec.resource ? `${account.jid}/${spec.resource}` : account.jid,
    store: storeOf(team, name, spec),
    operators: spec.operators ?? team.operators,
  };
  switch (spec.kind) {
    case "retrieval":
      return new RetrievalAgent({ ...spec, retriever: await resources.knowledge(spec.retriever), ...own });
    case "workflow": {
      const { services: _, provider, router, tools, ...plain } = spec;
      return new WorkflowAgent({ ...plain, ...(await workflowOptions(name, spec, resources)), ...own });
    }
    case "module": {
      const agent = new Agent({ ...spec, ...own });
      await (await functionOf<(agent: Agent) => unknown>(spec.module))(agent);
      return agent;
    }
    case "coordinator": {
      const { subagentIds } = spec;
      return new CoordinatorAgent({ ...(await assistantOptions(name, spec, resources)), subagentIds, ...own });
    }
    default:
      return new LLMAgent({ ...(await assistantOptions(name, spec, resources)), ...own });
  }
}
