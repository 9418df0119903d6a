// A console sends a person's answer without knowing whether the question is still open, so it is told afterwards.
import { deriveId } from "@threadbus/core";
import type { Incoming } from "../wire/envelope.ts";
import { labels } from "./call-index.ts";
import { type Closed, closedKey } from "./closed.ts";
import type { OrderParts } from "./orders.ts";
import { withdrawal } from "./questions.ts";

const NOTICE_MS = 24 * 3_600_000;

/** Takes a reply for which nothing waits. If it answers a question that has lapsed, its sender is told. */
export async function tellIfLate(
  { calls, store, outbox }: OrderParts,
  { id, sender, thread }: Incoming,
): Promise<void> {
  if (thread === undefined) return;
  // The question's end may be decided and not yet committed.
  await calls.find(sender, id)?.outcome.promise;
  const [outcome, closed] = await Promise.all([
    calls.recall(sender, id),
    store.get<Closed>(closedKey(labels.thread(sender, thread))),
  ]);
  if (!closed?.code || !outcome || "reply" in outcome) return;
  const deadline = Date.now() + NOTICE_MS;
  const notice = {
    ...withdrawal({ to: sender, thread, deadline }, closed.code),
    id: deriveId("late", id),
    body: `The question ${closed.code} was no longer open, so your answer was not used.`,
  };
  await outbox.post(notice, { expiresAt: deadline, durable: true });
}
