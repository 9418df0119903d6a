// Finds the outside programs that system tests need. Use as `describe.skipIf(!program("prosody"))`:
// a missing one skips its suite, except under THREADBUS_REQUIRE_TOOLS (set by .ci/run), where it fails it.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

function missing(what) {
  if (process.env.THREADBUS_REQUIRE_TOOLS) throw new Error(`${what}; .ci/run should have installed it.`);
  console.warn(`Skipping: ${what}.`);
  return undefined;
}

/** The full path of a program on the PATH. */
export function program(name) {
  const folders = [...process.env.PATH.split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find(existsSync) ?? missing(`${name} is not installed`);
}

/** The Python of a virtual environment with these pinned requirements, made on first use under .cache. */
export function python(requirements) {
  const system = program("python3");
  if (!system) return undefined;
  const environments = fileURLToPath(new URL("../.cache/python", import.meta.url));
  const folder = join(environments, requirements.join("+").replace(/[^\w.+-]+/g, "-"));
  const interpreter = join(folder, "bin", "python");
  if (existsSync(join(folder, "ready"))) return interpreter;
  mkdirSync(environments, { recursive: true });
  try {
    // Test files run side by side, and two of them may want the same environment.
    const script = 'v=$1; shift; "$0" -m venv "$v" && "$v/bin/python" -m pip install --quiet "$@"';
    execFileSync("flock", [`${folder}.lock`, "sh", "-c", script, system, folder, ...requirements], { stdio: "pipe" });
  } catch (error) {
    return missing(`pip could not install ${requirements.join(" ")}: ${error.message}`);
  }
  writeFileSync(join(folder, "ready"), "");
  return interpreter;
}
