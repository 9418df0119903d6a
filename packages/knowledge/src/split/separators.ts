import { shown } from "@threadbus/core";
import { invalid } from "../invalid.ts";

/** Which passage gets the separator at a cut: the one that it ends, the one that it starts, or neither. */
export type KeepSeparator = "end" | "start" | false;

/** A place where a text may be cut. */
export interface Break {
  /** Where the separator begins. */
  at: number;
  /** Where the passage before it ends. */
  cut: number;
  /** Where the passage after it begins. */
  resume: number;
}

export function patternOf(separator: string | RegExp): RegExp {
  if (separator instanceof RegExp) return new RegExp(separator, `${separator.flags.replace(/[gy]/g, "")}g`);
  if (typeof separator === "string") return new RegExp(separator.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"), "g");
  throw invalid(`A separator must be text, such as "\\n\\n", or a regular expression, but is ${shown(separator)}.`);
}

/** The breaks that one separator makes in one text. No stretch is searched twice, so time stays linear. */
export class Breaks {
  readonly #text: string;
  readonly #pattern: RegExp;
  readonly #keep: KeepSeparator;
  #found: Break[] = [];
  #searched = 0;

  constructor(text: string, pattern: RegExp, keep: KeepSeparator) {
    this.#text = text;
    this.#pattern = pattern;
    this.#keep = keep;
  }

  /** Those that begin at `from` or later, and end a passage by `to`. No call has a lower `from` than the one before. */
  between(from: number, to: number): Break[] {
    this.#found = this.#found.filter(({ at }) => at >= from);
    this.#searched = Math.max(this.#searched, from);
    while (this.#searched <= Math.min(to, this.#text.length)) this.#findNext();
    return this.#found.filter(({ cut }) => cut <= to);
  }

  #findNext(): void {
    // The whole text is searched, so that `^`, `$` and lookarounds see what is really there.
    this.#pattern.lastIndex = this.#searched;
    const match = this.#pattern.exec(this.#text);
    if (!match) {
      this.#searched = Infinity;
      return;
    }
    const [at, end] = [match.index, match.index + match[0].length];
    // The white space of a separator is trimmed off, so it may lie past a passage's limit.
    const cut = this.#keep === "end" ? at + match[0].trimEnd().length : at;
    this.#found.push({ at, cut, resume: this.#keep === "start" ? at : end });
    this.#searched = end > at ? end : at + ((this.#text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1);
  }
}
