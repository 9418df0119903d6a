import { setImmediate } from "node:timers/promises";
import { throwIfAborted } from "@threadbus/core";

/** Awaited between the steps of a long job. */
export type Pace = () => Promise<void> | undefined;

const SLICE_MS = 4;

/** Lets the event loop run every few milliseconds, and ends the job once the signal is aborted. */
export function pacer(signal?: AbortSignal): Pace {
  let since = performance.now();
  return () => {
    throwIfAborted(signal);
    if (performance.now() - since < SLICE_MS) return undefined;
    return setImmediate().then(() => {
      since = performance.now();
    });
  };
}

export function* batches<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let from = 0; from < items.length; from += size) yield items.slice(from, from + size);
}

/** Runs jobs one after another, in the order given. A job that fails does not hold up the next. */
export function queue(): <T>(job: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (job) => {
    const result = last.then(job);
    last = result.catch(() => undefined);
    return result;
  };
}
