// Puts the messages of a turn into words.
import type { JsonObject } from "@threadbus/core";
import type { ChatMessage } from "../model.ts";
import type { Formatter } from "./formatters.ts";
import { fillTemplate, placeholders } from "./template.ts";

/** The filled template, followed by whatever input it does not mention. */
export function userPrompt(
  input: string | JsonObject,
  template: string | undefined,
  variables: JsonObject | undefined,
  formatter: Formatter,
): string {
  if (template === undefined) return typeof input === "string" ? input : formatter.format(input);
  const fields = typeof input === "string" ? { input } : input;
  const used = placeholders(template);
  const unused = Object.entries(fields).filter(([name]) => !used.has(name));
  const filled = fillTemplate(template, { ...variables, ...fields });
  if (unused.length === 0) return filled;
  return `${filled}\n\n${typeof input === "string" ? input : formatter.format(Object.fromEntries(unused))}`;
}

export interface SystemParts {
  systemPrompt: string | undefined;
  outputInstructions: string | undefined;
  summary: string | undefined;
  contexts: string[];
}

/** At most one message, since many chat templates take no more. What changes least comes first, for prompt caches. */
export function systemMessages({ systemPrompt, outputInstructions, summary, contexts }: SystemParts): ChatMessage[] {
  const parts = [systemPrompt, outputInstructions];
  if (summary) parts.push(`The conversation so far:\n${enclose("summary", summary)}`);
  if (contexts.length > 0) {
    parts.push("Context that may help with the latest message:", ...contexts.map((text) => enclose("context", text)));
  }
  const content = parts.filter(Boolean).join("\n\n");
  return content ? [{ role: "system", content }] : [];
}

/** The text cannot close its own tag, and so pass for the prompt around it. */
export function enclose(tag: string, text: string): string {
  return `<${tag}>\n${text.replace(new RegExp(`</(?=${tag})`, "gi"), "<\\/")}\n</${tag}>`;
}
