// What stays in the store of a closed request to other software, which names no request id when it answers late.
import { deriveId } from "@threadbus/core";
import type { Change } from "@threadbus/store";
import type { CallRecord, Outcome } from "./call.ts";
import { labels } from "./call-index.ts";

const REMEMBER_MS = 24 * 3_600_000;
/** For this long after a question lapsed, a person's message without a code may be meant for it. */
const SOON_MS = 15 * 60_000;

export interface Closed {
  reason: "answered" | "expired" | "withdrawn";
  code?: string | undefined;
}

export function closedKey(label: string): string {
  return `closed/${deriveId(label)}`;
}

/** Marks a thread as opened by this agent, so that what SPADE writes on it is an answer. */
export function markThread(peer: string, thread: string, closed: Closed): Change {
  return { put: closedKey(labels.thread(peer, thread)), value: closed, expiresAt: Date.now() + REMEMBER_MS };
}

export function markClosed({ peer, request, question }: CallRecord, outcome: Outcome): Change[] {
  const reason = "reply" in outcome ? "answered" : outcome.code === "timeout" ? "expired" : "withdrawn";
  const value: Closed = { reason, code: question?.code };
  const mark = (label: string, lifeMs: number): Change => ({
    put: closedKey(label),
    value,
    expiresAt: Date.now() + lifeMs,
  });
  return [
    markThread(peer, request.thread, value),
    ...(question ? [mark(labels.code(peer, question.code), REMEMBER_MS)] : []),
    ...(reason === "answered" ? [] : [mark(labels.peer(peer), SOON_MS)]),
  ];
}
