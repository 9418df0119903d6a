import { closeSync, mkdirSync, openSync } from "node:fs";
import { dirname } from "node:path";
import type { DatabaseSyncInstance } from "@photostructure/sqlite";
import { codeOf, messageOf, ThreadbusError } from "@threadbus/core";

export type Database = DatabaseSyncInstance;

/** One kind of SQLite file. */
export interface Schema {
  /** What users call such a file, such as "store". */
  name: string;
  /** Marks the file as being of this kind (`PRAGMA application_id`). */
  applicationId: number;
  /** Entry N takes the file from version N to N + 1. Append only: released entries never change. */
  migrations: string[];
}

/** Runs `work` in one write transaction. */
export function transaction<T>(database: Database, work: () => T): T {
  database.exec("BEGIN IMMEDIATE");
  try {
    const result = work();
    database.exec("COMMIT");
    return result;
  } catch (error) {
    if (database.isTransaction) database.exec("ROLLBACK");
    throw error;
  }
}

type Driver = typeof import("@photostructure/sqlite");

/** Opens a file, or memory when there is no path. A new file is readable by its owner alone. */
export async function connect(path: string | undefined): Promise<Database> {
  return connectWith(await import("@photostructure/sqlite"), path);
}

function connectWith({ DatabaseSync }: Driver, path: string | undefined): Database {
  if (path === undefined) return new DatabaseSync(":memory:");
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    // Never open an existing file here: closing any descriptor drops the locks that this process holds on it.
    closeSync(openSync(path, "wx", 0o600));
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
  }
  return new DatabaseSync(path);
}

/** Opens a database and migrates it. A file of another kind or from a newer release is refused untouched. */
export async function openDatabase(path: string | undefined, schema: Schema): Promise<Database> {
  return (await databaseOpener(path, schema))();
}

/** Loads the driver, and gives a function that does the rest of `openDatabase` at once. */
export async function databaseOpener(path: string | undefined, schema: Schema): Promise<() => Database> {
  const driver = await import("@photostructure/sqlite").catch((cause: unknown) => {
    const message = `The SQLite driver cannot be loaded (${messageOf(cause)}). Install Threadbus again on this machine.`;
    throw new ThreadbusError("store_failed", message, { cause });
  });
  return () => open(driver, path, schema);
}

function open(driver: Driver, path: string | undefined, schema: Schema): Database {
  let database: Database | undefined;
  const what = `The ${schema.name} ${path ?? "in memory"}`;
  try {
    database = connectWith(driver, path);
    database.exec("PRAGMA busy_timeout = 5000");
    const outdated = versionOf(database, schema, what) < schema.migrations.length;
    database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA checkpoint_fullfsync = ON");
    if (outdated) migrate(database, schema, what);
    return database;
  } catch (cause) {
    database?.close();
    if (cause instanceof ThreadbusError) throw cause;
    const message = `${what} cannot be opened (${messageOf(cause)}). Check the path and its permissions.`;
    throw new ThreadbusError("store_failed", message, { cause });
  }
}

/** The driver lets go of a file only when its statements are collected, so the log is folded into it first. */
export function closeDatabase(database: Database): void {
  try {
    database.exec("PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)");
  } finally {
    database.close();
  }
}

function versionOf(database: Database, schema: Schema, what: string): number {
  const { id, version, tables } = database
    .prepare(
      `SELECT application_id AS id, user_version AS version, (SELECT count(*) FROM sqlite_schema) AS tables
       FROM pragma_application_id, pragma_user_version`,
    )
    .get() as { id: number; version: number; tables: number };
  if (tables > 0 && id !== schema.applicationId) {
    throw new ThreadbusError("store_failed", `${what} is a database of another kind. Choose another path.`);
  }
  if (version > schema.migrations.length) {
    const formats = `format ${version}; this release reads up to ${schema.migrations.length}`;
    throw new ThreadbusError("store_failed", `${what} is from a newer Threadbus (${formats}). Upgrade Threadbus.`);
  }
  return version;
}

function migrate(database: Database, schema: Schema, what: string): void {
  transaction(database, () => {
    // Read again under the write lock: another process may have migrated since.
    for (const migration of schema.migrations.slice(versionOf(database, schema, what))) database.exec(migration);
    database.exec(`PRAGMA application_id = ${schema.applicationId}; PRAGMA user_version = ${schema.migrations.length}`);
  });
}
