import { setImmediate as nextTurnOfLoop } from "node:timers/promises";
import { backoff, positive, sleep, ThreadbusError } from "@threadbus/core";
import { ActiveBehaviour, type ActiveOptions } from "./active.ts";
import type { Host } from "./behaviour.ts";

export interface RunOptions<Self> extends ActiveOptions<Self> {
  run(behaviour: Self): unknown;
}

function timeOf(startAt: Date | number | undefined): number | undefined {
  if (startAt === undefined || Number.isFinite(Number(startAt)))
    return startAt === undefined ? undefined : Number(startAt);
  throw new ThreadbusError("invalid_input", "startAt must be a valid Date, or milliseconds since 1970.");
}

/** Runs again and again until it is killed. After an error it pauses briefly and goes on. */
export class CyclicBehaviour extends ActiveBehaviour {
  readonly #run: () => unknown;

  constructor(options: RunOptions<CyclicBehaviour>) {
    super(options, true);
    this.#run = () => options.run(this);
  }

  /** @internal */
  protected async live(host: Host, signal: AbortSignal): Promise<void> {
    for (let failures = 0; !signal.aborted; ) {
      failures = (await this.survive(host, this.#run, signal)) ? 0 : failures + 1;
      // A run that never waits must not starve the link.
      await (failures > 0 ? sleep(backoff(failures, 5, 1000), signal) : nextTurnOfLoop());
    }
  }
}

/** Runs once. */
export class OneShotBehaviour extends ActiveBehaviour {
  readonly #run: () => unknown;

  constructor(options: RunOptions<OneShotBehaviour>) {
    super(options, false);
    this.#run = () => options.run(this);
  }

  /** @internal */
  protected async live(_host: Host, signal: AbortSignal): Promise<void> {
    await this.attempt(this.#run, signal);
  }
}

/** Runs once, at `startAt`, or at once if that time has passed. */
export class TimeoutBehaviour extends OneShotBehaviour {
  readonly #startAt: number;

  constructor(options: RunOptions<TimeoutBehaviour> & { startAt: Date | number }) {
    super(options as RunOptions<OneShotBehaviour>);
    this.#startAt = timeOf(options.startAt ?? Number.NaN) ?? 0;
  }

  /** @internal */
  protected override async live(host: Host, signal: AbortSignal): Promise<void> {
    // A timer may fire a millisecond early by the wall clock.
    while (Date.now() < this.#startAt) await sleep(this.#startAt - Date.now(), signal);
    await super.live(host, signal);
  }
}

/** Runs every `periodMs`, from `startAt` or at once. Runs never overlap, and times that were missed are skipped. */
export class PeriodicBehaviour extends ActiveBehaviour {
  readonly #run: () => unknown;
  readonly #periodMs: number;
  readonly #startAt: number | undefined;

  constructor(options: RunOptions<PeriodicBehaviour> & { periodMs: number; startAt?: Date | number }) {
    super(options, false);
    this.#run = () => options.run(this);
    this.#periodMs = positive("periodMs", options.periodMs);
    this.#startAt = timeOf(options.startAt);
  }

  /** @internal */
  protected async live(host: Host, signal: AbortSignal): Promise<void> {
    const period = this.#periodMs;
    let next = performance.now() + Math.max(0, (this.#startAt ?? 0) - Date.now());
    for (;;) {
      await sleep(next - performance.now(), signal);
      await this.survive(host, this.#run, signal);
      next += period * Math.max(1, Math.ceil((performance.now() - next) / period));
    }
  }
}
