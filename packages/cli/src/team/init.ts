import { existsSync } from "node:fs";
import { copyFile, cp, mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import { codeOf, packageRoot, ThreadbusError } from "@threadbus/core";
import { result, say } from "../output.ts";

const SCHEMA = "team.schema.json";
const HANDBOOK = "handbook";

interface InitFlags {
  passwords?: boolean;
  json?: boolean;
}

export async function init(given: string | undefined, flags: InitFlags): Promise<void> {
  const written = await (flags.passwords ? writePasswords(given) : writeStarter(given ?? "."));
  result(flags, { written }, written.join("\n"));
}

async function writeStarter(given: string): Promise<string[]> {
  const file = /^\.ya?ml$/i.test(extname(given)) ? given : join(given, "team.yaml");
  const beside = (name: string): string => join(dirname(file), name);
  const installed = `node_modules/threadbus/${SCHEMA}`;
  const schema = existsSync(beside(installed)) ? installed : SCHEMA;
  const starter = await readFile(join(packageRoot(), "examples", "starter.yaml"), "utf8");
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, starter.replace(`$schema=../${SCHEMA}`, `$schema=./${schema}`), { flag: "wx" });
  } catch (cause) {
    const problem = existsSync(file) ? "exists already" : `cannot be written (${codeOf(cause)})`;
    throw new ThreadbusError("invalid_input", `${file} ${problem}. Give another path.`, { cause });
  }
  const written = [file];
  if (!existsSync(beside(HANDBOOK))) {
    await cp(join(packageRoot(), "examples", HANDBOOK), beside(HANDBOOK), { recursive: true });
    written.push(beside(HANDBOOK));
  }
  if (!existsSync(beside(schema))) {
    await copyFile(join(packageRoot(), SCHEMA), beside(schema));
    written.push(beside(schema));
  }
  const typed = file.includes(" ") ? ` "${file}"` : ` ${file}`;
  say(`\`threadbus up${file === "team.yaml" ? "" : typed}\` runs the team.`);
  return written;
}

/** For a server of one's own, on which the accounts are then registered from these files. */
async function writePasswords(given: string | undefined): Promise<string[]> {
  const [{ readTeam }, state] = await Promise.all([import("./file/read.ts"), import("./state.ts")]);
  const team = await readTeam(given, { only: [] });
  if (!team.passwords && !team.stateDir) {
    throw new ThreadbusError("invalid_input", `${team.name} keeps nothing on disk. Give it a \`passwords\` folder.`);
  }
  const written = [];
  for (const name of state.accountsOf(team)) {
    if (await state.makePassword(team, name)) written.push(state.passwordFile(team, name) ?? "");
  }
  if (written.length === 0) say("Every account has a password already.");
  return written;
}
