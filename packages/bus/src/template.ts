import { parseJid, ThreadbusError } from "@threadbus/core";
import type { Message } from "./message.ts";

/**
 * Says which messages a behaviour takes: a predicate, or an object all of whose fields must hold.
 * The empty object matches everything.
 */
export type Template =
  | ((message: Message) => boolean)
  | {
      /** A bare JID matches all its resources. Letter case counts only in a resource. */
      sender?: string;
      kind?: Message["kind"];
      body?: string | RegExp;
      thread?: string | RegExp;
      /** The message may have further keys. */
      metadata?: Record<string, string | RegExp>;
      and?: Template[];
      or?: Template[];
      /** Exactly one of them matches. */
      xor?: Template[];
      not?: Template;
    };

export type Matcher = (message: Message) => boolean;

function equals(wanted: string | RegExp, text: string | undefined): boolean {
  return typeof wanted === "string" ? text === wanted : typeof text === "string" && text.search(wanted) >= 0;
}

export function compile(template: Template): Matcher {
  if (typeof template === "function") return template;
  const { sender, kind, body, thread, metadata = {}, and = [], or, xor, not, ...unknown } = template;
  const [stray] = Object.keys(unknown);
  if (stray) {
    const fields = "sender, kind, body, thread, metadata, and, or, xor and not";
    throw new ThreadbusError("invalid_input", `A template has no field "${stray}". Its fields are ${fields}.`);
  }
  const jid = sender === undefined ? undefined : parseJid(sender);
  const [all, some, one, none] = [and.map(compile), or?.map(compile), xor?.map(compile), not && compile(not)];
  const fields = Object.entries(metadata);
  return (message) =>
    (!jid || jid.full === (jid.resource ? message.from : message.sender)) &&
    (kind === undefined || kind === message.kind) &&
    (body === undefined || equals(body, message.body)) &&
    (thread === undefined || equals(thread, message.thread)) &&
    fields.every(([key, value]) => equals(value, message.metadata[key])) &&
    all.every((matches) => matches(message)) &&
    (!some || some.some((matches) => matches(message))) &&
    (!one || one.filter((matches) => matches(message)).length === 1) &&
    !none?.(message);
}
