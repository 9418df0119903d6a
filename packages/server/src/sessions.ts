import { type Jid, tryParseJid } from "@threadbus/core";
import type { StanzaCondition } from "./protocol.ts";
import { type Answerable, errorFor, type Session } from "./stanza.ts";

/** Who is online. */
export class Sessions {
  readonly #byFullJid = new Map<string, Session>();
  readonly #byBareJid = new Map<string, { jid: Jid; sessions: Session[] }>();

  add(session: Session): void {
    this.#byFullJid.set(session.jid.full, session);
    this.#list(session.jid, [...this.of(session.jid.bare), session]);
  }

  delete(session: Session): void {
    const others = this.of(session.jid.bare).filter((other) => other !== session);
    this.#byFullJid.delete(session.jid.full);
    this.#list(session.jid, others);
  }

  /** As `tryParseJid`, which it saves for the addresses of those who are online. */
  parse(address: string): Jid | undefined {
    return (this.#byFullJid.get(address) ?? this.#byBareJid.get(address))?.jid ?? tryParseJid(address);
  }

  at(full: string): Session | undefined {
    return this.#byFullJid.get(full);
  }

  of(bare: string): readonly Session[] {
    return this.#byBareJid.get(bare)?.sessions ?? [];
  }

  /** The account's sessions that have sent presence. */
  available(bare: string): Session[] {
    return this.of(bare).filter((session) => session.presence);
  }

  /** Who gets a presence sent to this address. */
  watching(to: Jid): Session[] {
    if (!to.resource) return this.available(to.bare);
    const session = this.at(to.full);
    return session ? [session] : [];
  }

  /** Returns an error to a stanza's sender. An error or a result is never answered (RFC 6120, section 8.3.1). */
  bounce(stanza: Answerable, condition: StanzaCondition, text?: string): void {
    const { type, from = "" } = stanza.attributes;
    if (type !== "error" && type !== "result") this.at(from)?.send({ xml: errorFor(stanza, condition, text) });
  }

  #list(jid: Jid, sessions: Session[]): void {
    if (sessions.length === 0) this.#byBareJid.delete(jid.bare);
    else this.#byBareJid.set(jid.bare, { jid: { ...jid, resource: undefined, full: jid.bare }, sessions });
  }
}
