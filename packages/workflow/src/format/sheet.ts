// Finds the separator and the header of a workflow file, and gives its rows by column.
import { unfenced } from "@threadbus/core";
import { COLUMN_NAMES, type Column, columnOf, DEFAULT_COLUMNS } from "./columns.ts";
import { type Findings, quoted } from "./diagnostics.ts";
import { type Row, Tokenizer } from "./tokenizer.ts";

const MAX_ROWS = 100_000;
const DELIMITERS = [",", ";", "\t", "|"];
/** How far down the header may stand, below a title and notes. */
const HEADER_WITHIN = { rows: 20, characters: 256 * 1024 };
const SEP_LINE = /^"?sep=(.)"?[^\n\w]*(?=\n)/i;

export interface SheetRow {
  line: number;
  cells: Partial<Record<Column, string>>;
}

export function readSheet(source: string, findings: Findings): SheetRow[] {
  const inner = unfenced(source);
  const [hint = "", declared] = SEP_LINE.exec(inner) ?? [];
  // The line of a fence still counts.
  const text = (inner === source ? "" : "\n") + inner.slice(hint.length);
  const { delimiter, header } = layoutOf(text.slice(0, HEADER_WITHIN.characters), declared ? [declared] : DELIMITERS);
  const columns = header ? columnsOf(header, findings) : DEFAULT_COLUMNS;
  if (!columns) return [];
  const tokenizer = new Tokenizer(text, delimiter);
  while (header && (tokenizer.next(true)?.line ?? header.line) < header.line);
  tokenizer.contextColumn = columns.indexOf("Context");

  const rows: SheetRow[] = [];
  const known = columns.flatMap((column, at) => (column ? { column, at } : []));
  const unnamed = new Set(header?.cells.flatMap((name, at) => (name ? [] : at)));
  for (let row = tokenizer.next(); row; row = tokenizer.next()) {
    const { line, cells } = row;
    if (rows.length === MAX_ROWS) {
      findings.add("TooLarge", { line }, `The file has more than ${MAX_ROWS.toLocaleString("en")} rows. Split it.`);
      return [];
    }
    // Files that were joined repeat their header.
    if (header && known.every(({ column, at }) => columnOf(cells[at] ?? "") === column)) continue;
    checkShape(row, columns, findings);
    for (const [at, cell] of cells.entries()) {
      if (!cell || !unnamed.delete(at)) continue;
      findings.add("UnknownColumn", { line }, `Column ${at + 1} has no header, so ${quoted(cell)} is ignored.`);
    }
    const named: SheetRow["cells"] = {};
    for (const { column, at } of known) named[column] = cells[at];
    rows.push({ line, cells: named });
  }
  if (rows.length === 0)
    findings.add("EmptyFile", { line: header?.line ?? 1 }, "There are no rows. Add one for each node.");
  else if (!header) {
    const message = `No row names the columns GraphName and Node, so they are taken as ${DEFAULT_COLUMNS.join(", ")}.`;
    findings.add("MissingHeader", { line: rows[0]?.line }, message);
  }
  return rows;
}

/** The header is the row that names the most columns, under any separator. */
function layoutOf(start: string, delimiters: string[]): { delimiter: string; header: Row | undefined } {
  let best = { delimiter: ",", header: undefined as Row | undefined, score: -1 };
  for (const delimiter of delimiters) {
    const tokenizer = new Tokenizer(start, delimiter);
    for (let count = 0; count < HEADER_WITHIN.rows; count++) {
      const row = tokenizer.next(true);
      if (!row) break;
      const known = new Set(row.cells.map(columnOf).filter(Boolean));
      // A row of data may hold a word such as "agent" or "output" too.
      const isHeader =
        (known.has("GraphName") && known.has("Node")) || known.size > Math.max(1, row.cells.filter(Boolean).length / 2);
      const score = isHeader ? 1 + known.size : 1 - 1 / row.cells.length;
      if (score > best.score) best = { delimiter, header: isHeader ? row : undefined, score };
    }
  }
  return best;
}

function columnsOf({ line, cells }: Row, findings: Findings): (Column | undefined)[] | undefined {
  const columns = cells.map(columnOf);
  let usable = true;
  for (const [at, name] of cells.entries()) {
    const column = columns[at];
    if (!column) {
      if (name) findings.add("UnknownColumn", { line }, `The column ${quoted(name)} is ignored.`, [name, COLUMN_NAMES]);
    } else if (columns.indexOf(column) < at) {
      const both = `${quoted(cells[columns.indexOf(column)] ?? "")} and ${quoted(name)}`;
      findings.add("DuplicateColumn", { line, column }, `${both} both name the column ${column}. Keep one of them.`);
      usable = false;
    }
  }
  for (const column of ["GraphName", "Node"] as const) {
    if (columns.includes(column)) continue;
    findings.add("MissingColumn", { line, column }, `The header has no column ${column}. Add it.`);
    usable = false;
  }
  return usable ? columns : undefined;
}

function checkShape(row: Row, columns: (Column | undefined)[], findings: Findings): void {
  const { line, cells } = row;
  if (row.unclosed !== undefined) {
    const message = 'A quote opens here, and none closes the cell. Close it, and write a quote inside it as "".';
    findings.add("UnclosedQuote", { line, column: columns[row.unclosed] }, message);
    return;
  }
  if (row.repaired) {
    const message = "The cell is read by its braces. To make it CSV, put it in quotes and double the quotes inside.";
    findings.add("RepairedQuoting", { line, column: "Context" }, message);
  }
  if (cells.length <= columns.length) return;
  const counts = `The row has ${cells.length} cells for ${columns.length} columns`;
  const stray = cells.slice(columns.length).find(Boolean);
  const place = { line, column: columns.at(-1) };
  if (!stray) findings.add("ExtraCells", place, `${counts}. The rest are empty; check that none has shifted.`);
  else {
    const remedy = "Remove a separator, or put quotes around a cell that holds one.";
    findings.add("RowTooLong", place, `${counts}, which leaves ${quoted(stray)} over. ${remedy}`);
  }
}
