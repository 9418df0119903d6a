import { codeOf, messageOf, ThreadbusError } from "@threadbus/core";
import type { Path } from "./file/mistakes.ts";
import type { Team } from "./file/read.ts";

const blamed = new WeakSet<Error>();

/** Runs `work`. If it fails, the error names the place in the file, the innermost one, and holds no secret of it. */
export async function at<T>(team: Team, path: Path, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    const known = cause instanceof ThreadbusError;
    if (cause instanceof Error && (blamed.has(cause) || codeOf(cause) === "cancelled")) throw cause;
    const message = [team.where(path), team.conceal(messageOf(cause))].filter(Boolean).join(": ");
    const error = known ? new ThreadbusError(cause.code, message, { cause }) : new Error(message, { cause });
    blamed.add(error);
    throw error;
  }
}
