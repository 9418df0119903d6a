// The values of a run: kept as plain JSON, and spelled in text as Python spells them, since AgentMap does.
import { isRecord, type Json, type JsonObject, messageOf, ThreadbusError } from "@threadbus/core";

const MAX_DEPTH = 200;
const TOKEN =
  /\{\{|\}\}|\{([\p{L}\p{M}\d_-]+)((?:\.[\p{L}\d_-]+|\[[^[\]{}]+\])*)(?::(,?)(?:\.(\d\d?)([f%]))?)?\}|[{}]/gu;

/** A value as it will come back from a journal, so that a resumed run sees what the first one saw. */
export function plain(value: unknown, what: string): Json {
  if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) return value as Json;
  try {
    const text = JSON.stringify(value) ?? "null";
    // Copying checks the depth, which a short text cannot exceed.
    return text.length > 2 * MAX_DEPTH ? copy(JSON.parse(text)) : JSON.parse(text);
  } catch (cause) {
    const problem = messageOf(cause).split("\n")[0];
    throw new ThreadbusError("invalid_input", `${what} is not plain JSON (${problem}).`, { cause });
  }
}

/** A deep copy, with `change` applied to each string. */
export function copy<T extends Json | undefined>(value: T, change?: (text: string) => Json, depth = 0): T {
  if (typeof value === "string") return change ? (change(value) as T) : value;
  if (typeof value !== "object" || value === null) return value;
  if (depth > MAX_DEPTH) throw new ThreadbusError("too_large", `it is nested more than ${MAX_DEPTH} deep`);
  if (Array.isArray(value)) return value.map((item) => copy(item, change, depth + 1)) as T;
  const result: JsonObject = { ...(value as JsonObject) };
  for (const key of Object.keys(result)) result[key] = copy(result[key], change, depth + 1);
  return result as T;
}

/** An own field of an object or a list. */
export function field(value: Json | undefined, key: string): Json | undefined {
  return typeof value === "object" && value !== null && Object.hasOwn(value, key)
    ? (value as JsonObject)[key]
    : undefined;
}

/** Python's truth: an empty list or object is false too. */
export function isTruthy(value: Json | undefined): boolean {
  return typeof value === "object" && value !== null ? Object.keys(value).length > 0 : Boolean(value);
}

/** Python's `str`. */
export function spell(value: Json | undefined): string {
  return typeof value === "string" ? value : repr(value);
}

function repr(value: Json | undefined): string {
  if (value === null || value === undefined) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "number") return String(value);
  if (Array.isArray(value)) return `[${value.map(repr).join(", ")}]`;
  if (isRecord(value)) {
    const entries = Object.entries(value).map(([key, item]) => `${repr(key)}: ${repr(item)}`);
    return `{${entries.join(", ")}}`;
  }
  const inner = JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"');
  return value.includes("'") && !value.includes('"') ? `"${inner}"` : `'${inner.replaceAll("'", "\\'")}'`;
}

/** The names that a template's placeholders start with. */
export function placeholdersOf(template: string): string[] {
  return Array.from(template.matchAll(TOKEN)).flatMap((match) => match[1] ?? []);
}

/**
 * Fills `{name}`, `{name.key}`, `{name[0]}` and `{name:,.2f}`, once. `{{` and `}}` give a brace, unless some brace
 * cannot be filled: then the text is taken to hold JSON or code, and all but its known placeholders is left alone.
 */
export function fill(template: string, values: JsonObject, write: (value: Json) => string = spell): string {
  if (!template.includes("{") && !template.includes("}")) return template;
  let clean = true;
  const pass = (keepEscapes: boolean): string =>
    template.replace(TOKEN, (token, name?: string, path = "", comma?: string, digits?: string, kind?: string) => {
      if (token === "{{" || token === "}}") return keepEscapes ? token : token.slice(1);
      const keys: string[] = path.match(/(?<=\.)[^.[]+|(?<=\[)[^\]]+/g) ?? [];
      const value = name === undefined ? undefined : [name, ...keys].reduce<Json | undefined>(field, values);
      if (value === undefined) clean = false;
      if (typeof value !== "number" || !(comma || digits)) return value === undefined ? token : write(value);
      const number = kind === "%" ? value * 100 : value;
      const text = digits ? number.toFixed(Number(digits)) : String(number);
      const grouped = comma ? text.replace(/\d+/, (whole) => BigInt(whole).toLocaleString("en")) : text;
      return write(kind === "%" ? `${grouped}%` : grouped);
    });
  const filled = pass(false);
  return clean ? filled : pass(true);
}

/** One filled input gives its text, and several give `name: value` lines. */
export function inputsAsText(inputs: [string, Json | undefined][], named = inputs.length > 1): string {
  return inputs.map(([name, value]) => (named ? `${name}: ${spell(value)}` : spell(value))).join("\n");
}
