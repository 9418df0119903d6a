import { type Options, parse } from "csv-parse/sync";
import type { Section } from "./file-types.ts";
import { recordSection } from "./records.ts";

const DELIMITERS = [",", "\t", ";", "|"];
const LENIENT: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: "\n" };
const SAMPLE_ROWS = 50;

const filled = (row: string[]): number => row.filter((cell) => cell.trim()).length;

/** A CSV file as text cells, without its empty rows. */
export interface Table {
  delimiter: string;
  /** A title or notes. */
  above: string[][];
  header: string[];
  /** A different one for each column, up to the last that holds anything. */
  names: string[];
  records: string[][];
}

/** Reads CSV as spreadsheets save it. The delimiter is detected unless it is given. */
export function parseTable(text: string, given?: string): Table {
  const [hint = "", declared] = /^"?sep=(.)"?[^\n\w]*\n/i.exec(text) ?? [];
  const body = text.slice(hint.length);
  const likeliest = () => DELIMITERS.map((each) => ({ each, fit: fit(body, each) })).sort((a, b) => b.fit - a.fit)[0];
  const delimiter = given ?? declared ?? likeliest()?.each ?? ",";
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
  const records = rows.slice(headerAt + 1);
  const last = [header, ...records].reduce((most, row) => Math.max(most, row.findLastIndex(Boolean)), -1);
  const names = new Set<string>();
  for (let column = 0; column <= last; column++) {
    let name = header[column]?.replace(/\s+/g, " ").trim() || `column ${column + 1}`;
    while (names.has(name)) name += ` ${column + 1}`;
    names.add(name);
  }
  return { delimiter, above: rows.slice(0, Math.max(0, headerAt)), header, names: [...names], records };
}

/** One document for each row. Rows above the header make one more. */
export function readTable(text: string): Section[] {
  const { delimiter, header, names, records, ...table } = parseTable(text);
  const above = records.length > 0 ? table.above : [...table.above, header];
  const decimalComma = header.map((_, column) =>
    hasDecimalComma(
      records.map((row) => row[column] ?? ""),
      delimiter,
    ),
  );
  return [
    { content: above.map((row) => row.filter(Boolean).join(" ")).join("\n") },
    ...records.map((row, at) => {
      const cells = row.map((cell, column) => [names[column], cell.trim(), column] as const).filter(([, cell]) => cell);
      const typed = cells.map(([name, cell, column]) => [name, numberIn(cell, decimalComma[column]) ?? cell]);
      return recordSection(Object.fromEntries(cells), at + 1, Object.fromEntries(typed));
    }),
  ];
}

/** Whether a column writes 1.234,5. Where only forms such as 1,234 occur, semicolons between the cells say that it does. */
export function hasDecimalComma(cells: string[], delimiter: string | undefined): boolean {
  const shows = (pattern: RegExp): boolean => cells.some((cell) => pattern.test(cell));
  return (
    shows(/^-?\d[\d.\s]*,(\d\d?|\d{4,})$/) || (delimiter === ";" && !shows(/^-?(0\.\d+|\d[\d,]*\.(\d\d?|\d{4,}))$/))
  );
}

/** The number that a cell spells in its column's style, for filters. Codes such as 007 and long ids are not numbers. */
export function numberIn(cell: string, decimalComma: boolean | undefined): number | undefined {
  const text = cell.normalize("NFKC").replace(/[.,]/g, (mark) => (!decimalComma ? mark : mark === "," ? "." : ","));
  const spelled = /^-?(0|[1-9]\d{0,14}|[1-9]\d{0,2}(,\d{3}){1,4})(\.\d+(e[+-]?\d\d?)?)?$/i;
  return spelled.test(text.replace(/(?<=^-?\d{1,3}) (?=\d{3}\.)/, ",")) ? Number(text.replace(/[, ]/g, "")) : undefined;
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
