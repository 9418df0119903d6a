import { isUtf8 } from "node:buffer";
import {
  decodeText,
  isRecord,
  type Json,
  type JsonObject,
  messageOf,
  readBytes,
  ThreadbusError,
} from "@threadbus/core";
import { loadTables, type Table } from "@threadbus/knowledge";
import { field } from "../engine/values.ts";
import { loose } from "../format/definition.ts";
import { quoted } from "../format/diagnostics.ts";
import { kindOf } from "../roots.ts";
import { badOption } from "../settings.ts";
import { type Access, appendTo, nothingToWrite, receipt, replace } from "./access.ts";
import { isSame, select } from "./query.ts";

/** A spreadsheet would run such a cell. An apostrophe before it makes it text, and the reader takes that off again. */
const FORMULA = /^'*\s*[=+\-@＝＋－＠]|^'*[\t\r]/;
const NUMBER = /^[+-]?\d+([.,]\d+)?(e[+-]?\d+)?$/i;

interface Sheet extends Table {
  bytes: Buffer;
}

async function open({ path, name, settings }: Access): Promise<Sheet | undefined> {
  if (!(await kindOf(path))) return undefined;
  const bytes = await readBytes(path);
  const text = await decodeText(bytes, name, { encoding: settings.text("encoding") });
  const { parseTable } = await loadTables();
  try {
    const table = parseTable(text, delimiterOf(settings));
    return { ...table, names: table.names.map(unguarded), bytes };
  } catch (cause) {
    throw new ThreadbusError("invalid_input", `${name} is not valid CSV (${messageOf(cause)}). Correct it.`, { cause });
  }
}

