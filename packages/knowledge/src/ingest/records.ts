import { isRecord, type Json, type JsonObject, messageOf, parseJson } from "@threadbus/core";
import { invalid } from "../invalid.ts";
import { isScalar } from "../search/filter.ts";
import { respelled, type Section } from "./file-types.ts";

/** Longer values are text to search, not labels to filter by. */
const MAX_LABEL = 200;
const MAX_LABELS = 50;

const tidy = (value: unknown): unknown => (typeof value === "string" ? respelled(value).trim() : value);

/** A record as a document: `name: value` lines, with its short `fields` as metadata. `row` counts from 1. */
export function recordSection(record: Json, row: number, fields: Json = record): Section {
  const labels = Object.entries(
    isRecord(fields) ? { ...fields, ...(isRecord(fields.metadata) && fields.metadata) } : {},
  )
    .filter(([, value]) => [value].flat().every(isScalar) && String(value).length <= MAX_LABEL)
    .map(([name, value]) => [respelled(name), Array.isArray(value) ? value.map(tidy) : tidy(value)])
    .slice(0, MAX_LABELS);
  return {
    part: `#row=${row}`,
    content: linesOf(record, "").join("\n"),
    metadata: { ...Object.fromEntries(labels), row },
  };
}

function linesOf(value: Json | undefined, name: string): string[] {
  if (Array.isArray(value) && !value.every(isScalar)) return value.flatMap((item) => linesOf(item, name));
  if (isRecord(value))
    return Object.entries(value).flatMap(([key, item]) => linesOf(item, name ? `${name}.${key}` : key));
  const text = [value ?? ""].flat().join(", ").trim();
  return text ? [name ? `${name}: ${text}` : text] : [];
}

/** Reads JSON or JSON Lines, whichever the text is, since files of each go by the other's ending. */
export function readRecords(given: string): Section[] {
  const text = strict(given);
  const whole = parseJson(text) ?? parseLines(text);
  if (Array.isArray(whole)) return whole.map((record, at) => recordSection(record, at + 1));
  // Exports often wrap their records, as in { "count": 2, "articles": [...] }.
  const lists = Object.entries(isRecord(whole) ? whole : {}).filter(
    ([, value]) => Array.isArray(value) && value.some(isRecord),
  );
  const [name, records] = (lists.length === 1 && lists[0]) || [];
  if (name === undefined || !Array.isArray(records)) return [recordSection(whole, 1)];
  const rest = linesOf({ ...(whole as JsonObject), [name]: undefined }, "").join("\n");
  return [{ content: rest }, ...records.map((record, at) => recordSection(record, at + 1))];
}

function parseLines(text: string): Json[] {
  const lines = text.split("\n").map((line) => line.trim().replace(/,$/, ""));
  const values = lines.map((line) => (line ? parseJson(line) : null));
  const broken = values.indexOf(undefined);
  if (broken < 0) return values.filter((value) => value !== null && value !== undefined);
  if (values.slice(0, broken).some(isRecord))
    throw invalid(`Line ${broken + 1} is not valid JSON. Correct or remove that line.`);
  try {
    return JSON.parse(text); // For its account of what is wrong.
  } catch (cause) {
    throw invalid(`It is not valid JSON (${messageOf(cause).replace(/\s+/g, " ").slice(0, 120)}). Correct it.`, cause);
  }
}

/** A string, a comment, a comma before a closing bracket, or a number. */
const TOKEN =
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|,(?=\s*[\]}])|NaN|-?Infinity|-?\d[\d.eE+-]*/g;

/**
 * Drops the comments and last commas that people write, and quotes the NaN that Python writes.
 * Whole numbers too long for a double, such as ids, are quoted too, or they would lose their last digits.
 */
function strict(text: string): string {
  return text.replace(TOKEN, (token) => {
    if (token.startsWith('"')) return token;
    if (/^[/,]/.test(token)) return token.replace(/[^\n]/g, " ");
    return /^-?(\d{16,}|Infinity)$|NaN/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
  });
}
