// Lets `ask` and `chat` sign in as one of a team's people.
import type { AccountOptions } from "@threadbus/bus";
import { isLoopback, ThreadbusError } from "@threadbus/core";
import { setting } from "../environment.ts";
import { chosenTeamFile, readTeam } from "./file/read.ts";
import { jidOf, linkOf, passwordOf } from "./state.ts";

/** The account of the person named, else of the team's first. `undefined` when there is no team file. */
export async function personOfTeam(
  file: string | undefined,
  who: string | undefined,
): Promise<AccountOptions | undefined> {
  if (!chosenTeamFile(file)) return undefined;
  const team = await readTeam(file, { only: [] });
  const people = Object.keys(team.people);
  const name = people.find((one) => !who || [one.toLowerCase(), jidOf(team, one)].includes(who.toLowerCase()));
  if (!name) {
    const remedy = "Add them under `people`, or set THREADBUS_JID and THREADBUS_PASSWORD.";
    throw new ThreadbusError("invalid_input", `${team.name} has no person ${who ?? "to sign in as"}. ${remedy}`);
  }
  const link = await linkOf(team);
  // A file that merely lies in this folder could otherwise send any variable, as a password, to any server.
  const hosts = link.service ? [link.service].flat().map((url) => URL.parse(url)?.hostname ?? "") : [team.domain];
  if (!file && !setting("THREADBUS_TEAM") && !hosts.every(isLoopback)) {
    const remedy = `To sign in there as ${name}, give --team ${team.name} or set THREADBUS_TEAM.`;
    throw new ThreadbusError("invalid_input", `The server of ${team.name} is on another machine. ${remedy}`);
  }
  return { ...link, jid: jidOf(team, name), password: await passwordOf(team, name) };
}
