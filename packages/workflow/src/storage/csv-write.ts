import { isUtf8 } from "node:buffer";
import { isRecord, type Json, type JsonObject } from "@threadbus/core";
import { loadTables } from "@threadbus/knowledge";
import { field } from "../engine/values.ts";
import { loose } from "../format/definition.ts";
import { quoted } from "../format/diagnostics.ts";
import { kindOf } from "../roots.ts";
import { badOption } from "../settings.ts";
import { type Access, appendTo, nothingToWrite, receipt, replace } from "./access.ts";
import { cellOf, delimiterOf, open, type Sheet } from "./csv-sheet.ts";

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

export async function write(access: Access): Promise<object> {
  const { path, name, settings } = access;
  const named = settings.text("mode")?.toLowerCase() ?? "append";
  if (named === "delete") throw badOption("csv_writer cannot delete. Use the mode write, append or update.");
  const mode = named === "write" || named === "update" ? named : "append";
  if (mode !== named)
    access.host.logger.warn({ file: name }, `There is no mode ${quoted(named)}, so rows are appended.`);
  const rows = rowsIn(access);
  const exists = (await kindOf(path)) !== undefined;
  if (!exists && settings.flag("auto_create_files") === false)
    throw badOption(`${name} does not exist, and auto_create_files is off.`);
  const sheet = mode === "write" ? undefined : await open(access);

  const fixed = typeof settings.get("headers") === "boolean" ? undefined : settings.list("headers");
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
  const commas = sheet ? await columnsWithDecimalComma(sheet) : [];
  const cellAt = (at: number, value: Json | undefined): string =>
    commas[at] && typeof value === "number" ? cellOf(value).replace(".", ",") : cellOf(value);
  const key = mode === "update" ? idColumn([...positions.keys()], settings.text("id_field")) : undefined;
  const byId = new Map(key ? records.map((record) => [record[positions.get(key) ?? -1], record]) : []);
  for (const row of rows) {
    const id = key ? cellAt(positions.get(key) ?? -1, field(row, key)) : "";
    const record = (id && byId.get(id)) || (records[records.push([]) - 1] as string[]);
    byId.set(id, record);
    for (const [column, at] of positions) if (Object.hasOwn(row, column)) record[at] = cellAt(at, row[column]);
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

async function columnsWithDecimalComma({ names, records, delimiter }: Sheet): Promise<boolean[]> {
  const { hasDecimalComma } = await loadTables();
  return names.map((_, at) =>
    hasDecimalComma(
      records.map((record) => record[at]?.trim() ?? ""),
      delimiter,
    ),
  );
}

function idColumn(names: string[], given: string | undefined): string | undefined {
  if (given && !names.includes(given)) throw badOption(`The data has no field ${quoted(given)}, which id_field names.`);
  return given ?? [/^id$/i, /_id$/i, /^id_/i].map((pattern) => names.find((name) => pattern.test(name))).find(Boolean);
}
