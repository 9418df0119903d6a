import { type JsonObject, ThreadbusError } from "@threadbus/core";
import { asText } from "../text.ts";

const PLACEHOLDER = /\{\{([\p{L}_][\p{L}\d_]*)\}\}|\{([\p{L}_][\p{L}\d_]*)\}/gu;

/** The names of a template's placeholders. */
export function placeholders(template: string): Set<string> {
  return new Set(Array.from(template.matchAll(PLACEHOLDER)).flatMap((match) => match[2] ?? []));
}

/** Fills each `{name}`, once: a value is never searched for placeholders. `{{name}}` gives `{name}`. */
export function fillTemplate(template: string, values: JsonObject): string {
  return template.replace(PLACEHOLDER, (_, escaped: string | undefined, name: string) => {
    if (escaped) return `{${escaped}}`;
    if (Object.hasOwn(values, name) && values[name] !== undefined) return asText(values[name]);
    const known = Object.keys(values).join(", ") || "none";
    const message = `The prompt has the placeholder {${name}}, but the values are: ${known}. Give it one, or write {{${name}}}.`;
    throw new ThreadbusError("invalid_input", message);
  });
}
