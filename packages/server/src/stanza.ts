import type { Jid } from "@threadbus/core";
import { NS, STANZA_CONDITIONS, type StanzaCondition } from "./protocol.ts";
import { type Attributes, type Element, escapeXml, tag } from "./xml.ts";

/** A stanza that waits for a client. Exactly one of `delivered` and `lost` is called for each client it is sent to. */
export interface Parcel {
  /** The stanza, or `undefined` if it is in the store and must be loaded. */
  readonly xml: string | undefined;
  /** Gives `undefined` if the stanza has expired. */
  load?(): Promise<string | undefined>;
  /** The client has acknowledged it or, if the client does not use acks, it has been written. */
  delivered?(): void;
  /** The session ended before that. */
  lost?(): void;
}

/** A client that has logged in and bound a resource. */
export interface Session {
  readonly jid: Jid;
  /** Its latest presence, for as long as it is available. */
  presence: { stanza: Element; priority: number } | undefined;
  /** It has asked for its roster, and so is told of changes. */
  interested: boolean;
  /** The addresses that it has sent directed presence to. */
  readonly directed: Map<string, Jid>;
  send(parcel: Parcel): void;
  /** Ends the session because another has bound its resource. */
  evict(): void;
}

/** What an answer needs of the stanza that it answers. */
export type Answerable = Pick<Element, "name" | "attributes">;

/** The stanza with the content that its sender wrote, and with some attributes changed. */
export function forward(stanza: Element, changes?: Attributes): string {
  return tag(stanza.name, changes ? { ...stanza.attributes, ...changes } : stanza.attributes, stanza.content);
}

export function resultFor({ attributes: { id, from, to } }: Answerable, content?: string): string {
  return tag("iq", { type: "result", id, from: to, to: from }, content);
}

export function errorFor({ name, attributes }: Answerable, condition: StanzaCondition, text?: string): string {
  const xmlns = NS.stanzaErrors;
  const reason = tag(condition, { xmlns }) + (text ? tag("text", { xmlns }, escapeXml(text)) : "");
  const error = tag("error", { type: STANZA_CONDITIONS[condition] }, reason);
  return tag(name, { type: "error", id: attributes.id, from: attributes.to, to: attributes.from }, error);
}
