import { abortable, type ThreadbusError } from "@threadbus/core";
import type { Handler } from "../turns/scheduler.ts";
import { Behaviour, type BehaviourOptions, type Host } from "./behaviour.ts";

export interface HandlerOptions extends BehaviourOptions<RequestBehaviour> {
  /**
   * The handler may run again from the top after a crash, skipping its finished `step`s. Default false: a handler
   * that was cut off half-way is not repeated, and the requester gets `outcome_unknown`.
   */
  idempotent?: boolean | undefined;
}

/** Answers each request that it matches in a turn of its own. `Agent.onRequest` is its short form. */
export class RequestBehaviour extends Behaviour {
  /** @internal */
  readonly idempotent: boolean;
  readonly #handle: Handler;
  #ready: Promise<void> | undefined;

  constructor(options: HandlerOptions & { handle: Handler }) {
    super(options);
    this.idempotent = options.idempotent ?? false;
    this.#handle = options.handle;
  }

  /** @internal */
  readonly handle: Handler = (message, turn) =>
    this.#ready ? this.#ready.then(() => this.#handle(message, turn)) : this.#handle(message, turn);

  /** @internal */
  override start(host: Host): Promise<void> {
    this.#ready = super.start(host).then(() => {
      this.#ready = undefined;
    });
    return this.#ready;
  }

  /** @internal */
  protected live(_host: Host, signal: AbortSignal): Promise<void> {
    return abortable(new Promise(() => {}), signal);
  }

  /** @internal A failed `onStart` fails the agent's start, and is tried again with the next. */
  protected override failed(_host: Host, error: unknown): void {
    void this.suspend(error as ThreadbusError);
  }
}
