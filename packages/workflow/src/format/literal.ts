// Reads JSON, Python literals and mixtures of the two. It evaluates nothing.
import type { Json } from "@threadbus/core";

const MAX_LITERAL_DEPTH = 32;

const WORDS = new Map<string, Json>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["none", null],
]);
const ESCAPES = new Map(Object.entries({ n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", v: "\v", 0: "\0", "\n": "" }));
/** Word processors curl quotes, and not always the right way. */
const QUOTES = ['"', "'", '“”„"', "‘’‚'"];
const CLOSERS = new Map(Object.entries({ "[": "]", "(": ")" }));
const SPACE = /\s*/y;
const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const WORD = /[\p{L}\d_$][\p{L}\d_$.-]*/uy;
const CODE_POINT = /x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}/y;
const AFTER_STRING = /\s*(?:[,:\]})]|$)/y;

export type Literal = { value: Json; end: number } | { problem: string; tooDeep: boolean };

class Stop {
  readonly problem: string;
  readonly tooDeep: boolean;

  constructor(problem: string, tooDeep = false) {
    this.problem = problem;
    this.tooDeep = tooDeep;
  }
}

/** The literal that is the whole of a text. */
export function parseLiteral(text: string): Literal {
  const found = readLiteral(text, 0, true);
  if ("problem" in found || !text.slice(found.end).trim()) return found;
  return { problem: `there is more text after character ${found.end}`, tooDeep: false };
}

/** The literal that starts at `start`, and where it ends. */
export function readLiteral(text: string, start: number, multilineStrings: boolean): Literal {
  let at = start;

  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  };
  const skip = (mark: string): boolean => {
    take(SPACE);
    if (text[at] !== mark) return false;
    at++;
    return true;
  };
  const expected = (what: string): Stop => new Stop(`${what} is expected at character ${at - start + 1}`);

  function string(): string | undefined {
    const closers = QUOTES.find((marks) => marks.includes(text[at] ?? "none"));
    if (!closers) return undefined;
    let result = "";
    for (at++; at < text.length && (multilineStrings || text[at] !== "\n"); ) {
      const char = text[at++] as string;
      if (char === "\\") result += escaped();
      else if (!closers.includes(char)) result += char;
      else {
        // A curly quote is also an apostrophe.
        AFTER_STRING.lastIndex = at;
        if (closers.length === 1 || AFTER_STRING.test(text)) return result;
        result += char;
      }
    }
    throw expected("a closing quote");
  }

  function escaped(): string {
    const code = take(CODE_POINT);
    if (code) return String.fromCodePoint(Number.parseInt(code.slice(1), 16));
    const char = text[at++] ?? "";
    return ESCAPES.get(char) ?? (`"'\\/`.includes(char) ? char : `\\${char}`);
  }

  /** Reads items up to `closer`, and tells whether there was a comma. */
  function items(closer: string, item: () => void): boolean {
    let comma = false;
    while (!skip(closer)) {
      item();
      if (skip(closer)) break;
      if (!skip(",")) throw expected(`"," or "${closer}"`);
      comma = true;
    }
    return comma;
  }

  function value(depth: number): Json {
    take(SPACE);
    const opener = text[at] ?? "";
    const closer = CLOSERS.get(opener);
    if (!closer && opener !== "{") return scalar();
    if (depth >= MAX_LITERAL_DEPTH) throw new Stop(`it is nested more than ${MAX_LITERAL_DEPTH} deep`, true);
    at++;
    if (closer) {
      const list: Json[] = [];
      const comma = items(closer, () => list.push(value(depth + 1)));
      return opener === "(" && list.length === 1 && !comma ? (list[0] as Json) : list;
    }
    const entries: [string, Json][] = [];
    items("}", () => {
      const key = string() ?? take(WORD);
      if (key === undefined) throw expected("a key");
      if (!skip(":")) throw expected('":"');
      entries.push([key, value(depth + 1)]);
    });
    return Object.fromEntries(entries);
  }

  function scalar(): Json {
    const from = at;
    const quoted = string();
    if (quoted !== undefined) return quoted;
    const number = take(NUMBER);
    const found = number === undefined ? WORDS.get(take(WORD)?.toLowerCase() ?? "") : Number(number);
    if (found !== undefined && found !== Infinity && found !== -Infinity) return found;
    at = from;
    throw expected("a value, with text in quotes,");
  }

  try {
    return { value: value(0), end: at };
  } catch (error) {
    if (error instanceof Stop) return { problem: error.problem, tooDeep: error.tooDeep };
    throw error;
  }
}
