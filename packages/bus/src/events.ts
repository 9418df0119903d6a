/** Typed events whose listeners cannot harm the one who emits them. */
export class Events<Payloads> {
  readonly #listeners = new Map<keyof Payloads, Set<(payload: never) => unknown>>();
  readonly #onError: (error: unknown, event: keyof Payloads) => void;

  constructor(onError: (error: unknown, event: keyof Payloads) => void) {
    this.#onError = onError;
  }

  on<Name extends keyof Payloads>(name: Name, listener: (payload: Payloads[Name]) => unknown): () => void {
    const listeners = this.#listeners.get(name) ?? new Set();
    this.#listeners.set(name, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  emit<Name extends keyof Payloads>(name: Name, payload: Payloads[Name]): void {
    for (const listener of [...(this.#listeners.get(name) ?? [])]) {
      callSafely(
        () => listener(payload as never),
        (error) => this.#onError(error, name),
      );
    }
  }
}

/** Calls a program's callback, which may throw or reject. */
export function callSafely(callback: () => unknown, onError: (error: unknown) => void): void {
  try {
    const result = callback();
    if (result instanceof Promise) result.catch(onError);
  } catch (error) {
    onError(error);
  }
}
