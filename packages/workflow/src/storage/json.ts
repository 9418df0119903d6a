import { isRecord, type Json, type JsonObject, messageOf, readTextFile, ThreadbusError } from "@threadbus/core";
import { field } from "../engine/values.ts";
import { kindOf } from "../roots.ts";
import { badOption } from "../settings.ts";
import { type Access, dataOf, modeOf, receipt, replace } from "./access.ts";
import { isSame, select } from "./query.ts";

async function open({ path, name, settings }: Access): Promise<Json | undefined> {
  const text = (await kindOf(path)) ? await readTextFile(path, { encoding: settings.text("encoding") }) : "";
  try {
    return text.trim() ? JSON.parse(text) : undefined;
  } catch (cause) {
    throw new ThreadbusError(
      "invalid_input",
      `${name} is not valid JSON (${messageOf(cause).split("\n")[0]}). Correct it.`,
      { cause },
    );
  }
}

/** The keys that lead to what `document_id` and `path` name. In a list, an id is looked for among the records. */
function keysOf(whole: Json | undefined, id: string | undefined, { settings }: Access): string[] {
  const path =
    settings
      .text("path")
      ?.replace(/^\$\.?/, "")
      .split(".")
      .filter(Boolean) ?? [];
  if (id === undefined || !Array.isArray(whole)) return id === undefined ? path : [id, ...path];
  const at = whole.findIndex((record) => isSame(field(record, settings.text("id_field") ?? "id"), id));
  return [String(at < 0 ? whole.length : at), ...path];
}

export async function read(access: Access): Promise<Json | undefined> {
  const { settings } = access;
  const whole = await open(access);
  const id = settings.text("document_id", "id");
  let data = keysOf(whole, id, access).reduce(field, whole);
  if (data === undefined) return null;
  const query = settings.object("query");
  if (query && Array.isArray(data)) data = select(data, (item) => item, query);
  else if (query && isRecord(data)) data = Object.fromEntries(select(Object.entries(data), ([, item]) => item, query));
  if (settings.text("format") === "records" && isRecord(data) && id === undefined) data = Object.values(data) as Json[];
  if (!settings.flag("use_envelope")) return data;
  return { success: true, document_id: id ?? null, data, is_collection: id === undefined };
}

export async function write(access: Access): Promise<object> {
  const mode = modeOf(access);
  if (mode === "delete") throw badOption("json_writer cannot delete. Use the mode write, append or update.");
  const data = dataOf(access);
  const id = access.settings.text("document_id");
  const replacesAll = mode === "write" && keysOf(undefined, id, access).length === 0;
  const exists = (await kindOf(access.path)) !== undefined;
  const whole = replacesAll ? undefined : await open(access);
  if (mode === "update" && !exists)
    throw badOption(`${access.name} does not exist, so it cannot be updated. Use the mode write.`);
  const wholeFile = id === undefined && access.settings.text("path") === undefined;
  if (mode === "update" && wholeFile && access.settings.mentions("document_id", "path")) {
    throw badOption(`Its document_id or path is empty, so this update would replace all of ${access.name}.`);
  }
  const merges = mode === "update" && id !== undefined && access.settings.text("path") === undefined;
  const change = (old: Json | undefined): Json =>
    mode === "append" ? appended(old, data) : merges ? merged(old, data) : data;
  await replace(access.path, `${JSON.stringify(changedAt(whole, keysOf(whole, id, access), change), null, 2)}\n`);
  return receipt(access, mode, { created_new: !exists });
}

function changedAt(value: Json | undefined, [key, ...rest]: string[], change: (old: Json | undefined) => Json): Json {
  if (key === undefined) return change(value);
  const inner = changedAt(field(value, key), rest, change);
  if (Array.isArray(value) && /^\d+$/.test(key) && Number(key) <= value.length)
    return value.toSpliced(Number(key), 1, inner);
  if (isRecord(value) || value === undefined || value === null) return { ...value, [key]: inner };
  throw badOption(
    `The file has no place for the key "${key}": a list or a plain value stands there. Correct the path.`,
  );
}

function appended(old: Json | undefined, data: Json): Json {
  if (old === undefined) return data;
  return isRecord(old) && isRecord(data) ? { ...old, ...data } : [old, data].flat();
}

function merged(old: Json | undefined, data: Json): Json {
  if (!isRecord(old) || !isRecord(data)) return data;
  const changed = Object.entries(data).map(([key, value]) => [key, merged(field(old, key), value as Json)]);
  return { ...old, ...Object.fromEntries(changed) } as JsonObject;
}
