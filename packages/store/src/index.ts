export * from "./journal.ts";
export { isPostgresUrl } from "./postgres/connection.ts";
export { openSharedStore, type SharedStore } from "./postgres/shared-store.ts";
export { closeDatabase, type Database, openDatabase, type Schema, transaction } from "./sqlite.ts";
export * from "./sqlite-store.ts";
export type { Change, Store } from "./store.ts";
