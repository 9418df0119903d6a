import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isRecord, ThreadbusError, tryParseJid } from "@threadbus/core";
import { loadEnvFile, setting } from "../../environment.ts";
import { Mistakes } from "../../failure.ts";
import { readSettings } from "../../input.ts";
import { definition, type TeamSpec } from "./definition.ts";
import { type Mistake, mistakesOf, type Path, pathText } from "./mistakes.ts";
import { chooseParts, isEmbedded, mapAt, mistakesAcross, neededBy, partsOf, valueAt } from "./parts.ts";
import { surroundings } from "./values.ts";
import { type Environment, fillVariables } from "./variables.ts";
import { parseYaml } from "./yaml.ts";

const MAX_MISTAKES = 100;
/** A shorter secret would also match ordinary words. */
const LEAST_SECRET = 6;

/** A team file, cut down to what the chosen parts need. */
export interface Team extends TeamSpec {
  /** The file, as the user named it. */
  name: string;
  folder: string;
  domain: string;
  embedded: boolean;
  /** What runs here: `server`, `console` and the names of agents. */
  parts: Set<string>;
  /** The accounts whose `password` has a variable that is not set here. */
  withheld: Set<string>;
  /** Such as `team.yaml:12: agents.docs`. */
  where(path: Path): string;
  /** The text without the secrets that variables gave. */
  conceal(text: string): string;
}

interface ReadOptions {
  /** Default: all parts. With none, only the server's address and the accounts are read. */
  only?: string[] | undefined;
  /** Default: the environment, with the `.env` beside the file. */
  env?: Environment | undefined;
}

/** The team file in a folder, if it has one. */
function teamFileIn(folder: string): string | undefined {
  return ["team.yaml", "team.yml"].map((name) => join(folder, name)).find(existsSync);
}

/** The file that a command was given, else that of `THREADBUS_TEAM`, else the one in this folder. */
export function chosenTeamFile(given: string | undefined): string | undefined {
  const named = given ?? setting("THREADBUS_TEAM");
  const isFolder = named !== undefined && existsSync(`${named}/`);
  return teamFileIn(named ?? ".") ?? (isFolder ? join(named, "team.yaml") : named);
}

/** Reads the `chosenTeamFile`. */
export async function readTeam(given: string | undefined, options: ReadOptions = {}): Promise<Team> {
  const stray = options.only?.find((name) => /\.ya?ml$/i.test(name));
  if (stray) throw new ThreadbusError("invalid_input", `--only takes all the names after it. Put ${stray} before it.`);
  const file = chosenTeamFile(given);
  if (file === undefined) {
    throw new ThreadbusError("invalid_input", "There is no team.yaml here. Write one with `threadbus init`.");
  }
  const text = await readSettings(file);
  if (!options.env) await loadEnvFile(join(dirname(file), ".env"));
  return parseTeam(text, file, options);
}

/** Throws `Mistakes`, with every mistake in the file, and all that this machine lacks for the chosen parts. */
export function parseTeam(text: string, name: string, { only, env = process.env }: ReadOptions = {}): Team {
  const source = parseYaml(text, name);
  if (!isRecord(source.data)) {
    throw new Mistakes([`${name}: It describes no team. \`threadbus init\` writes a file to start from.`]);
  }
  const written = Object.fromEntries(Object.entries(source.data).filter(([key]) => !key.startsWith("x-")));
  const filled = fillVariables(written, env);
  const data = filled.data as Record<string, unknown>;
  const unfilled = new Set(filled.mistakes.map(({ path }) => path.join("\0")));
  const isUnset = (path: Path): boolean => path.some((_, at) => unfilled.has(path.slice(0, at + 1).join("\0")));
  const parts = new Set(only ? chooseParts(partsOf(data), only, name) : partsOf(data));
  const needed = neededBy(parts, data, isUnset);
  const accounts = ["agents", "people"].flatMap((group) => Object.keys(mapAt(data, group)).map((key) => [group, key]));
  const around = {
    folder: resolve(dirname(name)),
    domain: tryParseJid(String(mapAt(data, "server").domain ?? "localhost").trim())?.domain ?? "localhost",
    accounts: new Map(accounts.map(([, account = ""]) => [account.toLowerCase(), account])),
    models: Object.keys(mapAt(data, "models")),
    knowledge: Object.keys(mapAt(data, "knowledge")),
  };
  const where = (path: Path): string => `${name}:${source.lineOf(path)}: ${pathText(path)}`;
  const counts = ({ outside, path }: Omit<Mistake, "message">): boolean =>
    !outside || valueAt(needed, path) !== undefined;

  function refuse(mistakes: Mistake[]): Mistakes {
    const first = mistakes.slice(0, MAX_MISTAKES).sort((a, b) => source.lineOf(a.path) - source.lineOf(b.path));
    const more = mistakes.length > first.length ? [`${name}: There are more mistakes than these.`] : [];
    return new Mistakes([...new Set(first.map(({ path, message }) => `${where(path)}: ${message}`)), ...more]);
  }

  function check(value: unknown): { spec: TeamSpec | undefined; mistakes: Mistake[] } {
    const { data: spec, error } = surroundings.run(around, () => definition.safeParse(value));
    const asWritten = (path: Path): unknown => (valueAt(data, path) === undefined ? undefined : valueAt(written, path));
    const issues = (error?.issues ?? []).filter(
      (issue) => !isUnset(issue.path) && counts({ ...(issue.code === "custom" && issue.params), path: issue.path }),
    );
    // Each hint costs a pass over all names.
    return { spec, mistakes: issues.slice(0, MAX_MISTAKES + 1).flatMap((issue) => mistakesOf(issue, asWritten)) };
  }

  const mistakes = [...filled.mistakes.filter(counts), ...check(data).mistakes, ...mistakesAcross(data)];
  if (mistakes.length > 0) throw refuse(mistakes);
  const { spec, mistakes: late } = check(needed);
  if (!spec) throw refuse(late);

  return {
    ...spec,
    name,
    folder: around.folder,
    domain: around.domain,
    embedded: isEmbedded(data),
    parts,
    withheld: new Set(accounts.filter((path) => isUnset([...path, "password"])).map(([, account = ""]) => account)),
    where,
    conceal: (message) =>
      [...filled.secrets]
        .filter(([secret]) => secret.length >= LEAST_SECRET)
        .reduce((rest, [secret, variable]) => rest.replaceAll(secret, () => `\${${variable}}`), message),
  };
}
