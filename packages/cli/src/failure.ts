import { messageOf, ThreadbusError } from "@threadbus/core";
import { say } from "./output.ts";

/** Writes the one line that ends a failed command, and returns the exit code. */
export function reportFailure(error: unknown): number {
  const known = error instanceof ThreadbusError;
  const debugging = process.env.THREADBUS_LOG === "debug";
  const hint = known || debugging ? "" : " (set THREADBUS_LOG=debug for details)";
  say(`error: ${messageOf(error).replace(/\s*\n\s*/g, " ")}${hint}`);
  if (debugging) console.error(error);
  return known && error.code === "invalid_input" ? 2 : 1;
}
