import type { Jid } from "@threadbus/core";
import type { StanzaCondition } from "./protocol.ts";
import { type Answerable, errorFor, type Session } from "./stanza.ts";

/** Who is online. */
export class Sessions {
  readonly #byFullJid = new Map<string, Session>();
  readonly #byBareJid = new Map<string, Session[]>();

  add(session: Session): void {
    this.#byFullJid.set(session.jid.full, session);
    this.#byBareJid.set(session.jid.bare, [...this.of(session.jid.bare), session]);
  }

  delete(session: Session): void {
    const others = this.of(session.jid.bare).filter((other) => other !== session);
    this.#byFullJid.delete(session.jid.full);
    if (others.length > 0) this.#byBareJid.set(session.jid.bare, others);
    else this.#byBareJid.delete(session.jid.bare);
  }

  at(full: string): Session | undefined {
    return this.#byFullJid.get(full);
  }

  of(bare: string): readonly Session[] {
    return this.#byBareJid.get(bare) ?? [];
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
}
