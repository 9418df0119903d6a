import { isRecord, type Json, parseJson, parseTraceparent, tryParseJid } from "@threadbus/core";
import type { Element } from "@xmpp/xml";
import {
  type Chunk,
  type Content,
  FLEETING,
  type Gaps,
  ID,
  type Incoming,
  isDeeperThan,
  MAX_DATA_LEVELS,
  NAMESPACE,
  SPOKEN,
} from "./envelope.ts";
import { readForm } from "./spade-form.ts";

const KINDS = [...SPOKEN, ...FLEETING, "cancel"] as const;
const MAX_PARTS = 32_768;

/** Reads a `<message>` from any software. Gives `undefined` for one that says nothing to an agent. */
export function decode(message: Element): Incoming | undefined {
  const { type, id = "", thread: threadAttribute } = message.attrs;
  const from = tryParseJid(message.attrs.from);
  if (!from || type === "error" || type === "groupchat") return undefined;
  const form = readForm(message);
  const body = message.getChildText("body");
  const bus = message.getChild("bus", NAMESPACE);
  const stamp = message.getChild("delay", "urn:xmpp:delay")?.attrs.stamp;
  const incoming: Incoming = {
    // Nobody waits for an answer to a headline, or to a notice from a server.
    kind: type === "headline" || !from.local ? "inform" : "request",
    id,
    from: from.full,
    sender: from.bare,
    origin: form ? "spade" : "chat",
    body: body ?? "",
    // SPADE-LLM's page for experts puts the thread in an attribute.
    thread: message.getChildText("thread") || form?.thread || threadAttribute || undefined,
    metadata: form?.metadata ?? {},
    heldSince: timeOf(stamp),
  };
  if (bus) return addBusElement(incoming, bus);
  if (body === null) return undefined;
  const inReplyTo = message.getChild("reply", "urn:xmpp:reply:0")?.attrs.id;
  return inReplyTo ? { ...incoming, inReplyTo, body: withoutQuote(message, body) } : incoming;
}

function addBusElement(incoming: Incoming, bus: Element): Incoming | undefined {
  const attributes: Record<string, string | undefined> = bus.attrs;
  const kind = KINDS.find((name) => name === attributes.kind);
  const id = attributes.ref ?? incoming.id;
  const text = bus.text();
  const chunk = attributes.part === undefined ? undefined : chunkOf(attributes, text);
  // A kind from a later version of the protocol is ignored.
  if (!kind || !ID.test(id) || (attributes.part !== undefined && !chunk)) return undefined;
  const { user, traceparent } = attributes;
  incoming.kind = kind;
  incoming.id = id;
  incoming.origin = "threadbus";
  incoming.deadline = timeOf(attributes.deadline);
  incoming.chain = attributes.chain?.split(" ").flatMap((jid) => tryParseJid(jid)?.bare ?? []);
  incoming.user = user === undefined ? undefined : (tryParseJid(user)?.bare ?? incoming.sender);
  incoming.traceparent = traceparent && parseTraceparent(traceparent) ? traceparent : undefined;
  incoming.code = attributes.code;
  incoming.stream = attributes.stream === "true";
  incoming.attempt = Number(attributes.attempt) || undefined;
  incoming.gaps = gapsOf(attributes);
  incoming.chunk = chunk;
  return chunk || text === "" ? incoming : Object.assign(incoming, parsePayload(text));
}

function timeOf(stamp: string | undefined): number | undefined {
  return (stamp && Date.parse(stamp)) || undefined;
}

/** The well-formed fields of a JSON payload. They take the place of what the XML says. */
export function parsePayload(text: string): Partial<Content & { thread: string }> {
  const payload = text === "" ? undefined : parseJson(text);
  if (!isRecord(payload)) return {};
  const { body, thread, metadata, data } = payload;
  const onlyText = isRecord(metadata) && Object.values(metadata).every((value) => typeof value === "string");
  // What cannot be stored would never be acknowledged, and come back for ever. A replica's relay adds some levels.
  const storable = data !== undefined && !isDeeperThan(MAX_DATA_LEVELS + 12, data);
  return {
    ...(typeof body === "string" && { body }),
    ...(typeof thread === "string" && { thread }),
    ...(onlyText && { metadata: metadata as Record<string, string> }),
    ...(storable && { data: data as Json }),
  };
}

function isPart(part: number, parts: number): boolean {
  return Number.isInteger(part) && Number.isInteger(parts) && part >= 0 && part < parts && parts <= MAX_PARTS;
}

function chunkOf(attributes: Record<string, string | undefined>, base64: string): Chunk | undefined {
  const [part, parts] = [Number(attributes.part), Number(attributes.parts)];
  return isPart(part, parts) ? { part, parts, base64 } : undefined;
}

function gapsOf(attributes: Record<string, string | undefined>): Gaps | undefined {
  const parts = Number(attributes.parts);
  const numbers = attributes.gaps?.split(" ").map(Number);
  return numbers?.every((part) => isPart(part, parts)) ? { parts, numbers } : undefined;
}

/** A chat app's reply begins with a quote of the original, which it marks by code points (XEP-0428). */
function withoutQuote(message: Element, body: string): string {
  const fallback = message
    .getChildren("fallback", "urn:xmpp:fallback:0")
    .find((f) => f.attrs.for === "urn:xmpp:reply:0");
  const range = fallback?.getChild("body")?.attrs;
  if (!range) return body;
  return [...body].filter((_, index) => !(index >= Number(range.start) && index < Number(range.end))).join("");
}
