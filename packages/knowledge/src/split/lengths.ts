import { shown } from "@threadbus/core";
import { invalid } from "../invalid.ts";

/** Measures a text, such as in tokens. */
export type LengthFunction = (text: string) => number;

/** Two ways to count are unlikely to agree on all of these. */
const SAMPLES = ["Refunds take five working days.", "退款需要五天。Größe: 1234567 🙂", "if (x_1) {\n\t\treturn;\n}"];

/** What tells a length function from another with the same code, such as one with another tokenizer. */
export function sampleLengths(lengthOf: LengthFunction): number[] {
  if (typeof lengthOf !== "function") throw invalid("lengthFunction must be a function from a text to its length.");
  return SAMPLES.map((text) => measure(lengthOf, text));
}

export function measure(lengthOf: LengthFunction, text: string): number {
  const length = lengthOf(text);
  if (typeof length === "number" && length >= 0) return length;
  throw invalid(`lengthFunction must return a number of at least 0, without waiting, but gave ${shown(length)}.`);
}

/**
 * How many characters, up to `most`, have a length of `size` or less; `take(count)` gives that many.
 * It doubles a guess and then halves the gap, so it never measures much more text than fits.
 */
export function reach(
  lengthOf: LengthFunction | undefined,
  size: number,
  most: number,
  take: (count: number) => string,
): number {
  if (!lengthOf || size === 0) return Math.min(size, most);
  let [fitting, tooMany] = [0, Infinity];
  while (fitting < most && fitting + 1 < tooMany) {
    const count = tooMany === Infinity ? Math.min(most, 2 * fitting || size) : Math.floor((fitting + tooMany) / 2);
    if (measure(lengthOf, take(count)) <= size) fitting = count;
    else tooMany = count;
  }
  return fitting;
}
