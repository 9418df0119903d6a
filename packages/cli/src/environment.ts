import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { parseEnvFile } from "./env-file.ts";
import { readSettings } from "./input.ts";
import { say } from "./output.ts";

const loaded = new Set<string>();

/** Adds the variables of a `.env` file, if there is one. Those that are set already win, and an empty one sets nothing. */
export async function loadEnvFile(path = ".env"): Promise<void> {
  // Some people keep a Python environment in a folder of this name.
  if (loaded.has(resolve(path)) || !existsSync(path) || !statSync(path).isFile()) return;
  loaded.add(resolve(path));
  const { variables, unread } = parseEnvFile(await readSettings(path));
  for (const [name, value] of variables) if (value) process.env[name] ??= value;
  // The file may be another program's, so this stops nothing. The line may hold a secret, so it is not shown.
  for (const line of unread.slice(0, 10))
    say(`warning: ${path}:${line}: Left out. Write NAME=value, and close any quote.`);
}

/** The value of one of the command's own variables. An empty one, as in a template, counts as not set. */
export function setting(name: `THREADBUS_${string}`): string | undefined {
  return process.env[name] || undefined;
}

/** A path as the user meant it: `npm start` runs in the project's folder, wherever it was typed. */
export function userPath(path: string): string {
  const { npm_lifecycle_event: script, npm_package_name: name, INIT_CWD: typedIn } = process.env;
  return resolve((script === "start" && name === "threadbus" && typedIn) || ".", path);
}

/** A command that ends with a result says what went wrong in one line, without a log beside it. */
export function quietLogs(): void {
  process.env.THREADBUS_LOG ||= "silent";
}
