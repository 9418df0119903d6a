import { join } from "node:path";
import { launch, ROOT } from "../cli/command.ts";

/** `threadbus workflow …` as it is built; with THREADBUS_FROM_SOURCE set, from the sources. */
export function workflow(args, options = {}) {
  if (!process.env.THREADBUS_FROM_SOURCE) return launch(["workflow", ...args], options);
  const env = {
    NODE_OPTIONS: `--import ${join(ROOT, "node_modules/tsx/dist/loader.mjs")}`,
    TSX_TSCONFIG_PATH: join(ROOT, "tsconfig.json"),
  };
  return launch(["workflow", ...args], {
    ...options,
    script: join(ROOT, "packages/cli/src/index.ts"),
    env: { ...env, ...options.env },
  });
}

/** The exit code and the result of a command under `--json`. */
export async function json(args, options) {
  const { code, stdout, stderr } = await workflow([...args, "--json"], options).ended;
  if (!stdout) throw new Error(`It ended with ${code}: ${stderr}`);
  return { code, ...JSON.parse(stdout) };
}
