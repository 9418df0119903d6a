// An agent's own values, kept in its store beside the state of delivery.
import { deriveId, positive, ThreadbusError } from "@threadbus/core";
import type { Change } from "@threadbus/store";

export interface ValueOptions {
  /** Forget the value after this long. Default: never. */
  ttlMs?: number | undefined;
}

/** A plain key stays as it is, so that values which are written together lie together in the index. */
export function valueKey(key: string): string {
  return /^[ -~]{0,200}$/.test(key) ? `value/=${key}` : `value/${deriveId(key)}`;
}

/** Sets a value; `undefined` removes it. */
export function valueChange(key: string, value: unknown, { ttlMs = Infinity }: ValueOptions = {}): Change {
  if (value === undefined) return { remove: valueKey(key) };
  const expiresAt = Date.now() + positive("ttlMs", ttlMs);
  let cause: unknown;
  try {
    const json: string | undefined = JSON.stringify(value);
    if (json !== undefined) return { put: valueKey(key), json, expiresAt };
  } catch (error) {
    cause = error;
  }
  throw new ThreadbusError("invalid_input", `The value of "${key}" must be plain JSON.`, { cause });
}
