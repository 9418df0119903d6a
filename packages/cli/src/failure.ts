import { messageOf, ThreadbusError } from "@threadbus/core";
import { say } from "./output.ts";

/** All that is wrong with a file, one line for each mistake. */
export class Mistakes extends ThreadbusError {
  readonly lines: string[];

  constructor(lines: string[]) {
    super("invalid_input", lines.join("\n"));
    this.lines = lines;
  }
}

/** Writes what ends a failed command, which is one line unless it is `Mistakes`, and returns the exit code. */
export function reportFailure(error: unknown): number {
  const known = error instanceof ThreadbusError;
  const debugging = process.env.THREADBUS_LOG?.toLowerCase() === "debug";
  const hint = known || debugging ? "" : " (set THREADBUS_LOG=debug for details)";
  for (const line of error instanceof Mistakes ? error.lines : [messageOf(error)]) {
    say(`error: ${line.replace(/\s*\n\s*/g, " ")}${hint}`);
  }
  if (debugging) console.error(error);
  return known && error.code === "invalid_input" ? 2 : 1;
}
