import { deferred, type Journal, type StepOptions } from "@threadbus/core";

/**
 * A turn's journal that spares its last commit. A model's response is recorded only when another step is about to
 * build on it. Otherwise it becomes the reply, whose own commit ends the turn and would remove the record anyway.
 * So nothing but a step may act on a response, which rules out a user's own `respond`, and `afterTurn`.
 */
export class ReplyJournal implements Journal {
  readonly #turn: Journal;
  /** Resolves once the latest response is recorded. */
  #record: (() => Promise<unknown>) | undefined;

  constructor(turn: Journal) {
    this.#turn = turn;
  }

  step<T>(name: string, work: (idempotencyKey: string) => T | Promise<T>, options?: StepOptions): Promise<T> {
    return this.#record ? this.#record().then(() => this.#run(name, work, options)) : this.#run(name, work, options);
  }

  #run<T>(name: string, work: (idempotencyKey: string) => T | Promise<T>, options?: StepOptions): Promise<T> {
    if (!name.startsWith("model/")) return this.#turn.step(name, work, options);
    const [response, needed] = [deferred<T>(), deferred<T>()];
    const ask = async (key: string): Promise<T> => {
      const result = await work(key);
      this.#record = () => {
        needed.resolve(result);
        return recorded;
      };
      response.resolve(result);
      return needed.promise;
    };
    // On resumption it gives the record, and `ask` does not run.
    const recorded = this.#turn.step(name, ask, options);
    recorded.then(response.resolve, response.reject);
    return response.promise;
  }
}
