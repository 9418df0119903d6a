import { decodeText, type Json, messageOf, readBytes, ThreadbusError, unfenced } from "@threadbus/core";
import { loadTables, type Table } from "@threadbus/knowledge";
import { kindOf } from "../roots.ts";
import type { Access } from "./access.ts";

/** A spreadsheet would run such a cell. An apostrophe before it makes it text, and the reader takes that off again. */
const FORMULA = /^'*\s*[=+\-@＝＋－＠]|^'*[\t\r]/;
const NUMBER = /^[+-]?\d+([.,]\d+)?(e[+-]?\d+)?$/i;

export interface Sheet extends Table {
  bytes: Buffer;
}

export async function open({ path, name, settings }: Access): Promise<Sheet | undefined> {
  if (!(await kindOf(path))) return undefined;
  const bytes = await readBytes(path);
  const text = await decodeText(bytes, name, { encoding: settings.text("encoding") });
  const { parseTable } = await loadTables();
  try {
    const table = parseTable(unfenced(text), delimiterOf(settings));
    return { ...table, names: table.names.map(unguarded), bytes };
  } catch (cause) {
    throw new ThreadbusError("invalid_input", `${name} is not valid CSV (${messageOf(cause)}). Correct it.`, { cause });
  }
}

export function unguarded(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

export function delimiterOf(settings: Access["settings"]): string | undefined {
  return settings.text("delimiter")?.replace(/^(\\t|tab)$/i, "\t");
}

export function cellOf(value: Json | undefined): string {
  const text = typeof value === "string" ? value : value === null || value === undefined ? "" : JSON.stringify(value);
  return FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
}
