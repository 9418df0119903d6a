// Finds the JSON in a model's reply. It mends the slips of syntax that models make, and guesses no values.
import { type Json, parseJson } from "@threadbus/core";

const FENCE = /^[ \t]*```[\w-]*[ \t]*\r?\n([\s\S]*?)^[ \t]*```/gm;
const PYTHON = new Map([
  ["True", "true"],
  ["False", "false"],
  ["None", "null"],
]);
/** Each start costs one pass over the text. */
const MAX_STARTS = 16;

/** The JSON values in a text, likeliest first: the whole, each fenced block, then each bracketed span. */
export function* jsonValues(text: string): Generator<Json> {
  const whole = parseJson(text);
  if (whole !== undefined) {
    yield whole;
    return;
  }
  for (const part of [...Array.from(text.matchAll(FENCE), (match) => match[1] ?? ""), text]) {
    const plain = parseJson(part);
    if (plain !== undefined) {
      yield plain;
      continue;
    }
    const opener = /[{[]/g;
    for (let starts = 0; starts < MAX_STARTS && opener.test(part); starts++) {
      const { json, end } = mend(part, opener.lastIndex - 1);
      const value = parseJson(json);
      if (value !== undefined) yield value;
      // What lies inside a broken value is not the answer either, but a stray bracket hides nothing.
      const isStray = end === part.length && !/^[\s{[]*["']/.test(part.slice(opener.lastIndex, opener.lastIndex + 100));
      if (value !== undefined || !isStray) opener.lastIndex = end;
    }
  }
}

/** Rewrites the span that opens at `start`: quotes, bare keys, Python's words, comments, commas, open brackets. */
function mend(text: string, start: number): { json: string; end: number } {
  const token = /\s+|\/\/.*|-?\d[\d.eE+-]*|[\p{L}_$][\p{L}\d_$]*|[\s\S]/uy;
  const out: string[] = [];
  const closers: string[] = [];
  const close = (closer: string): void => {
    if (out.at(-1) === ",") out.pop();
    out.push(closer);
  };
  let at = start;
  do {
    token.lastIndex = at;
    const word = token.exec(text)?.[0];
    if (word === undefined) break;
    at += word.length;
    if (word === '"' || word === "'") {
      const from = at;
      while (at < text.length && text[at] !== word) at += text[at] === "\\" ? 2 : 1;
      // A string that never ends was cut off, and half a value is no value.
      if (at >= text.length) return { json: "", end: text.length };
      out.push(quote(text.slice(from, at++)));
    } else if (word === "{" || word === "[") {
      closers.push(word === "{" ? "}" : "]");
      out.push(word);
    } else if (word === "}" || word === "]") {
      closers.pop();
      close(word);
    } else if (word === ":" && /^[\p{L}\d_$]+$/u.test(out.at(-1) ?? "")) {
      out.push(`"${out.pop()}"`, word);
    } else if (word.trim() && !word.startsWith("//")) {
      out.push(PYTHON.get(word) ?? word);
    }
  } while (closers.length > 0);
  for (const closer of closers.reverse()) close(closer);
  return { json: out.join(" "), end: at };
}

function quote(inner: string): string {
  const escaped = inner.replace(/\\u[\da-fA-F]{4}|\\["\\/bfnrt']|[\\"\p{Cc}]/gu, (found) => {
    if (found === "\\'") return "'";
    return found.length > 1 ? found : JSON.stringify(found).slice(1, -1);
  });
  return `"${escaped}"`;
}
