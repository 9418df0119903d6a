import { isRecord, type Json, type JsonObject, messageOf, parseJson } from "@threadbus/core";
import { invalid } from "../documents.ts";
import { isScalar } from "../search/filter.ts";
import type { Section } from "./file-types.ts";

/** Longer values are text to search, not labels to filter by. */
const MAX_LABEL = 200;
const MAX_LABELS = 50;

/** A record as a document: `name: value` lines, with its short fields as metadata. `row` counts from 1. */
export function recordSection(record: Json, row: number): Section {
  const labels = Object.entries(
    isRecord(record) ? { ...record, ...(isRecord(record.metadata) && record.metadata) } : {},
  )
    .filter(([, value]) => [value].flat().every(isScalar) && String(value).length <= MAX_LABEL)
    .slice(0, MAX_LABELS);
  return {
    part: `#row=${row}`,
    content: linesOf(record, "").join("\n"),
    metadata: { ...(Object.fromEntries(labels) as JsonObject), row },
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
export function readRecords(text: string): Section[] {
  const lines = text.split("\n");
  let whole: Json;
  try {
    whole = parse(text);
  } catch (cause) {
    if (!text.trim()) return [];
    if (parseJson(lines.find((line) => line.trim()) ?? "") === undefined) {
      throw invalid(
        `It is not valid JSON (${messageOf(cause).replace(/\s+/g, " ").slice(0, 120)}). Correct it.`,
        cause,
      );
    }
    whole = lines.flatMap((line, at) => {
      if (!line.trim()) return [];
      if (parseJson(line) === undefined)
        throw invalid(`Line ${at + 1} is not valid JSON. Correct or remove that line.`);
      return [parse(line)];
    });
  }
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

/** Whole numbers too long for a double, such as ids, become text rather than lose their last digits. */
function parse(text: string): Json {
  if (!/[:,[]\s*-?\d{16}/.test(text)) return JSON.parse(text);
  const quoteLong = (token: string) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
  return JSON.parse(text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, quoteLong));
}
