// Tries providers in order, with a circuit breaker on each.
import {
  codeOf,
  defaultLogger,
  messageOf,
  positive,
  ThreadbusError,
  throwIfAborted,
  wholeNumber,
} from "@threadbus/core";
import type { ModelEvent, ModelRequest, Provider } from "../model.ts";

/** After `failures` in a row (default 5), a provider is passed over for `cooldownMs` (default 60,000). */
export interface CircuitBreakerOptions {
  failures?: number;
  cooldownMs?: number;
}

export class Failover {
  readonly #threshold: number;
  readonly #cooldownMs: number;
  readonly #failing = new WeakMap<Provider, { count: number; restsUntil: number }>();

  constructor({ failures = 5, cooldownMs = 60_000 }: CircuitBreakerOptions = {}) {
    this.#threshold = wholeNumber("circuitBreaker.failures", failures, 1);
    this.#cooldownMs = positive("circuitBreaker.cooldownMs", cooldownMs);
  }

  async *stream(providers: Provider[], request: ModelRequest): AsyncGenerator<ModelEvent> {
    const errors: unknown[] = [];
    // When all are resting, trying them serves the caller better than a sure failure.
    const awake = providers.filter((provider) => (this.#failing.get(provider)?.restsUntil ?? 0) <= Date.now());
    for (const provider of awake.length > 0 ? awake : providers) {
      if (errors.length > 0) yield { type: "restart" };
      // After a rest, this request alone finds out whether the provider is back.
      this.#note(provider, 0);
      try {
        yield* provider.stream(request);
        this.#failing.delete(provider);
        return;
      } catch (err) {
        throwIfAborted(request.signal);
        // These two are about the request. A refusal is final, but the next model may have a larger window.
        if (codeOf(err) === "blocked" || codeOf(err) === "too_large") this.#failing.delete(provider);
        else this.#note(provider, 1);
        if (codeOf(err) === "blocked") throw err;
        (request.logger ?? defaultLogger()).warn({ err }, "A model failed");
        errors.push(err);
      }
    }
    const first = errors.find((error) => codeOf(error) === "too_large") ?? errors[0];
    if (errors.length === 1 || !(first instanceof ThreadbusError)) throw first;
    const message = `All ${errors.length} models failed. ${messageOf(first)}`;
    throw new ThreadbusError(first.code, message, { cause: new AggregateError(errors) });
  }

  #note(provider: Provider, failures: number): void {
    const count = (this.#failing.get(provider)?.count ?? 0) + failures;
    this.#failing.set(provider, { count, restsUntil: count >= this.#threshold ? Date.now() + this.#cooldownMs : 0 });
  }
}
