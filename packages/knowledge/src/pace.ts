import { setImmediate } from "node:timers/promises";
import { abortable, after, ThreadbusError, throwIfAborted } from "@threadbus/core";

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

/** Gives `work` a signal that also aborts after `ms`, with a `timeout` that says `late`, and waits no longer than that. */
export function timed<T>(
  ms: number,
  late: string,
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal) => T | Promise<T>,
): Promise<T> {
  const timer = new AbortController();
  const callOff = after(ms, () => timer.abort(new ThreadbusError("timeout", late)));
  const signal = outer ? AbortSignal.any([outer, timer.signal]) : timer.signal;
  return abortable((async () => work(signal))(), signal).finally(callOff);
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
