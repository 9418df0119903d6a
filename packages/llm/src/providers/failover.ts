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

/** Counts one service's failures in a row, and says when to leave it alone. */
export class CircuitBreaker {
  readonly #threshold: number;
  readonly #cooldownMs: number;
  #failures = 0;
  #restsUntil = 0;

  constructor({ failures = 5, cooldownMs = 60_000 }: CircuitBreakerOptions = {}) {
    this.#threshold = wholeNumber("circuitBreaker.failures", failures, 1);
    this.#cooldownMs = positive("circuitBreaker.cooldownMs", cooldownMs);
  }

  get resting(): boolean {
    return this.#restsUntil > Date.now();
  }

  /** After a rest, the call that begins now alone finds out whether the service is back. */
  trying(): void {
    if (this.#failures >= this.#threshold) this.#restsUntil = Date.now() + this.#cooldownMs;
  }

  succeeded(): void {
    this.#failures = this.#restsUntil = 0;
  }

  failed(): void {
    this.#failures++;
    this.trying();
  }
}

export class Failover {
  readonly #options: CircuitBreakerOptions | undefined;
  readonly #breakers = new WeakMap<Provider, CircuitBreaker>();

  constructor(options?: CircuitBreakerOptions) {
    // Bad options are refused now, not at the first request.
    new CircuitBreaker(options);
    this.#options = options;
  }

  async *stream(providers: Provider[], request: ModelRequest): AsyncGenerator<ModelEvent> {
    const errors: unknown[] = [];
    // When all are resting, trying them serves the caller better than a sure failure.
    const awake = providers.filter((provider) => !this.#breakers.get(provider)?.resting);
    for (const provider of awake.length > 0 ? awake : providers) {
      if (errors.length > 0) yield { type: "restart" };
      const breaker = this.#breakers.get(provider) ?? new CircuitBreaker(this.#options);
      this.#breakers.set(provider, breaker);
      breaker.trying();
      try {
        yield* provider.stream(request);
        breaker.succeeded();
        return;
      } catch (err) {
        throwIfAborted(request.signal);
        // These two are about the request. A refusal is final, but the next model may have a larger window.
        if (codeOf(err) === "blocked" || codeOf(err) === "too_large") breaker.succeeded();
        else breaker.failed();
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
}
