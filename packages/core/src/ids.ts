import { hash, randomUUID } from "node:crypto";

/** An unguessable id. It starts with the time, so rows written together lie together in an index. */
export function newId(): string {
  return `${Date.now().toString(36)}-${randomUUID().slice(14)}`;
}

/** An id that is the same whenever the parts are, in any process. The parts may hold any text. */
export function deriveId(...parts: (string | number)[]): string {
  return hash("sha256", JSON.stringify(parts), "hex").slice(0, 32);
}
