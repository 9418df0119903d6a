// Starts the parts of a team that one process runs.
import { type AccountOptions, Agent } from "@threadbus/bus";
import { codeOf, readTextFile, throwIfAborted } from "@threadbus/core";
import type { Operations, WebConsole } from "@threadbus/gateway";
import type { IngestReport } from "@threadbus/knowledge";
import { startServer } from "@threadbus/server";
import type { Defer } from "../interrupt.ts";
import { privateFolder } from "../private-folder.ts";
import { makeAgent, runnableAgents } from "./agents.ts";
import { at } from "./blame.ts";
import { countdown, drain, type Member } from "./drain.ts";
import type { Team } from "./file/read.ts";
import { Resources } from "./resources.ts";
import {
  accountsOf,
  announce,
  jidOf,
  keptAt,
  knownPassword,
  type Link,
  linkOf,
  makePassword,
  passwordOf,
} from "./state.ts";

export interface RunningTeam {
  link: Link;
  agents: Agent[];
  resources: Resources;
  /** By the name of the knowledge base. */
  ingested: Map<string, IngestReport>;
  console: WebConsole | undefined;
  operations: Operations | undefined;
  /** The account of an agent or a person. */
  account(name: string): Promise<AccountOptions>;
  /** Whether this process has that account's password. */
  knows(name: string): Promise<boolean>;
}

/** Only a port that the user chose is worth failing for. */
function onPort<T>(port: number | undefined, start: (port: number | undefined) => Promise<T>): Promise<T> {
  return start(port).catch((error: unknown) => {
    if (port !== undefined || codeOf(error) !== "address_in_use") throw error;
    return start(0);
  });
}

export async function tlsOf({ server: { tls } }: Team) {
  if (!tls) return undefined;
  return {
    cert: await readTextFile(tls.cert),
    key: await readTextFile(tls.key),
    ca: tls.ca && (await readTextFile(tls.ca)),
  };
}

/** Runs the embedded server with every account of the team, and notes their passwords. */
async function serve(team: Team, passwords: Map<string, string>, defer: Defer): Promise<Link> {
  const options = { ...team.server, store: keptAt(team, team.server.store, "server.db"), tls: await tlsOf(team) };
  const server = await onPort(options.port, (port) => startServer({ ...options, port }));
  defer(() => server.stop());
  await Promise.all(
    accountsOf(team).map(async (name) => {
      await makePassword(team, name);
      passwords.set(name, (await server.account(name, { password: await knownPassword(team, name) })).password);
    }),
  );
  defer(await announce(team, server));
  return { service: server.service, ca: server.ca };
}

async function openConsole(team: Team, link: Link): Promise<WebConsole> {
  const { startConsole } = await import("@threadbus/gateway");
  const { domain, operators, console: spec = {} } = team;
  const agents = spec.agents ?? Object.keys(team.agents).map((name) => jidOf(team, name));
  const options = { ...spec, ...link, domain, operators, agents, store: keptAt(team, spec.store, "console.db") };
  return onPort(spec.port, (port) => startConsole({ ...options, port }));
}

async function operate(
  { operations: spec }: Team,
  agents: Agent[],
  account: RunningTeam["account"],
  signal: AbortSignal,
  defer: Defer,
): Promise<Operations | undefined> {
  if (!spec) return undefined;
  const ask = spec.ask && { token: spec.ask.token, agent: new Agent(await account(spec.ask.agent)) };
  if (ask) {
    // Only the answers are wanted. What else comes for this account stays on the server for its owner.
    ask.agent.presence.setUnavailable();
    defer(() => ask.agent.stop({ drainMs: 0 }));
    await ask.agent.start({ signal });
  }
  const { startOperations } = await import("@threadbus/gateway");
  return startOperations({ ...spec, agents, ask });
}

/** What it starts, it defers the end of: first the agents drain, and the server goes last. */
export async function startTeam(team: Team, signal: AbortSignal, defer: Defer): Promise<RunningTeam> {
  const { stateDir, parts } = team;
  if (stateDir) await at(team, ["stateDir"], () => privateFolder(stateDir));
  const passwords = new Map<string, string>();
  const link = await at(team, ["server"], () => (parts.has("server") ? serve(team, passwords, defer) : linkOf(team)));
  const resources = new Resources(team, signal);
  defer(() => resources.close());

  async function account(name: string): Promise<AccountOptions> {
    const { register } = team.server;
    if (register && !team.embedded) await makePassword(team, name);
    const password = passwords.get(name) ?? (await passwordOf(team, name));
    return { ...link, register, jid: jidOf(team, name), password };
  }

  const members: (Member & { name: string })[] = [];
  for (const [name, spec] of runnableAgents(team)) {
    throwIfAborted(signal);
    const agent = await at(team, ["agents", name], async () => makeAgent(name, spec, await account(name), resources));
    members.push({ name, spec, agent });
  }
  const agents = members.map(({ agent }) => agent);

  // Before the documents are read, so that a slow start shows as alive and not ready.
  const operations = await at(team, ["operations"], () => operate(team, agents, account, signal, defer));
  const timeLeft = countdown(team.drainMs);
  defer(() => operations?.stop({ drainMs: timeLeft() }));
  const web = parts.has("console") ? await at(team, ["console"], () => openConsole(team, link)) : undefined;
  defer(() => web?.stop());

  const ingested = new Map<string, IngestReport>();
  for (const name of Object.keys(team.knowledge)) {
    const report = await resources.ingest(name);
    if (report) ingested.set(name, report);
  }
  defer(() => drain(members, timeLeft));
  await Promise.all(members.map(({ name, agent }) => at(team, ["agents", name], () => agent.start({ signal }))));

  const knows = async (name: string) => passwords.has(name) || (await knownPassword(team, name)) !== undefined;
  return { link, agents, resources, ingested, console: web, operations, account, knows };
}
