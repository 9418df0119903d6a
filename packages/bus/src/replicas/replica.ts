import { abortable, after, backoff, deferred, messageOf, sleep, ThreadbusError } from "@threadbus/core";
import type { Store } from "@threadbus/store";
import { Run, type Runtime } from "../run.ts";
import { scopes } from "../turns/turn.ts";
import { type ReplicaParts, Term } from "./term.ts";

const CHECK_MS = 1000;
/** A replica that is cut off from the XMPP server this long leaves its work to the others. */
const OFFLINE_MS = 15_000;
const HANDOVER_DRAIN_MS = 10_000;

/** Keeps a process among the replicas of an agent: one term after another, until it is stopped. */
export class Replica implements Runtime {
  readonly #parts: ReplicaParts;
  readonly #stopped = new AbortController();
  #term: Term;
  #supervising: Promise<void> | undefined;
  #wake = deferred<void>();

  constructor(parts: ReplicaParts) {
    this.#parts = parts;
    this.#term = new Term(parts);
  }

  get current(): Run | undefined {
    return this.#runOfTurn() ?? this.#term.front ?? this.#term.member;
  }

  get store(): Store | undefined {
    return this.#runOfTurn()?.journals ?? this.#term.store;
  }

  /**
   * A turn stays with the run that it began on, and with that run's lease. So one that was cut off with an earlier
   * term cannot act under this one. What a turn leaves running when it finishes is on its own.
   */
  #runOfTurn(): Run | undefined {
    const { owner, turn } = scopes.getStore() ?? {};
    const bound = turn && (!turn.job.closed || turn.signal.aborted);
    return bound && owner instanceof Run && owner.agent === this.#parts.agent ? owner : undefined;
  }

  async start(signal: AbortSignal): Promise<void> {
    await this.#term.begin(signal);
    this.#supervising = this.#supervise();
  }

  async stop(drainMs: number): Promise<void> {
    this.#stopped.abort(new ThreadbusError("stopped", `${this.#parts.settings.self} was stopped.`));
    await this.#supervising;
    await this.#term.end(drainMs);
  }

  async #supervise(): Promise<void> {
    const { settings, presence, report, onStatus } = this.#parts;
    const { signal } = this.#stopped;
    // Another replica has come or gone.
    const wake = ({ jid }: { jid: string }): void => void (jid === settings.self && this.#wake.resolve());
    const unlisten = [presence.on("available", wake), presence.on("unavailable", wake)];
    for (let attempt = 0, begun = true; !signal.aborted; begun = false) {
      try {
        if (!begun) {
          await sleep(backoff(attempt++, 200, 10_000), signal);
          this.#term = new Term(this.#parts);
          await this.#term.begin(signal);
          onStatus("online");
          attempt = 0;
        }
        await this.#serve(this.#term);
      } catch (error) {
        if (signal.aborted) break;
        if (attempt === 0) report(error);
        else settings.logger.warn({ cause: messageOf(error) }, "could not rejoin the replicas");
      }
      onStatus("reconnecting");
      // A term that has lost a lease has no turns left to wait for.
      await this.#term.end(HANDOVER_DRAIN_MS);
    }
    for (const stop of unlisten) stop();
  }

  /** Returns when the term should be handed over, and throws when it has failed or the replica is stopped. */
  async #serve(term: Term): Promise<void> {
    const { signal } = this.#stopped;
    let failure: ThreadbusError | undefined;
    void term.failed.promise.then((error) => {
      failure = error;
      this.#wake.resolve();
    });
    for (let onlineAt = performance.now(); ; ) {
      await abortable(this.#wake.promise, signal).finally(after(CHECK_MS, this.#wake.resolve));
      this.#wake = deferred();
      if (failure) throw failure;
      const replicas = await term.check(signal);
      if ((term.front ?? term.member)?.sending.link.session) onlineAt = performance.now();
      else if (replicas > 1 && performance.now() - onlineAt > OFFLINE_MS) return;
    }
  }
}
