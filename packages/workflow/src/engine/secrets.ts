// `env:NAME` and `${NAME}` in options, and keeping what they stand for out of journals and errors.
import { isRecord, type Json, type JsonObject } from "@threadbus/core";
import { copy } from "./values.ts";

type Environment = Record<string, string | undefined>;

const WHOLE = /^env:([A-Za-z_]\w*)(?::(.*))?$/s;
const INLINE = /\$\{([A-Za-z_]\w*)\}/g;
/** A shorter value, such as `true` or a port, is no secret, and would match all over. */
const MIN_SECRET_LENGTH = 6;
const MARK = "\ue000";
const MASKED = /\ue000([%+\\]?\w*)\ue000/g;
/** How a value is spelled in a URL, in a form and in JSON, by the sign that stands before its name. */
const SPELLINGS: Record<string, (value: string) => string> = {
  "+": (value) => String(new URLSearchParams({ "": value })).slice(1),
  "%": (value) => encodeURIComponent(value.toWellFormed()),
  "\\": (value) => JSON.stringify(value).slice(1, -1),
};

/** The variables that some options name; if `required`, only those without a default. */
export function variablesIn(options: JsonObject, required = false): string[] {
  const names: string[] = [];
  copy(options, (text) => {
    const [, whole, fallback] = WHOLE.exec(text) ?? [];
    if (required && fallback !== undefined) return null;
    return names.push(...(whole ? [whole] : Array.from(text.matchAll(INLINE), (match) => match[1] as string)));
  });
  return names;
}

export class Secrets {
  readonly #env: Environment;
  /** From a value to the name of its variable, with a sign before it for another spelling. */
  readonly #names = new Map<string, string>();
  #pattern: RegExp | undefined;

  constructor(env: Environment) {
    this.#env = env;
  }

  get any(): boolean {
    return this.#pattern !== undefined;
  }

  /** The variables whose values are hidden. */
  get hidden(): string[] {
    return [...this.#names.values()].filter((name) => /^\w/.test(name));
  }

  isSet(name: string): boolean {
    return this.#value(name) !== "";
  }

  /** From now on, the values of these variables are hidden. */
  watch(names: Iterable<string>): void {
    const known = this.#names.size;
    for (const name of names) {
      if (this.#value(name).length < MIN_SECRET_LENGTH) continue;
      for (const sign of [...Object.keys(SPELLINGS), ""]) this.#names.set(this.#value(sign + name), sign + name);
    }
    if (this.#names.size === known) return;
    const values = [...this.#names.keys()].sort((a, b) => b.length - a.length);
    this.#pattern = new RegExp([...values.map((value) => value.replace(/\W/g, "\\$&")), MARK].join("|"), "g");
  }

  expand(options: JsonObject): JsonObject {
    return copy(options, (text) => {
      const [, name, fallback = ""] = WHOLE.exec(text) ?? [];
      return name ? this.#value(name) || fallback : text.replace(INLINE, (_, inner: string) => this.#value(inner));
    });
  }

  /** For a message that people read. */
  redact(text: string): string {
    if (!this.#pattern) return text;
    return text.replace(this.#pattern, (found) => {
      const name = this.#names.get(found);
      return name ? `\${${name.replace(/^\W/, "")}}` : found;
    });
  }

  /** For a journal. A mark that the text itself holds is masked too, so no text can pose as a variable. */
  mask<T extends Json>(value: T): T {
    const pattern = this.#pattern ?? new RegExp(MARK, "g");
    return rewritten(value, (text) => text.replace(pattern, (found) => MARK + (this.#names.get(found) ?? "") + MARK));
  }

  unmask<T extends Json>(value: T): T {
    return rewritten(value, (text) => text.replace(MASKED, (_, name: string) => (name ? this.#value(name) : MARK)));
  }

  #value(name: string): string {
    const spell = SPELLINGS[name.charAt(0)];
    if (spell) return spell(this.#value(name.slice(1)));
    return (Object.hasOwn(this.#env, name) && this.#env[name]) || "";
  }
}

/** A copy, with `change` applied to each string and each key. */
export function rewritten<T extends Json | undefined>(value: T, change: (text: string) => string): T {
  if (typeof value === "string") return change(value) as T;
  if (Array.isArray(value)) return value.map((item) => rewritten(item, change)) as T;
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [change(key), rewritten(item as Json, change)]),
  ) as T;
}
