import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const VERSION = "4.3.2";

/** Installs @huggingface/transformers under .cache, since it is too large for the workspace, and lets threads find it. */
export function installTransformers(): void {
  const folder = fileURLToPath(new URL("../../../.cache/transformers", import.meta.url));
  const ready = join(folder, `ready-${VERSION}`);
  if (!existsSync(ready)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), '{ "private": true }');
    // Without its install script, ONNX Runtime keeps to its CPU build and fetches nothing more.
    const flags = ["--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund"];
    execFileSync("npm", ["install", ...flags, `@huggingface/transformers@${VERSION}`], { stdio: ["ignore", 2, 2] });
    writeFileSync(ready, "");
  }
  process.env.NODE_PATH = join(folder, "node_modules");
}
