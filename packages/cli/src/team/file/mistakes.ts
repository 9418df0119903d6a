// What is wrong with a team file, in words. A value is shown only where it cannot be a secret, and only as written.
import { nearest, quoted } from "@threadbus/workflow";
import type { z } from "zod";
import type { Complaint } from "./values.ts";

export type Path = readonly PropertyKey[];

export interface Mistake {
  path: Path;
  message: string;
  /** As in a `Complaint`. */
  outside?: boolean | undefined;
}

const TYPES: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
};

/** The keys that people mean by these. */
const MEANT = new Map([
  ["model", "provider"],
  ["type", "kind"],
  ["knowledge", "retriever"],
  ["folder", "paths"],
  ["humanexpertjid", "experts"],
]);

export function pathText(path: Path): string {
  const step = (key: PropertyKey): string => (typeof key === "number" ? `[${key}]` : `.${nameOf(String(key))}`);
  return path.map(step).join("").replace(/^\./, "");
}

/** Without a space after its colon, `password:secret` is one key. */
function nameOf(key: string): string {
  return key.replace(/([:= ]).+/s, "$1…").slice(0, 80);
}

const didYouMean = (name: string | undefined): string => (name ? ` Did you mean ${quoted(name)}?` : "");

function unknownKey(key: string, known: string[]): string {
  if (/[:=]/.test(key)) return "There is no such key. Put a colon and a space between a key and its value.";
  // The library's `timeoutMs`, Python's `system_prompt`, and a key that is cut short.
  const plain = key.replace(/[_-]/g, "").replace(/(?<=.)(Ms|ms|Seconds)$/, "");
  const begun = known.find((name) => plain.length > 3 && name.toLowerCase().includes(plain.toLowerCase()));
  const hint = known.find((name) => name === MEANT.get(plain.toLowerCase())) ?? nearest(plain, known) ?? begun;
  return `There is no such key.${didYouMean(hint) || (known.length <= 14 ? ` Use ${known.join(", ")}.` : " team.schema.json lists them all.")}`;
}

function choice(value: unknown, options: unknown[]): string {
  const names = options.filter((option) => typeof option === "string");
  const hint = typeof value === "string" ? nearest(value, names) : undefined;
  return `It must be one of ${names.join(", ")}.${didYouMean(hint)}`;
}

/** `written` gives the value at a path as the file has it, before its variables are filled in. */
export function mistakesOf(issue: z.core.$ZodIssue, written: (path: Path) => unknown): Mistake[] {
  const { path } = issue;
  const value = written(path);
  const one = (message: string): Mistake[] => [{ path, message }];
  switch (issue.code) {
    case "unrecognized_keys":
      return issue.keys.map((key) => ({ path: [...path, key], message: unknownKey(key, issue.message.split(",")) }));
    case "invalid_key":
      return issue.issues.flatMap((inner) => mistakesOf({ ...inner, path }, () => path.at(-1)));
    case "invalid_type":
      if (value === undefined) return one("It is missing. Add it.");
      if (value === null) return one("It has no value. Give one, or remove it.");
      return one(`It must be ${TYPES[issue.expected] ?? "indented lines of key: value"}.`);
    case "invalid_value":
      return one(choice(value, issue.values));
    case "invalid_union":
      return one("options" in issue && Array.isArray(issue.options) ? choice(value, issue.options) : issue.message);
    case "too_small":
      return one(
        /array|string/.test(issue.origin) ? "It is empty. Fill it in." : `It must be at least ${issue.minimum}.`,
      );
    case "too_big":
      return one(`It must be at most ${issue.maximum}.`);
    case "custom": {
      const { known }: Complaint = issue.params ?? {};
      const shown = /string|number/.test(typeof value) ? String(value) : undefined;
      if (!known) return one(issue.message);
      const hint = shown && nearest(shown, known.values());
      // The hint is remedy enough.
      const problem = hint ? issue.message.replace(/\. .*/, ".") : issue.message;
      return [{ path, message: `${shown ? quoted(shown) : "It"} ${problem}${didYouMean(hint)}` }];
    }
    default:
      return one(issue.message);
  }
}
