// Imports a user's module. Node 20 cannot run TypeScript, so a loader hook compiles that module and its imports.
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { codeOf } from "@threadbus/core";

/** Marks the URLs that the hook handles. The rest of the process is left as it is. */
const MARK = "threadbus-source";

/** What Node says of TypeScript that it cannot run: any at all on Node 20, enums and bare paths on later ones. */
const NEEDS_HOOK = /^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_\w+|MODULE_NOT_FOUND)$/;

const HOOKS = `
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
let ts;
export async function initialize(typescript) {
  ts = (await import(typescript)).default;
}
export async function resolve(specifier, context, next) {
  if (!context.parentURL?.includes("${MARK}") || !specifier.startsWith(".")) return next(specifier, context);
  const url = [specifier.replace(/\\.(m?)js$/, ".$1ts"), specifier + ".ts", specifier + "/index.ts"]
    .map((path) => new URL(path, context.parentURL))
    .find((url) => /\\.m?ts$/.test(url.pathname) && existsSync(url));
  return url ? { url: url.href + "?${MARK}", shortCircuit: true } : next(specifier, context);
}
export async function load(url, context, next) {
  if (!url.includes("${MARK}")) return next(url, context);
  const fileName = fileURLToPath(url);
  const compilerOptions = { module: "esnext", target: "es2022", inlineSourceMap: true };
  const { outputText } = ts.transpileModule(readFileSync(fileName, "utf8"), { fileName, compilerOptions });
  return { format: "module", source: outputText, shortCircuit: true };
}`;

let registered = false;

export async function importSource(file: string): Promise<Record<string, unknown>> {
  const url = pathToFileURL(file).href;
  try {
    return await import(url);
  } catch (error) {
    // Later Nodes also strip types without knowing which imports are types, and then miss those exports.
    const missesExport = error instanceof SyntaxError && error.message.includes("export");
    if (!/\.m?ts$/.test(file) || !(missesExport || NEEDS_HOOK.test(codeOf(error) ?? ""))) throw error;
  }
  if (!registered)
    register(`data:text/javascript,${encodeURIComponent(HOOKS)}`, { data: import.meta.resolve("typescript") });
  registered = true;
  return import(`${url}?${MARK}`);
}
