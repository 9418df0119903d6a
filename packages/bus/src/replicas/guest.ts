// A member's side of a turn that the front has placed on it. The turn's journal and result are in the shared store.
import { type ErrorCode, ThreadbusError } from "@threadbus/core";
import type { Change, Store } from "@threadbus/store";
import { inboxKey, Job, type JobRecord, type Result } from "../delivery/job.ts";
import type { Content } from "../wire/envelope.ts";

/** Starts the id of the front's request to a member. */
export const PLACED = "turn.";
/** Rows beside the steps in a placed turn's journal. */
export const ROWS = { placed: "placed", began: "began", result: "result" };

/** What the front tells a member: which job, and how far it had got. */
export type Assignment = { key: string; resumed: boolean; began: boolean };

export interface StoredResult {
  content?: Content | undefined;
  failure?: { code: ErrorCode; text: string };
  changes: Change[];
}

/** Rows of a journal outlive its job's deadline a little, so that they never go before the job. */
export function rowOf(job: Job, name: string, value: unknown): Change {
  job.noteJournalRow();
  return { put: job.journalPrefix + name, value, expiresAt: job.deadline + 60_000 };
}

/** The job that the front's request names, unless it has ended meanwhile. */
export async function guestOf(order: Job, store: Store): Promise<Job | undefined> {
  const assignment = order.message.data as Assignment;
  const record = await store.get<JobRecord>(inboxKey(assignment.key));
  return record && !order.closed ? new GuestJob(record, assignment, order, store) : undefined;
}

/** Ends an order whose job has ended. The front's cancel does not reach a member that is offline. */
export async function review(order: Job, store: Store): Promise<void> {
  if (order.closed || (await store.get(inboxKey((order.message.data as Assignment).key)))) return;
  await order.finish(new ThreadbusError("cancelled", "The request was cancelled."));
}

class GuestJob extends Job {
  readonly #order: Job;
  readonly #store: Store;

  constructor(record: JobRecord, { resumed, began }: Assignment, order: Job, store: Store) {
    super(record, resumed);
    this.began = began;
    this.#order = order;
    this.#store = store;
    order.signal.addEventListener("abort", () => this.close(order.signal.reason));
  }

  async begin(once: boolean): Promise<boolean> {
    if (once) await this.#store.commit([rowOf(this, ROWS.began, true)]);
    return !this.closed;
  }

  async finish(result: Result, changes: Change[] = []): Promise<boolean> {
    if (this.closed) return false;
    const failed = result instanceof ThreadbusError;
    this.close(failed ? result : undefined);
    const stored: StoredResult = failed
      ? { failure: { code: result.code, text: result.message }, changes }
      : { content: result, changes };
    // A commit fails only with the lease, and then the front places the turn anew.
    const committed = await this.#store.commit([rowOf(this, ROWS.result, stored)]).then(
      () => true,
      () => false,
    );
    return committed && this.#order.finish(undefined);
  }
}
