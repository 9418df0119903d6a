// `env:NAME` and `${NAME}` in options, and keeping what they stand for out of journals and errors.
import type { Json, JsonObject } from "@threadbus/core";
import { copy } from "./values.ts";

export type Environment = Record<string, string | undefined>;

const WHOLE = /^env:([A-Za-z_]\w*)(?::(.*))?$/s;
const INLINE = /\$\{([A-Za-z_]\w*)\}/g;
/** A shorter value, such as `true` or a port, is no secret, and would match all over. */
const MIN_SECRET_LENGTH = 6;
const MARK = "\ue000";
const MASKED = /\ue000(%?\w*)\ue000/g;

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
  /** From a value to the name of its variable, with `%` before it for the form that it has in a URL. */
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
    return [...this.#names.values()].filter((name) => !name.startsWith("%"));
  }

  isSet(name: string): boolean {
    return this.#value(name) !== "";
  }

  /** From now on, the values of these variables are hidden. */
  watch(names: Iterable<string>): void {
    const known = this.#names.size;
    for (const name of names) {
      if (this.#value(name).length < MIN_SECRET_LENGTH) continue;
      for (const form of [`%${name}`, name]) this.#names.set(this.#value(form), form);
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
      return name ? `\${${name.replace("%", "")}}` : found;
    });
  }

  /** For a journal. A mark that the text itself holds is masked too, so no text can pose as a variable. */
  mask<T extends Json>(value: T): T {
    const pattern = this.#pattern ?? new RegExp(MARK, "g");
    return copy(value, (text) => text.replace(pattern, (found) => MARK + (this.#names.get(found) ?? "") + MARK));
  }

  unmask<T extends Json>(value: T): T {
    return copy(value, (text) => text.replace(MASKED, (_, name: string) => (name ? this.#value(name) : MARK)));
  }

  #value(name: string): string {
    if (name.startsWith("%")) return encodeURIComponent(this.#value(name.slice(1)).toWellFormed());
    return (Object.hasOwn(this.#env, name) && this.#env[name]) || "";
  }
}
