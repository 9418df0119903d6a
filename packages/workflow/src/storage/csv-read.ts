import { type Json, type JsonObject, ThreadbusError } from "@threadbus/core";
import { loadTables } from "@threadbus/knowledge";
import { loose } from "../format/definition.ts";
import { quoted } from "../format/diagnostics.ts";
import { badOption } from "../settings.ts";
import type { Access } from "./access.ts";
import { open, type Sheet, unguarded } from "./csv-sheet.ts";
import { isSame, select } from "./query.ts";

/** A minus sign, and the two ways of accountants. */
const NEGATIVE = /^−(\d.*)$|^\((\d[\d.,\s]*)\)$|^(\d[\d.,\s]*)-$/;
/** Among numbers, these stand for none. */
const NO_NUMBER = /^(#?n\/?a|nan|null|none|)$/i;

export async function read(access: Access): Promise<Json> {
  const { settings, name: file, host } = access;
  const sheet = await open(access);
  if (!sheet) return null;
  const { names, records } = await recordsOf(sheet, access);
  const columns = new Map(names.map((name) => [loose(name), name]));
  const column = (name: string): string | undefined => (names.includes(name) ? name : columns.get(loose(name)));
  const id = settings.get("document_id", "id");
  if (id !== undefined) {
    const named = settings.text("id_field");
    const key = column(named ?? "id");
    // The id would be taken for a row number, and give somebody else's row.
    if (named && !key && records.length > 0)
      throw badOption(`${file} has no column ${quoted(named)}. Correct id_field.`);
    return (key ? records.find((record) => isSame(record[key], id)) : records[Number(id)]) ?? null;
  }
  const { sort, order, offset, limit, ...filters } = settings.object("query") ?? {};
  for (const name of Object.keys(filters).filter((each) => records.length > 0 && !column(each))) {
    host.logger.warn({ file }, `There is no column ${quoted(name)}, so the query does not filter by it.`);
  }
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
  { settings, name: file, host }: Access,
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
    const signed = cells.map((cell) => cell.replace(NEGATIVE, "-$1$2$3"));
    const comma = decimal ? decimal === "," : hasDecimalComma(signed, sheet.delimiter);
    const numbers = signed.map((cell) => (NO_NUMBER.test(cell) ? null : numberIn(cell, comma)));
    const count = numbers.filter((number) => typeof number === "number").length;
    const odd = numbers.indexOf(undefined);
    if (odd >= 0 && count > rows.length / 2) {
      const problem = `row ${odd + 1} holds ${quoted(cells[odd] ?? "")}`;
      host.logger.warn({ file }, `The column ${quoted(name)} is read as text, not as numbers, because ${problem}.`);
    }
    if (odd >= 0 || count === 0) return cells.map((cell) => unguarded(cell) || null);
    const marked = signed.filter((cell) => /[.,]/.test(cell));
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
