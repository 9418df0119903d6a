import { type Deferred, deferred, type ErrorCode, type Json, ThreadbusError } from "@threadbus/core";
import type { Message } from "../message.ts";
import type { Outgoing } from "../wire/envelope.ts";

/** A piece of an answer that is still being made. Deltas may be lost; the reply is the truth. */
export interface Delta {
  /** When it changes, the text so far is void and starts again. */
  attempt: number;
  /** The text to append. */
  text: string;
  /** What the responder says it is doing. */
  progress?: Json;
}

/** What is stored of a request that this agent made. */
export interface CallRecord {
  request: Outgoing & { deadline: number; thread: string };
  /** The addressee's bare JID. */
  peer: string;
  /** The turn that made it. */
  parent?: string | undefined;
  /** When its outcome may be forgotten. */
  expiresAt: number;
  /** It has another replica run a turn. The inbox bounds those, so it takes no room and is never refused. */
  errand?: boolean;
  /** Present when a person is asked. */
  question?: { code: string; needsCode: boolean } | undefined;
}

export type Outcome = { reply: Message } | { code: ErrorCode; text: string };

/** A request that waits for its outcome. */
export class Call {
  readonly record: CallRecord;
  readonly key: string;
  /** Only a request whose id can be given again is worth storing. */
  readonly stored: boolean;
  readonly outcome: Deferred<Outcome> = deferred();
  listeners: ((delta: Delta) => void)[] = [];
  /** The outcome is decided, though perhaps not yet committed. */
  settled = false;
  /** A Threadbus peer has said that it holds the request. */
  acknowledged = false;
  /** It has a span in the operators' timeline. */
  traced = false;
  probes = 0;
  /** Why the server last returned the request. */
  bounce: string | undefined;
  disarm: () => void = () => {};

  constructor(record: CallRecord, stored: boolean) {
    this.record = record;
    this.key = callKey(record.peer, record.request.id);
    this.stored = stored;
  }
}

export function callKey(peer: string, id: string): string {
  return `${peer}/${id}`;
}

/** The failure of a request to another agent, as against one that a handler raises itself. */
export class RequestError extends ThreadbusError {}

export function unwrap(outcome: Outcome): Message {
  if ("reply" in outcome) return outcome.reply;
  throw new RequestError(outcome.code, outcome.text);
}
