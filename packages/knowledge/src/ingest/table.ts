import { type Options, parse } from "csv-parse/sync";
import type { Section } from "./file-types.ts";
import { recordSection } from "./records.ts";

const DELIMITERS = [",", "\t", ";", "|"];
const LENIENT: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: "\n" };
const SAMPLE_ROWS = 50;

const filled = (row: string[]): number => row.filter((cell) => cell.trim()).length;

/** Reads CSV as spreadsheets save it, one document for each row. Rows above the header make one more. */
export function readTable(text: string): Section[] {
  const [hint = "", declared] = /^"?sep=(.)"?[^\n\w]*\n/i.exec(text) ?? [];
  const body = text.slice(hint.length);
  const delimiter =
    declared ?? DELIMITERS.map((each) => ({ each, fit: fit(body, each) })).sort((a, b) => b.fit - a.fit)[0]?.each;
  const rows = rowsOf(body, { delimiter });
  // The header is the first row that is about as full as the table; a title or a note above it is not.
  const width =
    commonest(
      rows
        .slice(0, SAMPLE_ROWS)
        .map(filled)
        .filter((count) => count > 1),
    ).value ?? 1;
  const headerAt = rows.findIndex((row) => filled(row) > width / 2 && filled(row) >= Math.min(2, width));
  const header = rows[headerAt] ?? [];
  const names: string[] = [];
  const nameOf = (column: number): string => {
    const name = header[column]?.replace(/\s+/g, " ").trim() || `column ${column + 1}`;
    names[column] ??= names.includes(name) ? `${name} ${column + 1}` : name;
    return names[column];
  };
  const records = rows.slice(headerAt + 1);
  const above = rows.slice(0, records.length > 0 ? headerAt : undefined);
  return [
    { content: above.map((row) => row.filter(Boolean).join(" ")).join("\n") },
    ...records.map((row, at) => {
      const cells = row.map((cell, column) => [nameOf(column), cell.trim()] as const).filter(([, cell]) => cell);
      return recordSection(Object.fromEntries(cells.map(([name, cell]) => [name, typed(cell)])), at + 1);
    }),
  ];
}

/** A cell is a number only if nothing of its spelling is lost, so that 007 and 1.50 stay as written. */
function typed(cell: string): string | number {
  return String(Number(cell)) === cell && Number.isFinite(Number(cell)) ? Number(cell) : cell;
}

function rowsOf(text: string, options: Options): string[][] {
  const attempt = (more: Options): string[][] => parse(text, { ...LENIENT, ...options, ...more }).filter(filled);
  try {
    return attempt({ trim: true }); // Finds the quotes of `a, "b, c"`, but refuses `"b" c`.
  } catch {
    return attempt({});
  }
}

/** How many rows the delimiter cuts into the same number of cells. Between equals, more cells win. */
function fit(text: string, delimiter: string): number {
  try {
    const rows = rowsOf(text, { delimiter, to: SAMPLE_ROWS });
    const { value = 0, times } = commonest(rows.map((row) => row.length).filter((length) => length > 1));
    return times + value / 1000;
  } catch {
    return 0;
  }
}

function commonest(values: number[]): { value: number | undefined; times: number } {
  const counted = values.map((value) => ({ value, times: values.filter((other) => other === value).length }));
  return counted.sort((a, b) => b.times - a.times || b.value - a.value)[0] ?? { value: undefined, times: 0 };
}
