export * from "./journal.ts";
export { closeDatabase, type Database, openDatabase, type Schema, transaction } from "./sqlite.ts";
export * from "./sqlite-store.ts";
export type * from "./store.ts";
