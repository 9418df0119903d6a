// `${NAME}` and `${NAME:-default}`. They are filled into parsed values, so that no variable can add to the structure.
import { isRecord } from "@threadbus/core";
import { nearest } from "@threadbus/workflow";
import type { Mistake, Path } from "./mistakes.ts";
import { Spelled } from "./values.ts";

export type Environment = Record<string, string | undefined>;

export interface Filled {
  data: unknown;
  /** The values at these paths are left as written. */
  mistakes: Mistake[];
  /** The values of variables that look like secrets, with their names. */
  secrets: Map<string, string>;
}

const REFERENCE = /\$\$\{|\$\{([^{}]*\})?/g;
const WELL_FORMED = /^([A-Za-z_]\w*)(?::-(.*))?\}$/s;
const SECRET = /key|secret|token|passw(?!ords)|credential|headers|\benv\b/i;
// biome-ignore lint/suspicious/noTemplateCurlyInString: it is the syntax of the file.
const MALFORMED = "A variable is written ${NAME} or ${NAME:-default}. For these signs themselves, write $${.";

export function fillVariables(data: unknown, env: Environment): Filled {
  const mistakes: Mistake[] = [];
  const secrets = new Map<string, string>();

  function fillText(text: string, path: Path): string | undefined {
    const before = mistakes.length;
    const filled = text.replace(REFERENCE, (whole, inner = "") => {
      if (whole === "$${") return "${";
      const [, name, fallback] = WELL_FORMED.exec(inner) ?? [];
      const value = name && Object.hasOwn(env, name) ? env[name] : undefined;
      if (name && value && SECRET.test(`${name} ${path.slice(2).join(" ")}`)) secrets.set(value, name);
      if (value || fallback !== undefined) return value || fallback || "";
      const near =
        name &&
        mistakes.length < 100 &&
        nearest(
          name,
          Object.keys(env).filter((other) => env[other]),
        );
      const remedy = near ? `Did you mean ${near}?` : "Set it in the environment or in .env.";
      mistakes.push(
        name
          ? { path, outside: true, message: `The variable ${name} is not set. ${remedy}` }
          : { path, message: MALFORMED },
      );
      return whole;
    });
    // `key: ${NAME:-}` leaves the key out while the variable is unset.
    if (filled === "" && text !== "" && typeof path.at(-1) === "string") return undefined;
    return mistakes.length > before ? text : filled;
  }

  function fill(value: unknown, path: Path): unknown {
    if (typeof value === "string") return fillText(value, path);
    if (Array.isArray(value)) return value.map((item, index) => fill(item, [...path, index]));
    if (!isRecord(value) || value instanceof Spelled) return value;
    const entries = Object.entries(value).map(([key, inner]) => [key, fill(inner, [...path, key])]);
    return Object.fromEntries(entries.filter(([, inner]) => inner !== undefined));
  }

  return { data: fill(data, []), mistakes, secrets };
}
