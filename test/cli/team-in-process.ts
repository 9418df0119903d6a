// Starts a team file in the test's own process, which spares it a second for each spawn.
import { join } from "node:path";
import { Agent } from "threadbus";
import { onTestFinished } from "vitest";
import { readTeam } from "../../packages/cli/src/team/file/read.ts";
import { startTeam } from "../../packages/cli/src/team/start.ts";

/** Runs the team.yaml of a folder. `ask` asks as its person `me`. */
export async function started(folder, { env = {}, only } = {}) {
  const cleanUps = [];
  const stop = async () => {
    while (cleanUps.length > 0) await cleanUps.pop()();
  };
  onTestFinished(stop);
  const team = await readTeam(join(folder, "team.yaml"), { env, only });
  const running = await startTeam(team, new AbortController().signal, (cleanUp) => cleanUps.push(cleanUp));
  let me;
  const ask = async (name, text, options) => {
    if (!me) {
      me = new Agent(await running.account("me"));
      onTestFinished(() => me.stop({ drainMs: 0 }));
    }
    await me.start();
    return (await me.request(`${name}@${team.domain}`, text, options)).body;
  };
  return { ...running, team, ask, stop };
}
