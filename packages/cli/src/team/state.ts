// The files in a team's `stateDir`. Through them its processes find the embedded server, and their passwords.
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { AccountOptions } from "@threadbus/bus";
import { codeOf, readTextFile, ThreadbusError } from "@threadbus/core";
import type { XmppServer } from "@threadbus/server";
import { privateFolder, writing } from "../private-folder.ts";
import type { Team } from "./file/read.ts";
import { MEMORY } from "./file/values.ts";

/** How to reach the team's server. */
export type Link = Pick<AccountOptions, "service" | "ca" | "allowCleartext">;

const NOT_RUNNING = "The team's embedded server is not running. Start it with `threadbus up`.";

/** `undefined` when the team keeps nothing on disk. */
function stateFile({ stateDir }: Team, ...names: string[]): string | undefined {
  return stateDir && join(stateDir, ...names);
}

/** Where something is kept: at the place that the file gives, else under `names` in `stateDir`. `undefined` is memory. */
export function keptAt(team: Team, given: string | undefined, ...names: string[]): string | undefined {
  return given === MEMORY ? undefined : (given ?? stateFile(team, ...names));
}

export function accountsOf({ agents, people }: Team): string[] {
  return [...Object.keys(agents), ...Object.keys(people)];
}

export function jidOf({ domain }: Team, name: string): string {
  return `${name.toLowerCase()}@${domain}`;
}

/** Where an account's password is kept, unless the team file gives it. */
export function passwordFile(team: Team, name: string): string | undefined {
  const folder = team.passwords ?? stateFile(team, "passwords");
  const isGiven = team.withheld.has(name) || givenPassword(team, name) !== undefined;
  return folder && !isGiven ? join(folder, name.toLowerCase()) : undefined;
}

function givenPassword({ agents, people }: Team, name: string): string | undefined {
  return (Object.hasOwn(agents, name) ? agents : people)[name]?.password;
}

/** Gives an account a random password, unless it has one. Tells whether it did. */
export async function makePassword(team: Team, name: string): Promise<boolean> {
  const file = passwordFile(team, name);
  if (!file || existsSync(file)) return false;
  await privateFolder(dirname(file));
  return writing(file, async () => {
    try {
      await writeFile(file, `${randomBytes(24).toString("hex")}\n`, { flag: "wx", mode: 0o600 });
      return true;
    } catch (error) {
      // Another process was quicker.
      if (codeOf(error) === "EEXIST") return false;
      throw error;
    }
  });
}

/** The account's password, if this process can know it. */
export async function knownPassword(team: Team, name: string): Promise<string | undefined> {
  const file = passwordFile(team, name);
  if (!file || !existsSync(file)) return givenPassword(team, name);
  const password = (await readTextFile(file, { maxBytes: 4096 })).replace(/\n+$/, "");
  if (password) return password;
  throw new ThreadbusError("invalid_input", `${file} is empty. Write the password of ${name} in it, or remove it.`);
}

export async function passwordOf(team: Team, name: string): Promise<string> {
  const password = await knownPassword(team, name);
  if (password) return password;
  const file = passwordFile(team, name);
  if (team.embedded && file) {
    throw new ThreadbusError("unreachable", `The server has no account ${name} yet. Start it, or restart it.`);
  }
  const remedy = team.withheld.has(name)
    ? "Set the variable that its `password` names."
    : `Give \`password\`${file ? `, or write it in ${file}` : ""}.`;
  throw new ThreadbusError("invalid_input", `The account ${name} has no password. ${remedy}`);
}

/** Tells the team's other processes where the embedded server is. Returns a function that takes that back. */
export async function announce({ stateDir }: Team, { ca, service }: XmppServer): Promise<() => Promise<void>> {
  if (!stateDir) return async () => {};
  for (const [name, content] of Object.entries({ "ca.pem": ca, service })) {
    const file = join(stateDir, name);
    await writing(file, () =>
      content ? writeFile(`${file}.new`, content).then(() => rename(`${file}.new`, file)) : rm(file, { force: true }),
    );
  }
  return () => rm(join(stateDir, "service"), { force: true });
}

/** How a process that does not run the server reaches it. */
export async function linkOf(team: Team): Promise<Link> {
  const { service, ca, allowCleartext } = team.server;
  const given = { service, allowCleartext, ca: ca && (await readTextFile(ca)) };
  if (!team.embedded) return given;
  if (!team.stateDir) {
    const message = "With `stateDir: memory`, only its own process finds the embedded server. Give a folder.";
    throw new ThreadbusError("invalid_input", message);
  }
  const announced = async (name: string): Promise<string | undefined> => {
    const file = stateFile(team, name);
    return file && existsSync(file) ? readTextFile(file) : undefined;
  };
  const local = await announced("service");
  if (!local && !(service && ca)) throw new ThreadbusError("unreachable", NOT_RUNNING);
  return { allowCleartext, service: service ?? local, ca: given.ca ?? (await announced("ca.pem")) };
}
