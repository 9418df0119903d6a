// The last step of sending, from plain data alone, so that one replica can do it on another's behalf.
import type { Outgoing } from "../wire/envelope.ts";
import type { Call } from "./call.ts";
import { labels } from "./call-index.ts";
import type { Calls, CallsParts } from "./calls.ts";
import { markThread } from "./closed.ts";
import { asQuestion, newCode } from "./questions.ts";

/** A request or inform that has been checked and is ready to go. */
export interface Order {
  envelope: Outgoing & { deadline: number };
  /** The addressee's bare JID. */
  peer: string;
  /** The key of the job whose turn gives it. */
  parent: string | undefined;
  /** Until when its id may be given again. Absent if it never will be. */
  repeatableUntil: number | undefined;
  question: { needsCode: boolean } | undefined;
}

export interface OrderParts extends CallsParts {
  calls: Calls;
}

export async function postInform({ outbox, peers }: OrderParts, { envelope, peer }: Order): Promise<void> {
  const { thread, deadline, metadata } = envelope;
  const known = peers.knows(peer);
  outbox.checkRoom();
  // SPADE-LLM answers everything, and on this thread that is no new request.
  const answerable = thread && !known && metadata.message_type === "llm";
  const changes = answerable ? [markThread(peer, thread, { reason: "answered" })] : [];
  await outbox.post(
    { ...envelope, reader: known ? "threadbus" : undefined },
    { expiresAt: deadline, durable: true, changes },
  );
}

export function openCall({ calls, peers, settings }: OrderParts, order: Order): Call {
  const { envelope, peer, parent, repeatableUntil } = order;
  const reader = envelope.reader ?? (peers.knows(peer) ? "threadbus" : undefined);
  const request = { ...envelope, thread: envelope.thread ?? envelope.id, reader };
  const record = {
    request,
    peer,
    parent,
    expiresAt: Math.max(request.deadline, repeatableUntil ?? 0) + settings.retentionMs,
  };
  if (!order.question) return calls.open(record, repeatableUntil !== undefined);

  let code = newCode();
  while (calls.index.oldest(labels.code(peer, code))) code = newCode();
  const { needsCode } = order.question;
  // A person may have a chat app beside the console, so the form for other software always goes along.
  const question = { ...request, ...asQuestion(request, code, needsCode), reader: undefined };
  return calls.open({ ...record, request: question, question: { code, needsCode } }, true);
}
