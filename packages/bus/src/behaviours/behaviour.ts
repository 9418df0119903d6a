import { abortable, checkOptions, deferred, ThreadbusError } from "@threadbus/core";
import type { Agent } from "../agent.ts";
import type { Message } from "../message.ts";
import { compile, type Matcher, type Template } from "../template.ts";

export interface BehaviourOptions<Self> {
  /** Shown in logs. Default: the kind of behaviour. */
  name?: string | undefined;
  /** The messages that it takes. */
  template?: Template | undefined;
  /** Runs each time the behaviour starts, before anything else. */
  onStart?: ((behaviour: Self) => unknown) | undefined;
  /** Runs each time it ends: finished, killed, or stopped with its agent. */
  onEnd?: ((behaviour: Self) => unknown) | undefined;
}

/** What a running agent gives its behaviours. */
export interface Host {
  report(error: unknown, message?: Message): void;
}

/** Something that an agent does. It starts with the agent, or when it is added to a running one. */
export abstract class Behaviour {
  readonly name: string;
  /** The value given to `kill`, or the error that ended the behaviour. */
  exitCode: unknown;
  /** @internal */
  readonly matches: Matcher | undefined;
  /** @internal */
  owner: Agent | undefined;
  readonly #hooks: BehaviourOptions<never>;
  readonly #over = deferred<void>();
  #state: "idle" | "running" | "done" | "killed" = "idle";
  #interrupt = new AbortController();
  #life: Promise<void> | undefined;

  protected constructor(options: BehaviourOptions<never>) {
    checkOptions(new.target.name, options);
    this.name = options.name ?? new.target.name;
    this.matches = options.template && compile(options.template);
    this.#hooks = options;
  }

  get agent(): Agent {
    if (this.owner) return this.owner;
    throw new ThreadbusError("invalid_input", `The behaviour ${this.name} has no agent. Add it with addBehaviour.`);
  }

  /** `idle` while its agent is stopped. Once `done` or `killed`, it never runs again. */
  get state(): "idle" | "running" | "done" | "killed" {
    return this.#state;
  }

  /** Aborted when the behaviour is killed or its agent stops. */
  get signal(): AbortSignal {
    return this.#interrupt.signal;
  }

  kill(exitCode?: unknown): void {
    if (this.#state === "done" || this.#state === "killed") return;
    this.exitCode = exitCode;
    this.#state = "killed";
    this.#interrupt.abort(new ThreadbusError("cancelled", `The behaviour ${this.name} was killed.`));
    if (!this.#life) this.#over.resolve();
  }

  /** Resolves when the behaviour is done or killed, and its `onEnd` has run. */
  join({ signal }: { signal?: AbortSignal } = {}): Promise<void> {
    return abortable(this.#over.promise, signal);
  }

  /** @internal Resolves when `onStart` has run, and rejects if that failed. */
  start(host: Host): Promise<void> {
    if (this.#state !== "idle") return Promise.resolve();
    this.#state = "running";
    const interrupt = new AbortController();
    this.#interrupt = interrupt;
    const started = (async () => void (await this.#hooks.onStart?.(this as never)))();
    this.#life = started
      .then(() => this.live(host, interrupt.signal))
      .catch((error: unknown) => {
        if (interrupt.signal.aborted) return;
        this.exitCode = error;
        this.failed(host, error);
      })
      .then(async () => {
        if (!interrupt.signal.aborted) this.#state = "done";
        await this.#hooks.onEnd?.(this as never);
      })
      .catch(host.report)
      .finally(() => (this.#state !== "done" && this.#state !== "killed" ? undefined : this.#over.resolve()));
    return started;
  }

  /** @internal Ends this run, but lets the behaviour start again with its agent. */
  async suspend(reason: ThreadbusError): Promise<void> {
    if (this.#state === "running") this.#state = "idle";
    this.#interrupt.abort(reason);
    const life = this.#life;
    this.#life = undefined;
    await life;
  }

  /** @internal The behaviour's work, until it is done or `signal` is aborted. */
  protected abstract live(host: Host, signal: AbortSignal): Promise<void>;

  /** @internal `onStart` or the work has thrown. */
  protected failed(host: Host, error: unknown): void {
    host.report(error);
  }
}