function unguarded(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

function delimiterOf(settings: Access["settings"]): string | undefined {
  return settings.text("delimiter")?.replace(/^(\\t|tab)$/i, "\t");
}

export async function read(access: Access): Promise<Json> {
  const { settings } = access;
  const sheet = await open(access);
  if (!sheet) return null;
  const { names, records } = await recordsOf(sheet, access);
  const columns = new Map(names.map((name) => [loose(name), name]));
  const column = (name: string): string | undefined => (names.includes(name) ? name : columns.get(loose(name)));
  const id = settings.get("document_id", "id");
  if (id !== undefined) {
    const key = column(settings.text("id_field") ?? "id");
    return (key ? records.find((record) => isSame(record[key], id)) : records[Number(id)]) ?? null;
  }
  const { sort, order, offset, limit, ...filters } = settings.object("query") ?? {};
  const known = Object.entries(filters).flatMap(([name, value]) => (column(name) ? [[column(name), value]] : []));
  const query = { ...Object.fromEntries(known), sort: sort && column(String(sort)), order, offset, limit };
  const rows = select([...records.entries()], ([, record]) => record, query);
  if (rows.length === 0) return null;
  return settings.oneOf("format", ["records", "dict"]) === "dict"
    ? Object.fromEntries(rows)
    : rows.map(([, record]) => record);
}

/** A column holds numbers only if every cell of it is one. */
async function recordsOf(
  sheet: Sheet,
  { settings, name: file }: Access,
): Promise<{ names: string[]; records: JsonObject[] }> {
  const { hasDecimalComma, numberIn } = await loadTables();
  const given = settings.list("headers");
  const names = given ?? sheet.names;
  const hasHeader = !given || given.map(loose).join() === sheet.names.map(loose).join();
  const rows = hasHeader ? sheet.records : [...sheet.above, sheet.header, ...sheet.records];
  const long = rows.findIndex((row) => row.slice(given?.length ?? sheet.header.length).some(Boolean));
  if (long >= 0) {
    const message = `Row ${long + 1} of ${file} has more cells than there are columns. Put quotes around a cell that holds ${quoted(sheet.delimiter)}.`;
    throw new ThreadbusError("invalid_input", message);
  }
  const decimal = settings.oneOf("decimal", [".", ","]);
  const columns = names.map((name, at): Json[] => {
    const cells = rows.map((row) => row[at]?.trim() ?? "");
    const comma = decimal ? decimal === "," : hasDecimalComma(cells, sheet.delimiter);
    const numbers = cells.map((cell) => (cell ? numberIn(cell, comma) : null));
    if (numbers.includes(undefined)) return cells.map((cell) => unguarded(cell) || null);
    const marked = cells.filter((cell) => /[.,]/.test(cell));
    // Only a point in a file of commas is safe to take as written.
    const isDoubtful =
      marked.every((cell) => /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(cell)) &&
      (sheet.delimiter !== "," || marked[0]?.includes(","));
    if (decimal || !marked[0] || !isDoubtful) return numbers as Json[];
    const message = `In the column ${quoted(name)} of ${file}, ${marked[0]} may be a fraction or a thousand. Set the option decimal to "." or ",".`;
    throw new ThreadbusError("invalid_input", message);
  });
  return {
    names,
    records: rows.map((_, row) => Object.fromEntries(names.map((name, at) => [name, columns[at]?.[row]]))),
  };
}

function rowsIn({ settings, fields }: Access): JsonObject[] {
  const [[soleName = "data", sole] = []] = fields;
  const given = settings.get("data");
  const data = given ?? (fields.length === 1 ? sole : Object.fromEntries(fields));
  const rows = [data ?? []]
    .flat()
    .map((row) => (isRecord(row) ? row : { [given === undefined ? soleName : "data"]: row }));
  if (!Array.isArray(data) && rows.every((row) => Object.values(row).every((value) => value === null)))
    throw nothingToWrite();
  return rows;
}

function cellOf(value: Json | undefined): string {
  const text = typeof value === "string" ? value : value === null || value === undefined ? "" : JSON.stringify(value);
  return FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
}

export async function write(access: Access): Promise<object> {
  const { path, name, settings } = access;
  const named = settings.text("mode")?.toLowerCase();
  if (named === "delete") throw badOption("csv_writer cannot delete. Use the mode write, append or update.");
  const mode = named === "write" || named === "update" ? named : "append";
  const rows = rowsIn(access);
  const exists = (await kindOf(path)) !== undefined;
  if (!exists && settings.flag("auto_create_files") === false)
    throw badOption(`${name} does not exist, and auto_create_files is off.`);
  const sheet = mode === "write" ? undefined : await open(access);

  const fixed = Array.isArray(settings.get("headers")) ? settings.list("headers") : undefined;
  const names = [...(sheet?.names ?? [])];
  const header = names.map((_, at) => sheet?.header[at] ?? "");
  const positions = new Map<string, number>();
  for (const key of new Set(fixed ?? rows.flatMap((row) => Object.keys(row)))) {
    const at = names.includes(key) ? names.indexOf(key) : (sheet?.names.map(loose).indexOf(loose(key)) ?? -1);
    positions.set(key, at >= 0 ? at : names.push(key) - 1);
    if (at < 0) header.push(cellOf(key));
  }
  const records = sheet?.records ?? [];
  const before = records.length;
  const key = mode === "update" ? idColumn([...positions.keys()], settings.text("id_field")) : undefined;
  const byId = new Map(key ? records.map((record) => [record[positions.get(key) ?? -1], record]) : []);
  for (const row of rows) {
    const id = key ? cellOf(field(row, key)) : "";
    const record = (id && byId.get(id)) || (records[records.push([]) - 1] as string[]);
    byId.set(id, record);
    for (const [column, at] of positions) if (Object.hasOwn(row, column)) record[at] = cellOf(row[column]);
  }

  const delimiter = delimiterOf(settings) ?? sheet?.delimiter ?? (/\.tsv$/i.test(path) ? "\t" : ",");
  const quoteAll = /^(quote_)?all$|^1$/i.test(settings.text("quoting") ?? "");
  const eol = sheet?.bytes.includes("\r") ? "\r\n" : "\n";
  const quote = (cell = ""): string =>
    quoteAll || /["\n\r,;\t]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const line = (cells: string[], width = names.length): string =>
    Array.from({ length: Math.max(width, cells.length) }, (_, at) => quote(cells[at])).join(delimiter) + eol;
  const isPlain = !sheet || (isUtf8(sheet.bytes) && !sheet.bytes.includes(0));
  if (sheet && isPlain && names.length === sheet.names.length && records.length === before + rows.length) {
    const unended = /[^\r\n]/.test(sheet.bytes.toString("latin1", sheet.bytes.length - 1));
    await appendTo(
      path,
      (unended ? eol : "") +
        records
          .slice(before)
          .map((record) => line(record))
          .join(""),
    );
  } else {
    // The mark tells Excel that a file which was in another encoding is now UTF-8.
    const mark = !isPlain || sheet?.bytes.toString("hex", 0, 3) === "efbbbf" ? "\ufeff" : "";
    const top = names.length > 0 ? [...(sheet?.above ?? []).map((row) => line(row, 0)), line(header)] : [];
    await replace(path, mark + [...top, ...records.map((record) => line(record))].join(""));
  }
  return receipt(access, mode, { rows_written: rows.length, total_affected: rows.length, created_new: !exists });
}

function idColumn(names: string[], given: string | undefined): string | undefined {
  if (given && !names.includes(given)) throw badOption(`The data has no field ${quoted(given)}, which id_field names.`);
  return given ?? [/^id$/i, /_id$/i, /^id_/i].map((pattern) => names.find((name) => pattern.test(name))).find(Boolean);
}
