import { type Json, ThreadbusError } from "@threadbus/core";

export const NAMESPACE = "urn:threadbus:1";
export const MAX_MESSAGE_BYTES = 8 * 1024 * 1024;
export const MAX_THREAD_LENGTH = 1024;
/** Of data that is sent. Some thousand levels overflow the stack of whoever serialises them. */
export const MAX_DATA_LEVELS = 500;
/** Ids travel in attributes and store keys, where only plain characters are safe. */
export const ID = /^[\x21-\x7e]{1,200}$/;

/** Kinds that carry text and that a server keeps for an absent addressee. */
export const SPOKEN = ["request", "inform", "reply", "error"] as const;
/** Kinds that are dropped when the addressee is absent. */
export const FLEETING = ["ack", "probe", "missing", "delta"] as const;
export type Kind = (typeof SPOKEN)[number] | (typeof FLEETING)[number] | "cancel";

/** What a message says. */
export interface Content {
  body: string;
  metadata: Record<string, string>;
  /** Structured data for programs, beside the text. Only Threadbus peers receive it. */
  data?: Json;
}

/** The chunks, out of `parts`, that have not arrived. */
export interface Gaps {
  parts: number;
  numbers: number[];
}

/** One message of the wire protocol, which docs/protocol.md describes. */
export interface Envelope extends Content {
  kind: Kind;
  /** The id of a request or inform. Every other kind carries the id of the one that it is about. */
  id: string;
  thread?: string | undefined;
  /** In milliseconds since 1970. */
  deadline?: number | undefined;
  chain?: string[] | undefined;
  /** For whom the sender knows that it acts, if that is not the first of `chain`. */
  user?: string | undefined;
  traceparent?: string | undefined;
  /** Of an error. */
  code?: string | undefined;
  /** The requester wants deltas. */
  stream?: boolean | undefined;
  /** Of a delta. */
  attempt?: number | undefined;
  /** Of `missing`, about the request; of a probe, about the reply. */
  gaps?: Gaps | undefined;
}

/** What kind of software wrote a message: Threadbus, Python's SPADE, or anything else, such as a chat app. */
export type Origin = "threadbus" | "spade" | "chat";

export interface Outgoing extends Envelope {
  to: string;
  /** What the addressee runs, if known. */
  reader?: Origin | undefined;
  /** A fleeting kind goes as a chat message, which the server must deliver, keep or return. */
  insistent?: boolean | undefined;
}

/** One numbered piece of a message that is too large for a stanza. */
export interface Chunk {
  part: number;
  parts: number;
  base64: string;
}

export interface Incoming extends Envelope {
  /** The full JID of the sender, and its bare JID. */
  from: string;
  sender: string;
  origin: Origin;
  /** When present, the content is empty until all chunks are joined. */
  chunk?: Chunk | undefined;
  /** When it was sent, if the server held it for a while; then it may have been seen before. */
  heldSince: number | undefined;
  /** The stanza that other software says it answers (XEP-0461). */
  inReplyTo?: string | undefined;
}

/** An envelope with no content. */
export function bare(kind: Kind, id: string, to: string, rest?: Partial<Outgoing>): Outgoing {
  return { kind, id, to, body: "", metadata: {}, reader: "threadbus", ...rest };
}

/** The bytes that count towards the message limit. */
export function sizeOf({ body, metadata, data }: Content): number {
  let bytes = Buffer.byteLength(body) + (data === undefined ? 0 : Buffer.byteLength(JSON.stringify(data)));
  for (const [key, value] of Object.entries(metadata)) bytes += Buffer.byteLength(key) + Buffer.byteLength(value);
  return bytes;
}

/** Whether lists and objects are nested in more than this many levels. */
export function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((item) => isDeeperThan(levels - 1, item));
}

/** Checks content that a program handed in, and takes a copy that the program cannot change afterwards. */
export function parseContent({ body = "", metadata = {}, data }: Partial<Content>): Content {
  const invalid = (message: string, cause?: unknown): Error => new ThreadbusError("invalid_input", message, { cause });
  if (typeof body !== "string")
    throw invalid(`A message's body must be a string, not ${typeof body}. Put objects in \`data\`.`);
  for (const [key, value] of Object.entries(metadata)) {
    if (typeof value !== "string")
      throw invalid(`The metadata "${key}" must be a string. Put other values in \`data\`.`);
  }
  const content: Content = { body, metadata: { ...metadata } };
  try {
    if (data !== undefined) content.data = JSON.parse(JSON.stringify(data));
  } catch (cause) {
    throw invalid("A message's data must be plain JSON, without cycles, functions or big integers.", cause);
  }
  if (isDeeperThan(MAX_DATA_LEVELS, content.data)) {
    throw new ThreadbusError("too_large", `A message's data has over ${MAX_DATA_LEVELS} levels. Flatten it.`);
  }
  const bytes = sizeOf(content);
  if (bytes <= MAX_MESSAGE_BYTES) return content;
  const message = `A message of ${bytes} bytes is over the limit of 8 MiB. Send a reference to the content instead.`;
  throw new ThreadbusError("too_large", message);
}
