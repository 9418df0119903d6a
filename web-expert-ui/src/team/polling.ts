import { useEffect, useState } from "preact/hooks";
import { state } from "../state.ts";

const POLL_MS = 2000;

/** Fetches again and again while the page is looked at. The last value stays through a failure. */
export function usePolled<T>(fetch: () => Promise<T>): { value?: T | undefined; problem?: string | undefined } {
  const [result, setResult] = useState<{ value?: T | undefined; problem?: string }>({});
  useEffect(() => {
    let timer: number | undefined;
    let shown = true;
    const poll = async (): Promise<void> => {
      if (document.visibilityState === "visible" && state.connection === "open") {
        await fetch().then(
          (value) => shown && setResult({ value }),
          (error: Error) => shown && setResult(({ value }) => ({ value, problem: error.message })),
        );
      }
      if (shown) timer = window.setTimeout(poll, POLL_MS);
    };
    void poll();
    return () => {
      shown = false;
      clearTimeout(timer);
    };
  }, [state.epoch]);
  return result;
}
