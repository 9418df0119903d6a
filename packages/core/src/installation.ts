import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { ThreadbusError } from "./errors.ts";

/** The folder of the `threadbus` package, whether this code runs from its bundle or from source. */
export function packageRoot(): string {
  for (let folder = dirname(fileURLToPath(import.meta.url)); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = join(folder, "package.json");
    if (existsSync(manifest) && JSON.parse(readFileSync(manifest, "utf8")).name === "threadbus") return folder;
  }
  throw new ThreadbusError(
    "missing_dependency",
    "The files of the threadbus package are not found. Keep it out of your bundle.",
  );
}
