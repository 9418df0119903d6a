import { realpathSync } from "node:fs";
import { join } from "node:path";
import { deriveId, messageOf, ThreadbusError } from "@threadbus/core";
import { connect } from "./sqlite.ts";

/**
 * Makes this process the only user of one owner's rows in a store file; two would both resume its unfinished work.
 * The lock is SQLite's own, on an empty file, so the system lifts it the moment its holder dies.
 */
export async function lockOwner(path: string, owner: string): Promise<() => void> {
  const database = await connect(join(`${realpathSync(path)}-locks`, deriveId(owner)));
  try {
    database.exec("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE");
  } catch (cause) {
    database.close();
    if (!/locked|busy/i.test(messageOf(cause))) throw cause;
    const message = `${owner} is already running on the store ${path}. Stop the other one, or use another store.`;
    throw new ThreadbusError("conflict", message, { cause });
  }
  return () => database.close();
}
