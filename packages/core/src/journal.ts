export interface StepOptions {
  /** The work is safe to run again after it was cut off half-way. Default false. */
  idempotent?: boolean;
}

/**
 * The record of one piece of work that may outlive its process: a turn or a workflow run.
 * The work resumes by running again from the top, with each finished step giving its recorded result.
 */
export interface Journal {
  /**
   * Runs `work` and records its result, which must be plain JSON. `name` is unique within the journal and the
   * same on every resumption, and so is the `idempotencyKey` that `work` receives.
   *
   * A step that began earlier but left no result, because it was cut off or threw, runs again if it is
   * `idempotent`. Otherwise it rejects with `outcome_unknown`.
   */
  step<T>(name: string, work: (idempotencyKey: string) => T | Promise<T>, options?: StepOptions): Promise<T>;
}

/** A journal for work that need not survive its process: every step just runs. `id` prefixes its keys. */
export function transientJournal(id: string): Journal {
  return { step: async (name, work) => work(`${id}/${name}`) };
}
