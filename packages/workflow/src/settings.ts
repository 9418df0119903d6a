// Reading a node's options. They come from cells and from the environment, so a number may arrive as text.
import { isRecord, type Json, type JsonObject } from "@threadbus/core";
import { field } from "./engine/values.ts";
import { fieldsOf } from "./format/definition.ts";
import { Flaw, quoted } from "./format/diagnostics.ts";

export class Settings {
  readonly #layers: JsonObject[];

  /** The first layer that has a value gives it. Null and empty text count as absent. */
  constructor(...layers: JsonObject[]) {
    this.#layers = layers;
  }

  /** The value under the first of the names that has one. */
  get(...names: string[]): Json | undefined {
    for (const layer of this.#layers) {
      for (const name of names) {
        const value = field(layer, name);
        if (value !== undefined && value !== null && value !== "") return value;
      }
    }
    return undefined;
  }

  /** Whether one of the names is there at all, if only with an empty value. */
  mentions(...names: string[]): boolean {
    return this.#layers.some((layer) => names.some((name) => Object.hasOwn(layer, name)));
  }

  text(...names: string[]): string | undefined {
    const value = this.get(...names);
    if (typeof value === "object") throw wrong(names[0], "text", value);
    return value?.toString();
  }

  number(name: string, { least = 0, whole = false } = {}): number | undefined {
    const value = this.get(name);
    if (value === undefined) return undefined;
    const number = typeof value === "number" || typeof value === "string" ? Number(value) : Number.NaN;
    if (number >= least && (whole ? Number.isInteger(number) : Number.isFinite(number))) return number;
    throw wrong(name, `a ${whole ? "whole " : ""}number from ${least} up`, value);
  }

  count(name: string, least = 1): number | undefined {
    return this.number(name, { least, whole: true });
  }

  /** An option in seconds, as milliseconds. */
  milliseconds(name: string): number | undefined {
    const seconds = this.number(name, { least: 0.001 });
    return seconds && Math.ceil(seconds * 1000);
  }

  flag(name: string): boolean | undefined {
    const value = this.get(name);
    if (value === undefined) return undefined;
    if (/^(true|yes|1|false|no|0)$/i.test(String(value))) return /^[ty1]/i.test(String(value));
    throw wrong(name, "true or false", value);
  }

  /** A list, or text with `|` or commas between the items. */
  list(...names: string[]): string[] | undefined {
    const value = this.get(...names);
    if (isRecord(value)) throw wrong(names[0], "a list", value);
    return Array.isArray(value) ? value.map(String) : value === undefined ? undefined : fieldsOf(String(value));
  }

  object(...names: string[]): JsonObject | undefined {
    const value = this.get(...names);
    if (value === undefined || isRecord(value)) return value;
    throw wrong(names[0], "an object", value);
  }

  oneOf<const T extends string>(name: string, choices: readonly T[]): T | undefined {
    const value = this.text(name);
    const choice = choices.find((each) => each.toLowerCase() === value?.toLowerCase());
    if (choice || value === undefined) return choice;
    throw wrong(name, `one of ${choices.join(", ")}`, value, choices);
  }
}

export function badOption(message: string): Flaw {
  return new Flaw("InvalidOption", "Context", message);
}

function wrong(name: string | undefined, what: string, value: Json, choices: readonly string[] = []): Flaw {
  const given = typeof value === "object" ? (Array.isArray(value) ? "a list" : "an object") : quoted(String(value));
  return new Flaw("InvalidOption", "Context", `${name} must be ${what}, but is ${given}.`, [String(value), choices]);
}
