import type { JsonObject } from "@threadbus/core";

/** One row of a workflow file, as plain JSON. Nothing in it is resolved or expanded yet. */
export interface NodeDefinition {
  name: string;
  type: string;
  /** The physical line on which the row starts; 0 in a graph built in code. */
  line: number;
  edge: string[];
  success: string[];
  failure: string[];
  inputs: string[];
  outputs: string[];
  prompt: string;
  description: string;
  /** The Context cell as written, and the options read from it. */
  context: string;
  options: JsonObject;
  toolSource: string;
  tools: string[];
}

/** The first node is the entry. */
export interface GraphDefinition {
  name: string;
  nodes: NodeDefinition[];
}

export function blankNode(name: string): NodeDefinition {
  const routes = { edge: [], success: [], failure: [] };
  const texts = { prompt: "", description: "", context: "", toolSource: "" };
  return { name, type: "default", line: 0, ...routes, inputs: [], outputs: [], ...texts, options: {}, tools: [] };
}

/** The name in `func:name`. */
export function functionName(text: string): string | undefined {
  return /^func:/i.test(text) ? text.slice(5).trim() : undefined;
}

/** Where no node has such a name, it ends the branch. */
export function isEnd(target: string): boolean {
  return /^(end|__end__)$/i.test(target);
}

/** A name without its letter case, spaces, `_` and `-`. */
export function loose(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_-]+/g, "");
}

/** A value is read under `from` and given as `to`. */
export interface Mapping {
  from: string;
  to: string;
}

/** Reads `name`, `from:to` and `to=from`. */
export function mappingOf(field: string): Mapping {
  const at = field.search(/[:=]/);
  if (at < 0) return { from: field, to: field };
  const [left, right] = [field.slice(0, at).trim(), field.slice(at + 1).trim()];
  return field[at] === ":" ? { from: left, to: right } : { from: right, to: left };
}

/** The filled items of a list, trimmed. In a spreadsheet, people also give each a line of the cell. */
export function itemsOf(cell: string, separator = /[|\n]/): string[] {
  return cell
    .split(separator)
    .map((item) => item.trim())
    .filter(Boolean);
}

/** A list of fields, which may use commas where it has no pipe. */
export function fieldsOf(cell: string): string[] {
  return cell.includes("|") ? itemsOf(cell) : itemsOf(cell, /[,\n]/);
}
