import { abortError } from "./errors.ts";

/** `setTimeout` fires at once when given more than this. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Calls `action` after any delay, however long. Returns a function that calls it off. */
export function after(ms: number, action: () => void): () => void {
  let timer: NodeJS.Timeout;
  const arm = (left: number): void => {
    timer =
      left > LONGEST_TIMER_MS
        ? setTimeout(arm, LONGEST_TIMER_MS, left - LONGEST_TIMER_MS)
        : setTimeout(action, Math.max(0, left));
  };
  arm(ms);
  return () => clearTimeout(timer);
}

/** Settles as `promise` does, or rejects with the signal's `abortError` if that comes first. */
export function abortable<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(abortError(signal));
    if (signal.aborted) onAbort();
    else signal.addEventListener("abort", onAbort, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", onAbort));
  });
}

/** Waits, or rejects as soon as the signal is aborted. */
export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  const { promise, resolve } = deferred<void>();
  return abortable(promise, signal).finally(after(ms, resolve));
}

/** Waits for `work` to settle, but no longer than `ms`. Its outcome does not matter. */
export async function atMost(ms: number, work: Promise<unknown> | undefined): Promise<void> {
  const { promise, resolve } = deferred<void>();
  const disarm = after(ms, resolve);
  await Promise.race([Promise.allSettled([work]), promise]);
  disarm();
}

/** The wait before retry number `attempt` (from 0). It doubles up to `maxMs`; the upper half is random. */
export function backoff(attempt: number, firstMs: number, maxMs: number): number {
  return Math.min(maxMs, firstMs * 2 ** attempt) * (0.5 + Math.random() / 2);
}

export interface Deferred<T> {
  promise: Promise<T>;
  resolve(value: T): void;
  reject(error: unknown): void;
}

/** `Promise.withResolvers`, which Node 20 lacks. */
export function deferred<T>(): Deferred<T> {
  const result = {} as Deferred<T>;
  result.promise = new Promise((resolve, reject) => {
    result.resolve = resolve;
    result.reject = reject;
  });
  return result;
}
