import { once } from "node:events";
import { ThreadbusError } from "@threadbus/core";

/** A signal that Ctrl-C or SIGTERM aborts. A second Ctrl-C, a moment later, ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt = 0;
  const onSignal = (): void => {
    // npm passes on the signal that the terminal has sent to the whole group already.
    if (firstAt > 0 && Date.now() - firstAt > 1000) process.exit(130);
    firstAt ||= Date.now();
    controller.abort(new ThreadbusError("cancelled", "Interrupted."));
  };
  process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
  return controller.signal;
}

export async function untilAborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, "abort");
}

export type Defer = (cleanUp: () => unknown) => void;

/** Runs `work`, and then all that it has deferred, last first, whatever fails. The first failure is the outcome. */
export async function withCleanUp<T>(work: (defer: Defer) => Promise<T>): Promise<T> {
  const cleanUps: (() => unknown)[] = [];
  const outcome = work((cleanUp) => void cleanUps.unshift(cleanUp));
  const failures: unknown[] = [];
  await outcome.catch((error: unknown) => failures.push(error));
  for (const cleanUp of cleanUps) {
    try {
      await cleanUp();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
  return outcome;
}
