import { mkdir } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { type Json, ThreadbusError } from "@threadbus/core";
import { kindOf } from "../roots.ts";
import { SqliteProcess } from "./sqlite-process.ts";
import type { Connection, Job } from "./transaction.ts";

export async function sqlite(path: string, { readOnly, maxRows, timeoutMs, signal }: Job): Promise<Connection> {
  if (!readOnly) await mkdir(dirname(path), { recursive: true });
  else if (!(await kindOf(path))) {
    throw new ThreadbusError("invalid_input", `There is no database ${basename(path)}. Check the option database.`);
  }
  const child = await SqliteProcess.take(signal);
  // A connection that is opened read-only could not undo what a killed writer has left in the file.
  const begin = readOnly ? "PRAGMA query_only = ON; BEGIN" : "BEGIN IMMEDIATE";
  return {
    begin: () => child.call("open", path, `PRAGMA busy_timeout = ${Math.min(timeoutMs, 2 ** 31 - 1)}; ${begin}`),
    execute: ({ text, values }) => child.call("execute", text, values.map(bindable), maxRows),
    close: () => child.release(),
  };
}

/** A whole number must not arrive as a real, or `id = :id` fails on a text column. */
function bindable(value: Json): string | number | bigint | null {
  if (typeof value === "boolean" || Number.isSafeInteger(value)) return BigInt(value as number | boolean);
  return typeof value === "object" && value !== null ? JSON.stringify(value) : (value as string | number | null);
}
