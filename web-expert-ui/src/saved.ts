// What this browser keeps across reloads: drafts, which questions were read, and the theme.
import { useState } from "preact/hooks";

const PREFIX = "threadbus ";
const KEEP_MS = 30 * 24 * 3_600_000;

/** Storage may be full or switched off. The page then works on, and keeps nothing. */
function attempt<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

export function load<T>(key: string): T | undefined {
  const entry = attempt(() => JSON.parse(localStorage.getItem(PREFIX + key) ?? "null"));
  return entry?.until > Date.now() ? entry.value : undefined;
}

/** `undefined` removes the value. */
export function save(key: string, value: unknown, until = Date.now() + KEEP_MS): void {
  attempt(() =>
    value === undefined
      ? localStorage.removeItem(PREFIX + key)
      : localStorage.setItem(PREFIX + key, JSON.stringify({ value, until })),
  );
}

/** Removes what has expired, and with `jid` all of that person's. */
export function sweep(jid?: string): void {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) ?? [];
  for (const key of keys.map((full) => full.slice(PREFIX.length))) {
    if (load(key) === undefined || (jid && key.startsWith(`${jid} `))) save(key, undefined);
  }
}

/** State that survives a reload; setting `undefined` goes back to `initial`. A component keeps one `key` for life. */
export function useSaved<T>(key: string, initial: T): [T, (value: T | undefined) => void] {
  const [value, setValue] = useState(() => load<T>(key));
  const set = (next: T | undefined): void => {
    save(key, next);
    setValue(next);
  };
  return [value ?? initial, set];
}
