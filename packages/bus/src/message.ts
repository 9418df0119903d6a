import type { Json } from "@threadbus/core";
import type { Incoming, Origin } from "./wire/envelope.ts";

/** A message that an agent has received. */
export interface Message {
  /** A reply has the id of its request. */
  readonly id: string;
  /** Someone waits for the answer to a `request`, and nobody for an answer to an `inform`. */
  readonly kind: "request" | "inform" | "reply" | "error";
  /** The sender's JID with its resource. */
  readonly from: string;
  /** The sender's bare JID. */
  readonly sender: string;
  readonly body: string;
  readonly thread: string | undefined;
  readonly metadata: Readonly<Record<string, string>>;
  readonly data?: Json;
  /** The JIDs that the request has passed, from the user to the sender. Only the last is vouched for. */
  readonly chain: readonly string[];
  /** Whose access rights apply: the sender's, or if it is `trusted`, those of the `user` of its own turn. */
  readonly user: string;
  /** The sender's bare JID, followed by `/` and the thread if there is one. */
  readonly conversation: string;
  /** What the sender runs: Threadbus, Python's SPADE, or anything else, such as a person's chat app. */
  readonly origin: Origin;
}

/** What to answer: a text, or a text with metadata and data. */
export type Reply = string | { body?: string; metadata?: Record<string, string>; data?: Json };

export function toMessage(incoming: Incoming, trusted = false): Message {
  const { id, kind, from, sender, body, metadata, data, origin } = incoming;
  const thread = incoming.thread || undefined;
  const chain = incoming.chain?.at(-1) === sender ? incoming.chain : [...(incoming.chain ?? []), sender];
  const message: Message = {
    id,
    kind: kind === "request" || kind === "inform" || kind === "error" ? kind : "reply",
    from,
    sender,
    body,
    thread,
    metadata,
    chain,
    user: (trusted && (incoming.user ?? chain[0])) || sender,
    conversation: thread === undefined ? sender : `${sender}/${thread}`,
    origin,
  };
  return data === undefined ? message : Object.assign(message, { data });
}
