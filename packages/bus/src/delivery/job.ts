import type { ThreadbusError } from "@threadbus/core";
import type { Change } from "@threadbus/store";
import type { Message } from "../message.ts";
import type { Content, Outgoing } from "../wire/envelope.ts";
import { SENT_AS } from "./exchanges.ts";

const MAX_NAMED_ROWS = 256;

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
export abstract class Job implements JobRecord {
  readonly message: Message;
  readonly deadline: number;
  readonly sequence: number;
  readonly stream: boolean | undefined;
  readonly traceparent: string | undefined;
  /** The sender's bare JID and the id. */
  readonly key: string;
  /** It was accepted before this start of the agent, or has been interrupted since. */
  resumed: boolean;
  /** Code that is not safe to repeat has been given it, in this run or an earlier one. */
  began = false;
  /** Where the answer goes: the full JID that last asked. */
  replyTo: string;
  /** Its result is decided, or it is left for the next start. */
  closed = false;
  /** Why it failed, or was left for the next start. */
  reason: ThreadbusError | undefined;
  /** The rows that its journal has, or `undefined` if they are too many to name, or not all known. */
  #journalRows: string[] | undefined;
  /** Gives way to a new one at each interruption. Its signal is costly, and is made only when asked for. */
  controller = new AbortController();

  constructor(record: JobRecord, resumed: boolean) {
    this.message = record.message;
    this.deadline = record.deadline;
    this.sequence = record.sequence;
    this.stream = record.stream;
    this.traceparent = record.traceparent;
    this.key = keyOf(record.message);
    this.replyTo = record.message.from;
    this.resumed = resumed;
    this.#journalRows = resumed ? undefined : [];
  }

  /** Aborted when the job fails, is cancelled, expires, or is left for the next start. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** The prefix of its journal's rows. Neither a JID nor an id holds a space, so no job's prefix starts another's. */
  get journalPrefix(): string {
    return `step/${this.key} `;
  }

  /** Its journal is getting this row; without one, rows that another process may write. */
  noteJournalRow(key?: string): void {
    if (key === undefined || (this.#journalRows?.push(key) ?? 0) > MAX_NAMED_ROWS) this.#journalRows = undefined;
  }

  /** The changes that remove its journal. Rows that are named may never have to leave the store's memory. */
  journalRemoval(): Change[] {
    return this.#journalRows?.map((remove) => ({ remove })) ?? [{ removePrefix: this.journalPrefix }];
  }

  /** Aborts `signal` and puts a new one in its place. The job stays open, to be run again from its journal. */
  interrupt(reason: ThreadbusError): void {
    const last = this.controller;
    this.controller = new AbortController();
    this.resumed = true;
    last.abort(reason);
  }

  close(reason?: ThreadbusError): void {
    this.closed = true;
    this.reason ??= reason;
    if (reason) this.controller.abort(reason);
  }

  /** Resolves, once the job is in the store and marked as begun if `once`, to whether it is still to be done. */
  abstract begin(once: boolean): Promise<boolean>;

  /** Commits the result with `changes`, then sends it. False if the job was closed, or the run ended first. */
  abstract finish(result: Result, changes?: Change[]): Promise<boolean>;
}

export const INBOX = "inbox/";

export function keyOf({ sender, id }: { sender: string; id: string }): string {
  return `${sender}/${id}`;
}

export function inboxKey(key: string): string {
  return INBOX + key;
}

/** The envelope that answers a message, if the sender should get one. */
export function answerTo(message: Message, result: Result, to = message.from): Outgoing | undefined {
  const { id, thread, origin, kind, metadata } = message;
  const tag = origin === "spade" ? tagFor(message) : {};
  // A SPADE agent that sends no metadata looks like a chat app, but never has a thread.
  const mark: Content["metadata"] =
    origin === "spade" || (origin === "chat" && thread === undefined) ? { [SENT_AS]: "answer" } : {};
  if (!(result instanceof Error)) {
    const content = result ?? (kind === "request" && origin === "threadbus" ? { body: "", metadata: {} } : undefined);
    if (!content) return undefined;
    const all = origin === "threadbus" ? content.metadata : { ...tag, ...content.metadata, ...mark };
    // SPADE-LLM would take a tagged answer from its expert for a new prompt as well.
    if (origin === "spade" && metadata.type === "human_query") delete all.message_type;
    return { kind: "reply", id, to, thread, reader: origin, body: content.body, metadata: all, data: content.data };
  }
  const { code } = result;
  // SPADE-LLM would take either for the answer to whatever it asks next, or for what its human expert said.
  if (origin === "spade" && (code === "timeout" || metadata.type === "human_query")) return undefined;
  if (kind === "inform" && (origin !== "threadbus" || code === "no_handler")) return undefined;
  const refused = code === "forbidden" || code === "no_handler" || code === "conversation_ended";
  const searching = origin === "spade" && thread === undefined && metadata.message_type === "retrieval";
  const body = searching ? JSON.stringify({ error: result.message }) : result.message;
  // Its LLM agent would answer a tagged refusal and be refused again. Its tools wait for one, and answer nothing.
  const heard = !refused || searching || metadata.coordination_session;
  return { kind: "error", id, to, thread, reader: origin, code, body, metadata: { ...(heard && tag), ...mark } };
}

/** SPADE-LLM's coordinator and retrieval tool hear only answers that carry their tag. */
function tagFor({ thread, metadata: { message_type: type } }: Message): Content["metadata"] {
  if (type === "retrieval" && thread === undefined) return { message_type: "retrieval_response" };
  return type === "llm" ? { message_type: "llm" } : {};
}
