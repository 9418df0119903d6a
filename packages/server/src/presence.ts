// Who is told that a session comes, changes and goes (RFC 6121, section 4).
import type { Jid } from "@threadbus/core";
import { NS } from "./protocol.ts";
import type { Rosters } from "./roster.ts";
import type { Sessions } from "./sessions.ts";
import { forward, type Session } from "./stanza.ts";
import { childOf, type Element, tag, textOf } from "./xml.ts";

function priorityOf(stanza: Element): number {
  const priority = Number.parseInt(textOf(childOf(stanza, "priority")), 10) || 0;
  return Math.max(-128, Math.min(127, priority));
}

export class Presence {
  readonly #rosters: Rosters;
  readonly #sessions: Sessions;
  readonly #directedLimit: number;

  constructor(rosters: Rosters, sessions: Sessions, directedLimit: number) {
    this.#rosters = rosters;
    this.#sessions = sessions;
    this.#directedLimit = directedLimit;
  }

  /** Broadcasts available presence. The first one also brings the session up to date. */
  announce(session: Session, stanza: Element): void {
    const initial = !session.presence;
    session.presence = { stanza, priority: priorityOf(stanza) };
    this.#tell(this.#audienceOf(session), stanza);
    if (!initial) return;
    this.#showTo(session, session.jid.bare);
    for (const [jid, { to, request }] of this.#rosters.of(session.jid.bare)) {
      if (to && jid !== session.jid.bare) this.#showTo(session, jid);
      if (request) session.send({ xml: request });
    }
  }

  /** Tells all who saw the session that it is unavailable, in its own words if it left any. */
  withdraw(session: Session, stanza?: Element): void {
    const audience = session.presence ? this.#audienceOf(session) : new Set<Session>();
    for (const jid of session.directed.values()) for (const other of this.#sessions.watching(jid)) audience.add(other);
    session.presence = undefined;
    session.directed.clear();
    const attributes = { type: "unavailable", from: session.jid.full };
    const silent = { name: "presence", prefix: undefined, namespace: NS.client, attributes, children: [], content: "" };
    this.#tell(audience, stanza ?? silent);
  }

  /** Delivers presence that names its recipient (section 4.6). */
  direct(session: Session, stanza: Element, to: Jid): void {
    const { type } = stanza.attributes;
    if (type === "unavailable") session.directed.delete(to.full);
    else if (type === undefined) {
      if (session.directed.size >= this.#directedLimit && !session.directed.has(to.full)) {
        this.#sessions.bounce(stanza, "resource-constraint", "Presence has been directed to too many addresses.");
        return;
      }
      session.directed.set(to.full, to);
    }
    const parcel = { xml: forward(stanza) };
    for (const recipient of this.#sessions.watching(to)) recipient.send(parcel);
  }

  /** Answers a client that asks for a contact's presence. Others learn nothing (section 4.3.2). */
  probe(session: Session, account: string): void {
    if (!this.maySee(session.jid.bare, account)) return;
    if (this.#sessions.available(account).length > 0) this.#showTo(session, account);
    else session.send({ xml: tag("presence", { type: "unavailable", from: account, to: session.jid.full }) });
  }

  maySee(watcher: string, watched: string): boolean {
    return watcher === watched || this.#rosters.get(watched, watcher).from;
  }

  #audienceOf({ jid: { bare } }: Session): Set<Session> {
    const audience = new Set(this.#sessions.available(bare));
    for (const [jid, contact] of this.#rosters.of(bare)) {
      if (contact.from) for (const session of this.#sessions.available(jid)) audience.add(session);
    }
    return audience;
  }

  #tell(audience: Iterable<Session>, stanza: Element): void {
    for (const session of audience) session.send({ xml: forward(stanza, { to: session.jid.full }) });
  }

  #showTo(session: Session, account: string): void {
    for (const other of this.#sessions.of(account)) {
      if (other !== session && other.presence) this.#tell([session], other.presence.stanza);
    }
  }
}
