import { element, legalJson, legalText, type Markup, stanza } from "../link/stanza.ts";
import { type Chunk, FLEETING, NAMESPACE, type Outgoing, SPOKEN } from "./envelope.ts";
import { writeForm } from "./spade-form.ts";

/** Comfortably below the 256 KiB that Prosody, ejabberd and the embedded server accept. */
export const STANZA_BYTES = 224 * 1024;
/** Every server must accept 10,000 bytes (RFC 6120, section 13.12). */
export const SMALLEST_STANZA_BYTES = 9000;

/**
 * The stanzas that carry an envelope, each of legal XML and at most `limit` bytes.
 * A large message goes to Threadbus in chunks. Other software can only be given its beginning.
 */
export function encode(envelope: Outgoing, limit: number): string[] {
  const foreign = envelope.reader === "spade" || envelope.reader === "chat";
  if (envelope.body.length <= limit) {
    const whole = build(envelope, { text: envelope.body, payload: foreign ? undefined : payloadOf(envelope) });
    if (fits(whole, limit)) return [whole];
  }
  if (foreign) return [withPreview(envelope, limit)];
  const { body, metadata, data, thread } = envelope;
  const bytes = Buffer.from(JSON.stringify({ body, metadata, data, thread }));
  const size = Math.floor(limit / 4);
  const parts = Math.ceil(bytes.length / size);
  return Array.from({ length: parts }, (_, part) => {
    const chunk = { part, parts, base64: bytes.toString("base64", part * size, (part + 1) * size) };
    return part === 0 ? withPreview(envelope, limit, chunk) : build(envelope, { chunk });
  });
}

/** Servers pass each quote on as a six-byte entity, and the next server counts those bytes. */
function fits(text: string, limit: number): boolean {
  if (text.length * 6 <= limit) return true;
  return Buffer.byteLength(text) + 5 * (text.length - text.replace(/["']/g, "").length) <= limit;
}

/** A stanza with as much of the body, and then of the metadata, as fits. */
function withPreview(envelope: Outgoing, limit: number, chunk?: Chunk): string {
  const { body } = envelope;
  for (let length = envelope.reader === "threadbus" ? 200 : limit; ; length = Math.floor(length * 0.8)) {
    const text =
      body.length > length ? `${body.slice(0, length)}\n[cut: ${body.length - length} more characters]` : body;
    const fields = Object.entries(envelope.metadata).filter(([key, value]) => key.length + value.length <= length);
    const metadata = Object.fromEntries(fields.slice(0, length));
    const result = build({ ...envelope, metadata }, { text: text.toWellFormed(), chunk });
    if (length === 0 || fits(result, limit)) return result;
  }
}

/** What `<body>` and `<thread>` cannot carry exactly, as JSON in legal XML. */
function payloadOf({ kind, body, thread, metadata, data, reader }: Outgoing): string | undefined {
  const spoken = SPOKEN.some((name) => name === kind);
  const payload = {
    body: (spoken ? legalText(body) === body : body === "") ? undefined : body,
    thread: thread === undefined || legalText(thread) === thread ? undefined : thread,
    // Beside a form it is always given, because the form may hold a tag that the sender did not write.
    metadata: reader !== "threadbus" || Object.keys(metadata).length > 0 ? metadata : undefined,
    data,
  };
  return Object.values(payload).every((value) => value === undefined) ? undefined : legalJson(payload);
}

interface Parts {
  /** The readable text; absent from all chunks but the first. */
  text?: string;
  payload?: string | undefined;
  chunk?: Chunk | undefined;
}

function build(envelope: Outgoing, { text, payload, chunk }: Parts): string {
  const { kind, id, to, thread, deadline, chain, gaps } = envelope;
  const opens = (kind === "request" || kind === "inform") && !chunk?.part;
  const readable = text !== undefined && SPOKEN.some((name) => name === kind);
  const fleeting = FLEETING.some((name) => name === kind) && !envelope.insistent;
  const attributes = {
    xmlns: NAMESPACE,
    kind,
    ref: opens ? undefined : id,
    deadline: deadline === undefined ? undefined : new Date(deadline).toISOString(),
    chain: chain && chain.length > 1 ? chain.join(" ") : undefined,
    user: envelope.user === chain?.[0] ? undefined : envelope.user,
    traceparent: envelope.traceparent,
    code: envelope.code,
    stream: envelope.stream ? "true" : undefined,
    attempt: envelope.attempt,
    part: chunk?.part,
    parts: chunk?.parts ?? gaps?.parts,
    gaps: gaps?.numbers.join(" "),
  };
  return stanza(
    "message",
    {
      type: fleeting ? "headline" : "chat",
      id: opens ? id : `${kind}${chunk?.part ?? ""}:${id}`,
      to,
    },
    readable && element("body", {}, legalText(text)),
    readable && thread !== undefined && element("thread", {}, legalText(thread)),
    readable && formOf(envelope),
    element("bus", attributes, chunk?.base64 ?? payload),
    // ejabberd keeps a message without a body for an absent addressee only when asked (XEP-0334).
    !readable && !fleeting && element("store", { xmlns: "urn:xmpp:hints" }),
  );
}

function formOf({ kind, reader, metadata, thread }: Outgoing): Markup | undefined {
  if (reader === "threadbus") return undefined;
  // SPADE-LLM's agents hear nothing without this tag. A question to a person must not carry it.
  const tagged = kind === "request" && metadata.type !== "human_query";
  return writeForm({ metadata: tagged ? { message_type: "llm", ...metadata } : metadata, thread });
}
