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

/** Runs `work`, and then whatever it has deferred, last first, however it ended. */
export async function withCleanUp<T>(work: (defer: (cleanUp: () => unknown) => void) => Promise<T>): Promise<T> {
  const cleanUps: (() => unknown)[] = [];
  try {
    return await work((cleanUp) => void cleanUps.unshift(cleanUp));
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}
