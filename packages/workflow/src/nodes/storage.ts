// What the readers and writers share: where their parameters come from, and where their file is.
import { extname, join, relative } from "node:path";
import { codeOf, type Json, type JsonObject, ThreadbusError } from "@threadbus/core";
import type { Call, Setup } from "../engine/node.ts";
import { field, fill, placeholdersOf, plain, spell } from "../engine/values.ts";
import { Flaw, quoted } from "../format/diagnostics.ts";
import type { Host } from "../host.ts";
import { confined } from "../roots.ts";
import { badOption, Settings } from "../settings.ts";
import { type Access, inTurn, type Storage } from "../storage/access.ts";

export type StorageKind = "csv" | "json" | "file" | "vector";
type Verb = keyof Storage;

const KINDS: Record<StorageKind, { ending: string; load(): Promise<Storage> }> = {
  csv: {
    ending: ".csv",
    load: async () => ({ ...(await import("../storage/csv-read.ts")), ...(await import("../storage/csv-write.ts")) }),
  },
  json: { ending: ".json", load: () => import("../storage/json.ts") },
  file: { ending: "", load: () => import("../storage/file.ts") },
  vector: { ending: ".db", load: () => import("../storage/vector.ts") },
};
/** The parameters that name the file, and all inputs that are not data. */
const PLACES = ["collection", "file_path", "csv_file"];
const PARAMETERS = ["mode", "document_id", "path", "id_field", ...PLACES];
/** Modules beside a workflow are loaded and run, so the state must not be able to write one. */
const CODE = /\.[cm]?[jt]s$|(^|[\\/])package\.json$/i;

export const reader = (kind: StorageKind): Setup => storageNode(kind, "read");
export const writer = (kind: StorageKind): Setup => storageNode(kind, "write");

function storageNode(kind: StorageKind, verb: Verb): Setup {
  return ({ node, host, options: atLoad, lacks }) => {
    const isInOptions = [...PLACES, "path", "directory", "filename_template"].some((name) => name in atLoad);
    if (kind !== "vector" && !node.prompt && !isInOptions && PLACES.every(lacks)) {
      throw new Flaw("InvalidOption", "Prompt", "The node names no file. Write its path in the Prompt.");
    }
    return {
      safety: verb === "read" ? "idempotent" : "effect",
      run: async (call) => ({ value: await access(kind, verb, call.inputs, host, call, node.prompt) }),
    };
  };
}

/** Reads or writes for a node, or, without a `prompt`, for a custom node's service. */
export async function access(
  kind: StorageKind,
  verb: Verb,
  inputs: JsonObject,
  host: Host,
  call: Call,
  prompt?: string,
): Promise<Json> {
  const options = prompt === undefined ? {} : { ...call.options };
  const { ending, load } = KINDS[kind];
  // Without an id, the whole file would be read or replaced.
  const blank = (verb === "read" && kind !== "file" ? ["document_id", "id"] : ["document_id"]).find(
    (name) => inputs[name] === "",
  );
  if (blank) throw new ThreadbusError("invalid_input", `The input ${blank} is empty. Give it a value.`);
  const placed = new Settings(inputs, options).text(...PLACES) ?? new Settings(options).text("directory");
  // To a JSON node that has its file, `path` is a place within it.
  const path = kind === "json" && (placed || prompt) ? undefined : new Settings(options).text("path");
  if (path) delete options.path;
  const settings = new Settings(inputs, options);
  const template = new Settings(options).text("filename_template");
  const isFolder = !new Settings(inputs).get("collection") && options.directory !== undefined;
  const file = template ?? (isFolder ? prompt : undefined);
  const base = placed ?? path ?? (prompt || (kind === "vector" ? "vectors" : template && "."));
  if (!base) throw badOption("No file is named. Give the input collection, or write a path in the Prompt.");
  const named = file ? join(base, fileName(file, inputs)) : spell(field(host.options.collections, base) ?? base);
  const within = kind === "file" ? settings.text("document_id") : undefined;
  const collection = /^\.[a-z]{2,6}$/i.test(extname(named)) ? named : named + ending;

  const place = await confined(collection, host.dataDir);
  const where = within ? await confined(within, place) : place;
  if (verb === "write" && (CODE.test(where) || host.files.has(where))) {
    throw new ThreadbusError(
      "forbidden",
      `${quoted(within ?? collection)} is code or a workflow, which no node may write. Choose another name.`,
    );
  }
  const fields = Object.entries(inputs).filter(([name]) => !PARAMETERS.includes(name));
  const request: Access = {
    path: where,
    name: relative(host.dataDir, where),
    collection: named,
    settings,
    fields,
    host,
    call,
  };
  const storage = await load();
  try {
    return plain(await inTurn(where, () => storage[verb](request)), "The result");
  } catch (cause) {
    if (cause instanceof ThreadbusError || !codeOf(cause)) throw cause;
    const message = `${request.name} cannot be ${verb === "read" ? "read" : "written"} (${codeOf(cause)}). Check the path and its permissions.`;
    throw new ThreadbusError("tool_failed", message, { cause });
  }
}

/** A value becomes part of a name, never a folder. */
function fileName(template: string, inputs: JsonObject): string {
  const now = new Date().toISOString();
  const values = { timestamp: now.replace(/[-:]|\..*/g, "").replace("T", "_"), date: now.slice(0, 10), ...inputs };
  const unknown = placeholdersOf(template).find((name) => !Object.hasOwn(values, name));
  if (unknown) throw badOption(`{${unknown}} in the file's name is not among the Input_Fields. Add it.`);
  return fill(template, values, (value) => spell(value).replace(/[^\p{L}\p{M}\d_ -]/gu, "_"));
}
