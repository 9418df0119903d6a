// Runs the built command as a user would, in a folder of its own and without the tester's keys.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { scratch } from "../scratch.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A new folder that holds these files. */
export function folderWith(files) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** `ended` gives the exit code and the output; `line` is the first line of standard output. */
export function launch(args, { cwd = scratch(), env, input = "", script = join(ROOT, "bin/threadbus.js") } = {}) {
  const child = spawn(process.execPath, [script, ...args], { cwd, env: { PATH: process.env.PATH, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  child.stdin.end(input);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  const line = async () => {
    while (!output.stdout.includes("\n")) {
      const over = await Promise.race([once(child.stdout, "data").then(() => false), ended]);
      if (over && !output.stdout.includes("\n")) throw new Error(`It ended with ${over.code}: ${over.stderr}`);
    }
    return output.stdout.split("\n")[0];
  };
  return { child, ended, line };
}

export const run = (args, options) => launch(args, options).ended;

/** What a failure must look like: one line, and nothing else. */
export const failure = (code, pattern) => ({
  code,
  stdout: "",
  stderr: {
    asymmetricMatch: (text) => /^error: .*\n$/.test(text) && pattern.test(text),
    toString: () => `one line like ${pattern}`,
  },
});
