import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { ThreadbusError } from "./errors.ts";

function findRoot(): string | undefined {
  for (let folder = dirname(fileURLToPath(import.meta.url)); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = join(folder, "package.json");
    if (existsSync(manifest) && JSON.parse(readFileSync(manifest, "utf8")).name === "threadbus") return folder;
  }
  return undefined;
}

/** The folder of the `threadbus` package, whether this code runs from its bundle or from source. */
export function packageRoot(): string {
  const root = findRoot();
  if (root) return root;
  throw new ThreadbusError(
    "missing_dependency",
    "The files of the threadbus package are not found. Keep it out of your bundle.",
  );
}

/** The same folder if it is a clone of the repository, and not an installed copy. */
export function checkoutRoot(): string | undefined {
  const root = findRoot();
  return root && existsSync(join(root, "scripts/setup.mjs")) ? root : undefined;
}
