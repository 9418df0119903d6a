import { positive, ThreadbusError } from "@threadbus/core";
import type { Job } from "../delivery/job.ts";
import type { Message, Reply } from "../message.ts";
import { failureOf } from "../turns/failure.ts";
import { Behaviour, type BehaviourOptions, type Host } from "./behaviour.ts";
import { Mailbox } from "./mailbox.ts";

export interface ActiveOptions<Self> extends BehaviourOptions<Self> {
  /** Messages that may wait to be received; a request beyond that gets `busy`. Default 10,000. */
  mailboxSize?: number | undefined;
}

export interface ReceiveOptions {
  /** Give `undefined` after this long; 0 does not wait. */
  timeoutMs?: number | undefined;
  signal?: AbortSignal | undefined;
}

/** A behaviour that runs by itself, and takes messages from its mailbox when it chooses. */
export abstract class ActiveBehaviour extends Behaviour {
  /** @internal */
  readonly mailbox: Mailbox;
  /** @internal One that shows no interest in messages must not collect requests that it will never answer. */
  listening: boolean;
  /** Requests received in the current run. */
  #held: Job[] = [];

  protected constructor(options: ActiveOptions<never>, listening: boolean) {
    super(options);
    this.mailbox = new Mailbox(positive("mailboxSize", options.mailboxSize ?? 10_000));
    this.listening = listening || options.template !== undefined;
  }

  /** The number of messages that wait to be received. */
  get waiting(): number {
    return this.mailbox.size;
  }

  /** The next message. When the behaviour is killed or stopped this rejects, which ends the run quietly. */
  receive(options?: ReceiveOptions & { timeoutMs?: undefined }): Promise<Message>;
  receive(options: ReceiveOptions): Promise<Message | undefined>;
  async receive({ timeoutMs = Infinity, signal }: ReceiveOptions = {}): Promise<Message | undefined> {
    if (!(timeoutMs >= 0)) throw new ThreadbusError("invalid_input", "timeoutMs must be a number, zero or more.");
    this.listening = true;
    const either = signal ? AbortSignal.any([signal, this.signal]) : this.signal;
    for (;;) {
      const { message, job } = (await this.mailbox.take(timeoutMs, either)) ?? {};
      if (!job) return message;
      // Only a Threadbus requester waits for an outcome. Anything else is dealt with once it is received.
      const awaited = job.message.kind === "request" && job.message.origin === "threadbus";
      await job.begin(awaited);
      if (job.signal.aborted) continue;
      if (awaited) this.#held = [...this.#held.filter((held) => !held.closed).slice(-99), job];
      else await job.finish(undefined);
      return message;
    }
  }

  /** Answers a received message; see `Agent.reply`. */
  reply(message: Message, reply: Reply): Promise<boolean> {
    return this.agent.reply(message, reply);
  }

  /** @internal Runs the program's code once. If it throws, so do the requests that it received and left unanswered. */
  protected async attempt<T>(work: () => T | Promise<T>, signal: AbortSignal): Promise<T> {
    this.#held = [];
    try {
      return await work();
    } catch (error) {
      if (!signal.aborted) for (const job of this.#held) void job.finish(failureOf(error, this.agent.jid, job));
      throw error;
    }
  }

  /** @internal Like `attempt`, but an error is only reported. Resolves to whether the run went well. */
  protected survive(host: Host, work: () => unknown, signal: AbortSignal): Promise<boolean> {
    return this.attempt(work, signal).then(
      () => true,
      (error: unknown) => {
        if (!signal.aborted) host.report(error);
        return false;
      },
    );
  }
}
