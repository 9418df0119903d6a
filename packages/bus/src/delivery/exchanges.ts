// SPADE drops the chain and tags answers like requests, so only the number of exchanges shows a loop.
import { deriveId } from "@threadbus/core";
import type { Message } from "../message.ts";
import type { Incoming } from "../wire/envelope.ts";
import { Recent } from "./recent.ts";

/**
 * The metadata key that says what Threadbus sent to other software: an `answer` or a `notice`. SPADE's `make_reply`
 * copies metadata, so a message that bears it is an answer to that. Without any metadata, it would lose the thread.
 */
export const SENT_AS = "threadbus_sent_as";
/** A pause this long shows that exchanges are no loop. */
const GAP_MS = 5 * 60_000;

type Said = Pick<Incoming, "sender" | "thread"> & Pick<Message, "metadata">;

const keyOf = ({ sender, thread }: Said): string => deriveId(sender, thread ?? "");

/** Counts the exchanges in a row with each SPADE agent, on each thread. */
export class Exchanges {
  readonly #runs = new Recent<{ count: number; answered: boolean }>(10_000, GAP_MS);
  readonly #max: number;

  constructor(max: number) {
    this.#max = max;
  }

  answered(message: Said): void {
    const run = this.#runs.get(keyOf(message));
    if (run) run.answered = true;
  }

  /** Counts a message, and says whether it is one too many. The count then starts again. */
  isLoop(message: Said): boolean {
    const { thread, metadata } = message;
    const key = keyOf(message);
    const echo = SENT_AS in metadata;
    // SPADE-LLM's chat agent and retrieval tool use no thread, and its coordinator uses one for all its tasks.
    if (!echo && (thread === undefined || metadata.coordination_session || metadata.message_type === "retrieval")) {
      this.#runs.delete(key);
      return false;
    }
    const run = this.#runs.get(key);
    // Reports that nobody answers are no exchange. A model's output may have come round by way of other agents.
    const exchange = echo || run?.answered || metadata.message_type === "llm";
    const count = (run?.count ?? 0) + (exchange ? 1 : 0);
    const looping = count > this.#max;
    this.#runs.set(key, { count: looping ? 0 : count, answered: false });
    return looping;
  }
}
