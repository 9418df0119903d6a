import type { ThreadbusError } from "@threadbus/core";
import type { Change } from "@threadbus/store";
import type { Message } from "../message.ts";
import type { Content, Outgoing } from "../wire/envelope.ts";

/** What is stored of a message that this agent has accepted and not yet dealt with. */
export interface JobRecord {
  message: Message;
  deadline: number;
  /** Its place in the order of arrival. */
  sequence: number;
  stream?: boolean | undefined;
  traceparent?: string | undefined;
}

/** How a job ends: with an answer, with a failure, or with nothing to say. */
export type Result = Content | ThreadbusError | undefined;

/** An accepted request or inform, as the behaviours see it. */
export interface Job extends JobRecord {
  /** The sender's bare JID and the id. */
  readonly key: string;
  /** It was accepted before this start of the agent, or has been interrupted since. */
  readonly resumed: boolean;
  /** Code that is not safe to repeat has been given it, in this run or an earlier one. */
  began: boolean;
  /** Where the answer goes: the full JID that last asked. */
  replyTo: string;
  /** Its result is decided, or it is left for the next start. */
  readonly closed: boolean;
  /** Aborted when the job fails, is cancelled, expires, or is left for the next start. */
  readonly signal: AbortSignal;
  /** The prefix of its journal's rows, which go when it finishes. Asking for it marks the journal as used. */
  journalPrefix(): string;
  /** Resolves, once the job is in the store and marked as begun if `once`, to whether it is still to be done. */
  begin(once: boolean): Promise<boolean>;
  /** Aborts `signal` and puts a new one in its place. The job stays open, to be run again from its journal. */
  interrupt(reason: ThreadbusError): void;
  /** Commits the result with `changes`, then sends it. Resolves to false if the job was closed already. */
  finish(result: Result, changes?: Change[]): Promise<boolean>;
}

/** The envelope that answers a message, if the sender should get one. */
export function answerTo(message: Message, result: Result): Outgoing | undefined {
  const { id, from, thread, origin, kind, metadata } = message;
  const address = { id, to: from, thread, reader: origin };
  // SPADE-LLM's coordinator hears only answers that carry its tag.
  const tag: Content["metadata"] = origin === "spade" && metadata.message_type === "llm" ? { message_type: "llm" } : {};
  if (!(result instanceof Error)) {
    const content = result ?? (kind === "request" && origin === "threadbus" ? { body: "", metadata: {} } : undefined);
    return content && { ...address, ...content, kind: "reply", metadata: { ...tag, ...content.metadata } };
  }
  const { code } = result;
  // SPADE-LLM would take either for the answer to whatever it asks next, or for what its human expert said.
  if (origin === "spade" && (code === "timeout" || metadata.type === "human_query")) return undefined;
  if (kind === "inform" && (origin !== "threadbus" || code === "no_handler")) return undefined;
  const refused = code === "forbidden" || code === "no_handler" || code === "conversation_ended";
  return { ...address, kind: "error", code, body: result.message, metadata: refused ? {} : tag };
}
