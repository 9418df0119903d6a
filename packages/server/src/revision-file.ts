import { readFileSync, realpathSync, writeFileSync } from "node:fs";
import { codeOf, messageOf, newId, ThreadbusError } from "@threadbus/core";

/** A file beside a store whose text changes whenever the store's accounts do. It holds no data and may be missing. */
export interface RevisionFile {
  read(): string;
  change(): void;
}

export function revisionFile(store: string): RevisionFile {
  const path = `${realpathSync(store)}-accounts`;
  function unusable(cause: unknown): ThreadbusError {
    const message = `The file ${path} cannot be used (${messageOf(cause)}). Check its permissions and the disk.`;
    return new ThreadbusError("store_failed", message, { cause });
  }
  return {
    read() {
      try {
        return readFileSync(path, "utf8");
      } catch (cause) {
        if (codeOf(cause) === "ENOENT") return "";
        throw unusable(cause);
      }
    },
    change() {
      try {
        writeFileSync(path, newId());
      } catch (cause) {
        throw unusable(cause);
      }
    },
  };
}
