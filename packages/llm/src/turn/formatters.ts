// The ways in which named fields are written for a model and read back from it.
import { isRecord, type Json, type JsonObject } from "@threadbus/core";
import { asText } from "../text.ts";
import { jsonValues } from "./lenient-json.ts";

/** Turns fields into text and back. `fields` are the names that are expected, if any are known. */
export interface Formatter {
  /** Writes an input object for the model. */
  format(values: JsonObject): string;
  /** Reads a reply. What it throws is shown to the model, which then tries again. */
  parse(text: string, fields: string[]): JsonObject;
  /** Tells the model how to write its reply. */
  instructions(fields: string[]): string;
}

function entriesOf(values: JsonObject): [string, Json][] {
  return Object.entries(values).filter((entry): entry is [string, Json] => entry[1] !== undefined);
}

function embeddedObject(text: string): JsonObject | undefined {
  for (const value of jsonValues(text)) if (isRecord(value)) return value;
  return undefined;
}

/** The expected field that a label means, whatever its case, spacing or emphasis. */
function fieldFor(label: string, fields: string[]): string | undefined {
  const bare = (name: string): string => name.toLowerCase().replace(/[\s*_`#:-]+/g, "");
  return fields.find((field) => field === label) ?? fields.find((field) => bare(field) === bare(label));
}

function named(fields: string[]): string {
  return fields.length > 0 ? ` The fields are: ${fields.join(", ")}.` : "";
}

function joined(parts: Map<string, string[]>): JsonObject {
  return Object.fromEntries([...parts].map(([key, lines]) => [key, lines.join("\n").trim()]));
}

function linesFor(parts: Map<string, string[]>, key: string): string[] {
  const lines = parts.get(key) ?? [];
  parts.set(key, lines);
  return lines;
}

const json: Formatter = {
  format: (values) => JSON.stringify(values),
  instructions: (fields) => `Reply with one JSON object and nothing else.${named(fields)}`,
  parse(text) {
    const value = embeddedObject(text);
    if (!value) throw new Error("it holds no JSON object");
    return value;
  },
};

const paragraph: Formatter = {
  format: (values) =>
    entriesOf(values)
      .map(([key, value]) => `${key}:\n${asText(value)}`)
      .join("\n\n"),
  instructions: (fields) => `Start each field on a new line with its name and a colon, then its value.${named(fields)}`,
  parse(text, fields) {
    const parts = new Map<string, string[]>();
    let lines: string[] | undefined;
    for (const line of text.split(/\r?\n/)) {
      const [head, label] = /^([^\s:][^:]{0,99}):(?!\/\/)(?:\*\*(?=\s|$))?\s*/.exec(line) ?? [];
      const key = label && (fields.length > 0 ? fieldFor(label, fields) : label.replaceAll("*", "").trim());
      if (key) lines = linesFor(parts, key);
      lines?.push(key ? line.slice(head?.length) : line);
    }
    if (parts.size === 0) throw new Error('it has no line of the form "name: value"');
    return joined(parts);
  },
};

interface Section {
  level: number;
  lines: string[];
  children: Map<string, Section>;
}

function sectionValue({ lines, children }: Section): Json {
  const text = lines.join("\n").trim();
  if (children.size === 0) return text;
  const nested = [...children].map(([title, child]) => [title, sectionValue(child)]);
  return Object.fromEntries(text ? [["_content", text], ...nested] : nested);
}

function headings(values: JsonObject, level: number): string[] {
  return entriesOf(values).flatMap(([key, value]) => {
    if (key === "_content") return [asText(value)];
    const body = isRecord(value) && level < 6 ? headings(value, level + 1) : [asText(value)];
    return [`${"#".repeat(level)} ${key}`, ...body];
  });
}

const markdown: Formatter = {
  format: (values) => headings(values, 1).join("\n\n"),
  instructions: (fields) => `Reply in Markdown, with each field under a heading "# name".${named(fields)}`,
  parse(text, fields) {
    const root: Section = { level: 0, lines: [], children: new Map() };
    let path = [root];
    let fence: string | undefined;
    for (const line of text.split(/\r?\n/)) {
      const marks = /^\s*(`{3,}|~{3,})/.exec(line)?.[1];
      if (marks) fence = fence === undefined ? marks : marks.startsWith(fence) ? undefined : fence;
      const [, hashes, title] = (fence === undefined && /^(#{1,6})\s+(\S.*)/.exec(line)) || [];
      if (!hashes || !title) {
        path.at(-1)?.lines.push(line);
        continue;
      }
      path = path.filter(({ level }) => level < hashes.length);
      const { children } = path.at(-1) ?? root;
      const key = fieldFor(title, fields) ?? title.trim();
      const section = children.get(key) ?? { level: hashes.length, lines: [], children: new Map() };
      children.set(key, section);
      path.push(section);
    }
    const value = sectionValue(root);
    return isRecord(value) ? value : (embeddedObject(text) ?? { content: value });
  },
};

const tagged: Formatter = {
  format: (values) =>
    entriesOf(values)
      .map(([key, value]) => `<${key}>${asText(value)}</${key}>`)
      .join("\n"),
  instructions: (fields) => `Write each field as <name>value</name>.${named(fields)}`,
  parse(text, fields) {
    const parts = new Map<string, string[]>();
    let open: { key: string; from: number } | undefined;
    const close = (end: number): void => {
      if (open) linesFor(parts, open.key).push(text.slice(open.from, end).trim());
    };
    for (const { 0: tag, 1: slash, 2: label = "", index } of text.matchAll(/<(\/?)([^<>\n]{1,100})>/g)) {
      const key = fields.length > 0 ? fieldFor(label, fields) : /^[\p{L}\d_-]+$/u.test(label) && label;
      if (!key || (slash && key !== open?.key)) continue;
      close(index);
      open = slash ? undefined : { key, from: index + tag.length };
    }
    close(text.length);
    const values = parts.size > 0 ? joined(parts) : embeddedObject(text);
    if (!values) throw new Error("it has no field of the form <name>value</name>");
    return values;
  },
};

const text: Formatter = {
  format: paragraph.format,
  instructions: () => "",
  parse: (reply, fields) => Object.fromEntries((fields.length > 0 ? fields : ["content"]).map((key) => [key, reply])),
};

/** The built-in formatters. */
export const formatters = { json, paragraph, markdown, tagged, text };
