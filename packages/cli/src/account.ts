// The account that a command signs in with: that of its flags and variables, or else a person of the team.
import { existsSync } from "node:fs";
import type { AccountOptions } from "@threadbus/bus";
import { isLoopback, parseJid, readTextFile, ThreadbusError } from "@threadbus/core";
import { setting } from "./environment.ts";

/** Where `threadbus server` leaves its certificate by default. */
const LOCAL_CA = ".threadbus/ca.pem";

export interface AccountFlags {
  team?: string;
  jid?: string;
  service?: string;
  ca?: string;
}

export async function accountOf(flags: AccountFlags): Promise<AccountOptions> {
  if (flags.team && (flags.service || flags.ca)) {
    throw new ThreadbusError("invalid_input", "A team file names its own server. Give --team, or --service and --ca.");
  }
  const { jid = setting("THREADBUS_JID"), service = setting("THREADBUS_SERVICE") } = flags;
  const password = setting("THREADBUS_PASSWORD");
  if (flags.team || !(password || service || flags.ca)) {
    const person = await (await import("./team/person.ts")).personOfTeam(flags.team, jid);
    if (person) return person;
  }
  if (!jid || !password) {
    const remedy =
      "Run this in the folder of a team, or give --team FILE. " +
      "For another account, set THREADBUS_JID and THREADBUS_PASSWORD, in the environment or in .env.";
    throw new ThreadbusError("invalid_input", `There is no ${jid ? "password" : "account"} to sign in with. ${remedy}`);
  }
  const { domain } = parseJid(jid);
  const local = isLoopback(service ? (URL.parse(service)?.hostname ?? "") : domain) && existsSync(LOCAL_CA);
  const caFile = flags.ca ?? setting("THREADBUS_CA") ?? (local ? LOCAL_CA : undefined);
  return { jid, password, service, ca: caFile && (await readTextFile(caFile)) };
}
