import { parseJid, ThreadbusError } from "@threadbus/core";
import { quietLogs, setting } from "../environment.ts";
import { Mistakes } from "../failure.ts";
import { interruption } from "../interrupt.ts";
import { count, result, say } from "../output.ts";
import { chosenTeamFile, parseTeam, readTeam, type Team } from "../team/file/read.ts";
import { Resources } from "../team/resources.ts";
import { checkAgents, checkProviders } from "./agents.ts";
import { type Check, checker, type Finding } from "./findings.ts";
import { checkServer, portIsFree } from "./server.ts";

export async function doctor(given: string | undefined, flags: { only?: string[]; json?: boolean }): Promise<void> {
  quietLogs();
  const signal = interruption();
  const findings: Finding[] = [];
  const note = (finding: Finding): void => {
    findings.push(finding);
    if (!flags.json) result(flags, finding, `${finding.status.padEnd(7)} ${finding.check}: ${finding.message}`);
  };
  const file = chosenTeamFile(given);
  try {
    const team = file === undefined ? teamOfEnvironment() : await readTeam(file, { only: flags.only });
    const check = checker(note, team.conceal);
    await (file === undefined ? checkEnvironment : checkTeam)(team, check, signal);
  } catch (error) {
    if (!(error instanceof Mistakes)) throw error;
    for (const message of error.lines) note({ check: "file", status: "failed", message });
    process.exitCode = 2;
  }
  const [failed = 0, warned = 0] = ["failed", "warning"].map(
    (kind) => findings.filter(({ status }) => status === kind).length,
  );
  if (flags.json) result(flags, { ok: failed === 0, findings }, "");
  else say(`${count(failed, "failure")}, ${count(warned, "warning")}.`);
  if (failed > 0) process.exitCode ??= 1;
}

async function checkTeam(team: Team, check: Check, signal: AbortSignal): Promise<void> {
  await check("file", () => `${team.name} has no mistakes.`);
  const isServing = await checkServer(team, check, signal);
  await checkAgents(team, check, signal);
  for (const part of ["console", "operations"] as const) {
    const { host, port } = team[part] ?? {};
    await check(part, () =>
      portIsFree(`The ${part}`, host, port).catch((error: unknown) => {
        if (!isServing || !(error instanceof ThreadbusError) || error.code !== "address_in_use") throw error;
        return { warning: `Port ${port} is in use. That is as it should be if the team is running.` };
      }),
    );
  }
}

/** The account that `ask` and `chat` would use, as a team of one person. */
function teamOfEnvironment(): Team {
  const jid = setting("THREADBUS_JID");
  const { local = "", domain } = jid ? parseJid(jid) : { domain: "localhost" };
  const variable = (name: string): string => `\${THREADBUS_${name}}`;
  const server = { embedded: false, domain, service: variable("SERVICE:-"), ca: variable("CA:-") };
  const team = parseTeam(JSON.stringify({ server }), "The environment");
  const password = setting("THREADBUS_PASSWORD");
  return { ...team, where: () => "", people: local ? { [local]: { password } } : {}, parts: new Set([local]) };
}

async function checkEnvironment(team: Team, check: Check, signal: AbortSignal): Promise<void> {
  await check("file", () => ({ warning: "There is no team.yaml here. `threadbus init` writes one." }));
  if (Object.keys(team.people).length > 0) await checkServer(team, check, signal);
  const resources = new Resources(team, signal);
  await check("model", async () => void (await resources.provider("auto")));
  await checkProviders(resources, check, signal);
}
