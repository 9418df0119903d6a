// Installs the peers on first use. None is a dependency of the package.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { python } from "../../test/installed.ts";

export const PEERS = fileURLToPath(new URL("../peers", import.meta.url));

/** Keeps the peers from reporting to their makers, and LiteLLM from fetching its price list. */
export const OFFLINE = {
  ANONYMIZED_TELEMETRY: "False",
  LANGCHAIN_TRACING_V2: "false",
  LANGSMITH_TRACING: "false",
  LITELLM_LOCAL_MODEL_COST_MAP: "True",
  LITELLM_TELEMETRY: "False",
  OPENAI_AGENTS_DISABLE_TRACING: "1",
};

export function installNodePeers(): void {
  const stamp = join(PEERS, "node_modules", ".installed");
  const wanted = readFileSync(join(PEERS, "package-lock.json"), "utf8");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  console.error("Installing the peers into bench/peers…");
  execFileSync("npm", ["ci", "--prefix", PEERS, "--loglevel=error"], { cwd: PEERS, stdio: ["ignore", 2, 2] });
  writeFileSync(stamp, wanted);
}

/** Returns the Python that has it. */
export function installSpade(): string {
  const requirements = readFileSync(new URL("../../examples/spade/requirements.txt", import.meta.url), "utf8");
  const interpreter = python(requirements.trim().split("\n"));
  if (!interpreter) throw new Error("SPADE-LLM could not be installed. It needs Python 3 with venv.");
  return interpreter;
}
