// Plain functions as tools. The compiler takes seconds, so what it finds is kept on disk until a source changes.
import { hash } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import {
  abortable,
  defaultLogger,
  deriveId,
  isRecord,
  messageOf,
  newId,
  parseJson,
  ThreadbusError,
} from "@threadbus/core";
import { oneLine } from "../text.ts";
import { importSource } from "./import-source.ts";
import { readSignatures, type Signature } from "./signatures.ts";
import { LLMTool, type ToolSettings } from "./tool.ts";

export interface LoadToolsOptions extends ToolSettings {
  /** The functions to take. Default: all but those named `_…` or tagged `@internal`. */
  only?: string[];
  /** Default `threadbus/tools` in the user's cache folder. False keeps nothing. */
  cacheDir?: string | false;
  signal?: AbortSignal;
}

type Entry = { files: string[]; digest: string; signatures: Signature[] };

/** Raise it when the same source would give other signatures. */
const CACHE_VERSION = 1;
const MAX_CACHE_ENTRIES = 256;

/** Makes a tool of each function that a TypeScript or JavaScript module exports, from its signature and JSDoc. */
export function loadTools(module: string | URL, { signal, ...options }: LoadToolsOptions = {}): Promise<LLMTool[]> {
  return abortable(load(module, options), signal);
}

async function load(module: string | URL, { only, cacheDir, ...settings }: LoadToolsOptions): Promise<LLMTool[]> {
  const file = String(module).startsWith("file:") ? fileURLToPath(module) : resolve(String(module));
  if (!(await stat(file).catch(() => undefined))?.isFile()) {
    throw new ThreadbusError("invalid_input", `There is no module at ${file}. Check the path.`);
  }
  const folder = cacheDir ?? join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "threadbus", "tools");
  const all = await signaturesOf(file, folder);
  const missing = only?.find((name) => !all.some((signature) => signature.name === name));
  if (missing || all.length === 0) {
    const remedy = all.length > 0 ? `Its functions are: ${all.map(({ name }) => name).join(", ")}.` : "Export one.";
    throw new ThreadbusError(
      "invalid_input",
      `${file} exports no function${missing ? ` "${missing}"` : ""}. ${remedy}`,
    );
  }
  const wanted = all
    .filter(({ name }) => only?.includes(name) ?? true)
    .map((signature) => {
      if ("problem" in signature) throw new ThreadbusError("invalid_input", `${file}: ${signature.problem}`);
      return signature;
    });
  const exports = await importSource(file).catch((cause: unknown) => {
    throw new ThreadbusError("invalid_input", `${file} does not load (${oneLine(messageOf(cause))}). Correct it.`, {
      cause,
    });
  });
  return wanted.map(({ exported, name, description, parameters, slots, idempotent }) => {
    const code = exports[exported] ?? (isRecord(exports.default) ? exports.default[exported] : undefined);
    if (typeof code !== "function") {
      throw new ThreadbusError("invalid_input", `${file} declares ${name}, but has no code for it. Give it a body.`);
    }
    return new LLMTool({
      ...settings,
      name,
      description,
      parameters,
      idempotent: settings.idempotent ?? idempotent,
      func(args, context) {
        const sources = { arguments: args, context, signal: context.signal };
        return code(...slots.map((slot) => (typeof slot === "string" ? sources[slot] : args[slot.argument])));
      },
    });
  });
}

async function digestOf(files: string[]): Promise<string> {
  const digests: string[] = [];
  for (const file of files) digests.push(hash("sha256", await readFile(file).catch(() => "")));
  return deriveId(...digests);
}

async function signaturesOf(file: string, folder: string | false): Promise<Signature[]> {
  const path = folder && join(folder, `${deriveId(CACHE_VERSION, file)}.json`);
  const cached = path && (parseJson(await readFile(path, "utf8").catch(() => "")) as Entry | undefined);
  if (cached && Array.isArray(cached.files) && cached.digest === (await digestOf(cached.files)))
    return cached.signatures;

  const { signatures, files } = await readSignatures(file);
  const text = JSON.stringify({ files, digest: await digestOf(files), signatures } satisfies Entry);
  // A problem may be mended by a file that does not exist yet, and so is in no digest.
  if (folder && path && !signatures.some((signature) => "problem" in signature)) {
    await save(folder, path, text).catch((err: unknown) =>
      defaultLogger().debug({ err }, "Could not cache tool schemas"),
    );
  }
  return (JSON.parse(text) as Entry).signatures;
}

async function save(folder: string, path: string, text: string): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const entries = (await readdir(folder)).filter((name) => /^[\da-f]{32}\.json/.test(name));
  for (const name of entries.slice(MAX_CACHE_ENTRIES - 1)) await rm(join(folder, name), { force: true });
  const draft = `${path}.${newId()}`;
  await writeFile(draft, text);
  await rename(draft, path);
}
