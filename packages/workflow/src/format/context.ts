// The Context cell: a literal, a subgraph reference, `key:value` pairs or plain text.
import type { Json, JsonObject } from "@threadbus/core";
import { parseLiteral, readLiteral } from "./literal.ts";

export interface Context {
  options: JsonObject;
  /** Why a cell that starts like a literal is kept as text. */
  problem?: string;
  tooDeep?: boolean;
}

const SUBGRAPH = /^\{\s*(workflow|workflow_field)\s*=([^{}]*)\}$/;
const KEY = /\s*([\p{L}_][\p{L}\d_]*):(?!\/\/)/uy;

export function parseContext(cell: string): Context {
  const [, key, reference] = SUBGRAPH.exec(cell) ?? [];
  if (key) return { options: { [key]: reference?.trim() } };
  if (!cell.startsWith("{")) return { options: Object.fromEntries(pairsOf(cell)) };
  const literal = parseLiteral(cell);
  return "value" in literal ? { options: literal.value as JsonObject } : { options: {}, ...literal };
}

function pairsOf(cell: string): [string, Json][] {
  const pairs: [string, Json][] = [];
  const keyAt = (at: number): RegExpExecArray | null => {
    KEY.lastIndex = at;
    return KEY.exec(cell);
  };
  for (let key = keyAt(0); key; ) {
    const from = key.index + key[0].length;
    let next: RegExpExecArray | null = null;
    // Nothing inside a quoted value starts a pair.
    const quote = /^\s*["'“‘]/.test(cell.slice(from, from + 8)) ? readLiteral(cell, from, true) : undefined;
    let at = quote && "end" in quote ? quote.end : from;
    for (let depth = 0; at < cell.length; at++) {
      const char = cell[at] as string;
      if ("{[(".includes(char)) depth++;
      else if ("}])".includes(char)) depth = Math.max(0, depth - 1);
      else if (char === "," && depth === 0) next = keyAt(at + 1);
      if (next) break;
    }
    pairs.push([key[1] as string, converted(cell.slice(from, at).trim())]);
    key = next;
  }
  return pairs;
}

/** Digits that a number would not keep, as in 007 or a long id, stay text. */
function converted(text: string): Json {
  if (/^[+-]?(0\d|\d{16})|^none$/i.test(text)) return text;
  const literal = parseLiteral(text);
  return "value" in literal ? literal.value : text;
}
