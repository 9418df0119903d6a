/** Keys that are counted at once. Past it the oldest count is dropped. */
const MAX_KEYS = 50_000;

/** Allows each key a number of attempts in a window that begins with its first. */
export class Throttle {
  readonly #limit: number;
  readonly #windowMs: number;
  /** In the order in which their windows end. */
  readonly #counts = new Map<string, { count: number; until: number }>();

  constructor(limit: number, windowMs: number) {
    this.#limit = limit;
    this.#windowMs = windowMs;
  }

  /** How long the key must wait for its next attempt; 0 if it need not. */
  waitMs(key: string): number {
    const entry = this.#counts.get(key);
    return entry && entry.count >= this.#limit ? Math.max(0, entry.until - Date.now()) : 0;
  }

  /** Counts an attempt, and returns a function that takes it back. */
  count(key: string): () => void {
    const now = Date.now();
    for (const [oldest, { until }] of this.#counts) {
      if (until > now && this.#counts.size < MAX_KEYS) break;
      this.#counts.delete(oldest);
    }
    const entry = this.#counts.get(key) ?? { count: 0, until: now + this.#windowMs };
    this.#counts.set(key, entry);
    entry.count++;
    return () => void entry.count--;
  }
}
