// CSV as it is saved and as it is typed. A CSV library cannot do this: a Context cell may hold unquoted JSON.
import { readLiteral } from "./literal.ts";

export interface Row {
  line: number;
  /** Trimmed. */
  cells: string[];
  /** The Context cell was read by its braces, since its quoting was not CSV's. */
  repaired?: boolean;
  /** The position of a cell whose quote lacks its partner, so that it took the rows below. */
  unclosed?: number;
}

interface Cell {
  text: string;
  end: number;
}

const BACKSLASHED = /"(\{ *\\"(?:\\.|[^"\\\n])*)"/y;

/** Reads the rows of a text with `\n` line ends, passing over comments and rows with nothing in them. */
export class Tokenizer {
  /** The position of the Context column, once the header has told it. */
  contextColumn = -1;
  readonly #text: string;
  readonly #delimiter: string;
  #at = 0;
  #line = 1;

  constructor(text: string, delimiter: string) {
    this.#text = text;
    this.#delimiter = delimiter;
  }

  /** Where a header is expected, a `#` that is a cell by itself heads a column of row numbers, and is no comment. */
  next(mayBeHeader = false): Row | undefined {
    const text = this.#text;
    while (this.#at < text.length) {
      const start = this.#at;
      const row: Row = { line: this.#line, cells: [] };
      const first = this.#skipSpaces(start);
      if (text[first] === "#" && !(mayBeHeader && this.#endsCell(first + 1))) this.#at = this.#lineEnd(start) + 1;
      else {
        do {
          const cell = this.#cell(row);
          row.cells.push(cell.text.trim());
          this.#at = cell.end + 1;
        } while (text[this.#at - 1] === this.#delimiter);
      }
      for (let at = start; at < this.#at; at = this.#lineEnd(at) + 1) this.#line++;
      // A spreadsheet puts quotes around a comment that holds a comma.
      const filled = row.cells.filter(Boolean);
      if (row.unclosed !== undefined || filled.length > 1 || (filled[0] && !filled[0].startsWith("#"))) return row;
    }
    return undefined;
  }

  #cell(row: Row): Cell {
    const start = this.#skipSpaces(this.#at);
    const isQuoted = this.#text[start] === '"';
    const quoted = isQuoted ? this.#quoted(start) : undefined;
    const whole = quoted && this.#ending(quoted.text, quoted.end);
    if (whole) return whole;
    const braced = row.cells.length === this.contextColumn ? this.#braced(start, isQuoted) : undefined;
    if (braced) {
      if (isQuoted || braced.end !== this.#plain(start).end) row.repaired = true;
      return braced;
    }
    if (!isQuoted || start > this.#at) return this.#plain(start);
    // A quote that is followed by more text on a later line opens a cell of that line.
    if (!quoted || quoted.text.includes("\n")) row.unclosed ??= row.cells.length;
    if (!quoted) return { text: "", end: this.#text.length };
    const rest = this.#plain(quoted.end);
    return { text: quoted.text + rest.text, end: rest.end };
  }

  #plain(start: number): Cell {
    let end = start;
    while (!this.#endsCell(end)) end++;
    return { text: this.#text.slice(start, end), end };
  }

  #quoted(start: number): Cell | undefined {
    const text = this.#text;
    let close = text.indexOf('"', start + 1);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    return close < 0 ? undefined : { text: text.slice(start + 1, close).replaceAll('""', '"'), end: close + 1 };
  }

  /** `{"a": 1, "b": 2}`: bare, in quotes that are not doubled, or with backslashes before the inner ones. */
  #braced(start: number, isQuoted: boolean): Cell | undefined {
    const text = this.#text;
    const open = start + Number(isQuoted);
    if (text[open] !== "{") return undefined;
    BACKSLASHED.lastIndex = start;
    const inner = BACKSLASHED.exec(text)?.[1];
    if (inner) return this.#ending(inner.replace(/\\(["\\])/g, "$1"), BACKSLASHED.lastIndex);
    // Only a true literal may span lines, so that a stray brace swallows no rows.
    const literal = readLiteral(text, open, false);
    const end = "end" in literal ? literal.end : this.#matchingBrace(open);
    if (end === undefined || (isQuoted && text[end] !== '"')) return undefined;
    return this.#ending(text.slice(open, end), end + Number(isQuoted));
  }

  #matchingBrace(open: number): number | undefined {
    const text = this.#text;
    let quote = "";
    for (let at = open, depth = 0; at < text.length && text[at] !== "\n"; at++) {
      const char = text[at] as string;
      if (quote) {
        if (char === "\\") at++;
        else if (char === quote) quote = "";
      } else if (char === '"' || char === "'") quote = char;
      else if (char === "{") depth++;
      else if (char === "}" && --depth === 0) return at + 1;
    }
    return undefined;
  }

  /** The cell, if only spaces lie between `from` and its end. */
  #ending(text: string, from: number): Cell | undefined {
    const end = this.#skipSpaces(from);
    return this.#endsCell(end) ? { text, end } : undefined;
  }

  #endsCell(at: number): boolean {
    const char = this.#text[at];
    return char === undefined || char === "\n" || char === this.#delimiter;
  }

  #skipSpaces(from: number): number {
    let at = from;
    while (!this.#endsCell(at) && " \t\u00a0".includes(this.#text[at] as string)) at++;
    return at;
  }

  #lineEnd(from: number): number {
    const end = this.#text.indexOf("\n", from);
    return end < 0 ? this.#text.length : end;
  }
}
