// The user's own code, which a team file names as `file.js#name`.
import { messageOf, ThreadbusError } from "@threadbus/core";
import { importSource } from "@threadbus/llm";
import { nearest } from "@threadbus/workflow";
import type { Code } from "./file/values.ts";

/** The named export, or the default one. */
export async function exportOf({ file, name = "default" }: Code): Promise<unknown> {
  const exports = await importSource(file).catch((cause: unknown) => {
    throw new ThreadbusError("invalid_input", `${file} does not load (${messageOf(cause)}). Correct it.`, { cause });
  });
  if (exports[name] !== undefined) return exports[name];
  const names = Object.keys(exports);
  const hint = nearest(name, names);
  const remedy = hint
    ? `Did you mean #${hint}?`
    : `Name one of its exports after a #: ${names.join(", ") || "it has none"}.`;
  throw new ThreadbusError("invalid_input", `${file} has no export named ${name}. ${remedy}`);
}

/** That it is a function is all that can be checked of its type. */
export async function functionOf<F>(code: Code): Promise<F> {
  const found = await exportOf(code);
  if (typeof found === "function") return found as F;
  throw new ThreadbusError("invalid_input", `${code.file}#${code.name ?? "default"} is not a function. Export one.`);
}
