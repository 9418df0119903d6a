import { abortable, backoff, codeOf, messageOf, sleep, ThreadbusError } from "@threadbus/core";
import { LLMProvider } from "@threadbus/llm";
import { interruption, withCleanUp } from "../interrupt.ts";
import { count, result, say } from "../output.ts";
import { extractiveProvider, noModel } from "./extractive.ts";
import { readTeam, type Team } from "./file/read.ts";
import { type RunningTeam, startTeam } from "./start.ts";
import { passwordFile } from "./state.ts";

const WAIT_MS = 30_000;

interface UpFlags {
  only?: string[];
  wait?: number;
  links?: boolean;
  json?: boolean;
}

/** Whether it may pass once something else has started: the XMPP server, a database or Chroma. */
function isEarly(error: unknown): boolean {
  if (/^(unreachable|ECONNREFUSED|ECONNRESET|ENOTFOUND|EAI_AGAIN|57P03)$/.test(codeOf(error) ?? "")) return true;
  return error instanceof Error && isEarly(error.cause);
}

export async function up(file: string | undefined, flags: UpFlags): Promise<void> {
  const signal = interruption();
  const team = await readTeam(file, { only: flags.only });
  if (team.parts.size === 0) {
    throw new ThreadbusError("invalid_input", `${team.name} has nothing to run. Add \`agents\`, or a \`console\`.`);
  }
  const deadline = performance.now() + (flags.wait ?? WAIT_MS);
  let [isUp, told] = [false, ""];
  for (let attempt = 0; !signal.aborted; attempt++) {
    try {
      await withCleanUp(async (defer) => {
        const running = await startTeam(team, signal, defer);
        isUp = true;
        await Promise.all([report(team, running, flags), untilEnd(running, signal)]);
      });
    } catch (error) {
      // A signal is how a team is meant to end, also while it is starting.
      if (signal.aborted && !isUp) return;
      if (isUp || !isEarly(error) || performance.now() > deadline) throw error;
      if (told !== messageOf(error)) say(`Waiting: ${messageOf(error)}`);
      told = messageOf(error);
      await sleep(backoff(attempt, 200, 2000), signal).catch(() => undefined);
    }
  }
}

/** An agent that had to stop ends the process, so that whatever supervises it starts it again. */
async function untilEnd({ agents }: RunningTeam, signal: AbortSignal): Promise<void> {
  const failed = new Promise<string>((resolve) => {
    for (const agent of agents) {
      if (agent.status === "stopped") resolve(agent.jid);
      agent.on("status", (status) => status === "stopped" && resolve(agent.jid));
    }
  });
  const jid = await abortable(failed, signal).catch(() => undefined);
  if (jid) throw new ThreadbusError("stopped", `${jid} has stopped, and the team with it. The log above says why.`);
  say("Stopping, once the running turns have finished.");
}

async function report(team: Team, running: RunningTeam, flags: UpFlags): Promise<void> {
  const { console: web, link, operations } = running;
  for (const [name, { added, updated, unchanged }] of running.ingested) {
    const fresh = added.length + updated.length;
    say(`${name} has ${count(fresh + unchanged.length, "file")}, ${fresh} of them new or changed.`);
  }
  for (const [name, provider] of running.resources.providers) {
    if (provider === extractiveProvider) say(noModel("name a model in the file"));
    else if (provider instanceof LLMProvider && provider.model !== name) say(`The model ${name} is ${provider.model}.`);
  }
  // A link is as good as a password, and what is not a terminal is most likely a log.
  const withLinks = flags.links ?? process.stdout.isTTY;
  const links: Record<string, string> = {};
  for (const name of Object.keys(team.people)) {
    if (!web || !(await running.knows(name))) continue;
    const file = passwordFile(team, name);
    if (withLinks) links[name] = web.signInLink(await running.account(name));
    else if (file) say(`${name} signs in with the password in ${file}.`);
    else if (!team.stateDir) say(`--links prints the link that signs ${name} in.`);
  }
  if (operations) say(`Health checks and metrics are at ${operations.url}.`);
  say(`Running ${[...team.parts].join(", ")}. Ctrl-C stops.`);
  const agents = running.agents.map(({ jid }) => jid);
  const service = team.parts.has("server") ? link.service : undefined;
  const linked = Object.entries(links).map(([name, url]) => `${name}: ${url}`);
  const lines = linked.length > 0 ? linked : [web?.url ?? service ?? agents.join(" ")];
  result(flags, { agents, service, console: web?.url, operations: operations?.url, links }, lines.join("\n"));
}
