// Keeps a person's console in step with a question that has ended without it.
import { deriveId } from "@threadbus/core";
import { bare, type Incoming } from "../wire/envelope.ts";
import type { Call } from "./call.ts";
import { labels } from "./call-index.ts";
import { type Closed, closedKey } from "./closed.ts";
import type { OrderParts } from "./orders.ts";
import { withdrawal } from "./questions.ts";

const NOTICE_MS = 24 * 3_600_000;

/** A question has been answered in a chat app. The same person's console may be showing it too. */
export async function closeInConsole({ outbox, peers }: OrderParts, { record, acknowledged }: Call): Promise<void> {
  if (!record.question || !(acknowledged || peers.knows(record.peer))) return;
  const { id, to, deadline } = record.request;
  await outbox.post(bare("cancel", id, to, { deadline }), { expiresAt: deadline, durable: true });
}

/** Takes a reply for which nothing waits. If it answers a question that ended otherwise, its sender is told. */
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
  const isRepeat = outcome && "reply" in outcome && outcome.reply.origin === "threadbus";
  if (!closed?.code || !outcome || isRepeat) return;
  const deadline = Date.now() + NOTICE_MS;
  const notice = {
    ...withdrawal({ to: sender, thread, deadline }, closed.code),
    id: deriveId("late", id),
    body: `The question ${closed.code} was no longer open, so your answer was not used.`,
  };
  await outbox.post(notice, { expiresAt: deadline, durable: true });
}
