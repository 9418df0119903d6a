// Which of a file one process needs. This works on data that may yet have mistakes, so that all are found at once.
import { isRecord, ThreadbusError } from "@threadbus/core";
import { nearest, quoted } from "@threadbus/workflow";
import { embeddedOnly } from "./definition.ts";
import type { Mistake, Path } from "./mistakes.ts";
import { flag, Spelled } from "./values.ts";

export type Data = Record<string, unknown>;

const NAME = /^[\p{L}\p{N}][\p{L}\p{N}._-]{0,63}$/u;
const RESERVED = ["server", "console"];
/** The keys whose values may name an entry of `models` or `knowledge`. */
const REFERRING: Record<string, "models" | "knowledge"> = {
  provider: "models",
  router: "models",
  embedder: "models",
  fallbacks: "models",
  retriever: "knowledge",
};

export const mapAt = (data: unknown, key: string): Data => (isRecord(data) && isRecord(data[key]) ? data[key] : {});

/** The value at a path. A shorthand stands for all that it expands to. */
export function valueAt(data: unknown, path: Path): unknown {
  let value = data;
  for (const key of path) {
    if (!(value instanceof Object) || value instanceof Spelled) break;
    value = Object.hasOwn(value, key) ? (value as Record<PropertyKey, unknown>)[key] : undefined;
  }
  return value instanceof Spelled ? value.source : value;
}

export function isEmbedded(data: Data): boolean {
  const { embedded, service } = mapAt(data, "server");
  return flag.safeParse(embedded).data ?? service === undefined;
}

/** The names that `--only` takes. */
export function partsOf(data: Data): string[] {
  const agents = Object.entries(mapAt(data, "agents")).filter(([, agent]) => valueAt(agent, ["kind"]) !== "external");
  return [
    ...(isEmbedded(data) ? ["server"] : []),
    ...agents.map(([name]) => name),
    ...("console" in data ? ["console"] : []),
  ];
}

export function chooseParts(all: string[], only: string[], file: string): string[] {
  const names = only.flatMap((given) => given.split(",")).map((name) => name.trim());
  return names.filter(Boolean).map((name) => {
    const part = all.find((part) => part.toLowerCase() === name.toLowerCase());
    if (part) return part;
    const hint = nearest(name, all);
    const remedy = hint ? `Did you mean ${quoted(hint)}?` : `Its parts are ${all.join(", ")}.`;
    throw new ThreadbusError("invalid_input", `${file} has no part ${quoted(name)} to run. ${remedy}`);
  });
}

function* references(value: unknown, key = ""): Generator<["models" | "knowledge", string]> {
  const table = Object.hasOwn(REFERRING, key) && REFERRING[key];
  if (typeof value === "string" && table) yield [table, value.trim()];
  else if (Array.isArray(value)) for (const item of value) yield* references(item, key);
  // A router's row may name an entry as its model.
  else if (key === "models" && isRecord(value)) yield* references(value.provider ?? value.model, "provider");
  else if (isRecord(value)) for (const [name, inner] of Object.entries(value)) yield* references(inner, name);
}

/** The file without what only other parts need. Of the other agents, their accounts remain. */
export function neededBy(parts: Set<string>, data: Data, isUnset: (path: Path) => boolean): Data {
  const account = (group: string, name: string): Data => {
    const path = [group, name, "password"];
    const { password } = mapAt(mapAt(data, group), name);
    return password === undefined || (isUnset(path) && !parts.has("server")) ? {} : { password };
  };
  const all = Object.entries(mapAt(data, "agents"));
  const running = all.filter(([name]) => parts.has(name)).map(([, agent]) => agent);
  const tables = { models: {} as Data, knowledge: {} as Data };
  const users = [...running];
  for (const user of users) {
    for (const [table, name] of references(user)) {
      if (Object.hasOwn(tables[table], name) || !Object.hasOwn(mapAt(data, table), name)) continue;
      tables[table][name] = mapAt(data, table)[name];
      users.push(tables[table][name]);
    }
  }
  const { store, console, operations, ...rest } = data;
  const { tls, ...server } = mapAt(data, "server");
  return {
    ...rest,
    ...tables,
    server: { ...server, ...(parts.has("server") && { tls }) },
    agents: Object.fromEntries(
      all.map(([name, agent]) => [name, parts.has(name) ? agent : { kind: "external", ...account("agents", name) }]),
    ),
    people: Object.fromEntries(Object.keys(mapAt(data, "people")).map((name) => [name, account("people", name)])),
    ...(running.some((agent) => valueAt(agent, ["store"]) === undefined) && { store }),
    ...(parts.has("console") && { console }),
    ...(parts.size > 0 && { operations }),
  };
}

/** The mistakes that no one section shows. */
export function* mistakesAcross(data: Data): Generator<Mistake> {
  const taken = new Set<string>();
  for (const group of ["agents", "people", "knowledge"]) {
    if (group === "knowledge") taken.clear();
    for (const name of Object.keys(mapAt(data, group))) {
      const [path, lower] = [[group, name], name.toLowerCase()];
      if (!NAME.test(name)) yield { path, message: "A name has up to 64 letters, digits, dots, _ and -. Rename it." };
      else if (group === "agents" && RESERVED.includes(lower))
        yield { path, message: "This name is reserved. Rename it." };
      else if (taken.has(lower)) yield { path, message: "This name is taken, whatever the letter case. Rename it." };
      taken.add(lower);
    }
  }
  for (const key of isEmbedded(data) ? [] : Object.keys(mapAt(data, "server"))) {
    const message = "Only the embedded server has this key. Remove it, or add `embedded: true`.";
    if (Object.hasOwn(embeddedOnly, key)) yield { path: ["server", key], message };
  }
  const models = mapAt(data, "models");
  const done = new Set<string>();
  const loops = (name: string, trail: string[]): boolean => {
    if (trail.includes(name)) return true;
    if (done.size === done.add(name).size || !Object.hasOwn(models, name)) return false;
    return [...references(models[name])].some(([, next]) => loops(next, [...trail, name]));
  };
  for (const name of Object.keys(models)) {
    if (loops(name, [])) yield { path: ["models", name], message: "Its fallbacks or routes go in a circle. Break it." };
  }
}
