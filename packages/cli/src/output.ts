// Results go to standard output, and everything else to standard error.
import { printable } from "@threadbus/core";

/** Tells the user something that is not the result. */
export function say(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** Prints a result: `value` under `--json`, else `text`. */
export function result({ json }: { json?: boolean | undefined }, value: unknown, text: string): void {
  if (json) process.stdout.write(`${JSON.stringify(value)}\n`);
  else if (text) process.stdout.write(`${printable(text)}\n`);
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}
