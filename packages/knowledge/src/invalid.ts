import { ThreadbusError } from "@threadbus/core";

/** The error for what a caller gave. */
export function invalid(message: string, cause?: unknown): ThreadbusError {
  return new ThreadbusError("invalid_input", message, { cause });
}
