import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { parseEnv } from "node:util";
import { readTextFile } from "@threadbus/core";

/** Adds the variables of a `.env` file, if there is one. Those that are set already win. */
export async function loadEnvFile(path = ".env"): Promise<void> {
  // Some people keep a Python environment in a folder of this name.
  if (!existsSync(path) || !statSync(path).isFile()) return;
  for (const [name, value] of Object.entries(parseEnv(await readTextFile(path)))) process.env[name] ??= value;
}

/** A path as the user meant it: `npm start` runs in the project's folder, wherever it was typed. */
export function userPath(path: string): string {
  const { npm_lifecycle_event: script, npm_package_name: name, INIT_CWD: typedIn } = process.env;
  return resolve((script === "start" && name === "threadbus" && typedIn) || ".", path);
}

/** A command that ends with a result says what went wrong in one line, without a log beside it. */
export function quietLogs(): void {
  process.env.THREADBUS_LOG ??= "silent";
}
