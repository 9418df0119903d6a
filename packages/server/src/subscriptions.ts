// Who may see whose presence (RFC 6121, section 3). Both parties are local, so each step changes both rosters at once.
import { type Rosters, STRANGER } from "./roster.ts";
import type { Sessions } from "./sessions.ts";
import { forward } from "./stanza.ts";
import { type Element, tag } from "./xml.ts";

/** A longer request is kept without its content. */
const LONGEST_KEPT_REQUEST = 4096;

/** Every party is named by its bare JID. The caller saves the rosters. */
export class Subscriptions {
  readonly #rosters: Rosters;
  readonly #sessions: Sessions;

  constructor(rosters: Rosters, sessions: Sessions) {
    this.#rosters = rosters;
    this.#sessions = sessions;
  }

  /** Takes a presence of the type subscribe, subscribed, unsubscribe or unsubscribed. */
  handle(stanza: Element, from: string, to: string): void {
    const { type } = stanza.attributes;
    const xml = forward(stanza, { from, to });
    if (type === "subscribed") this.#approve(to, from, xml);
    else if (type === "unsubscribe") this.#end(from, to, to, xml);
    else if (type === "unsubscribed") this.#end(to, from, to, xml);
    else if (this.#rosters.hasRoom(from, to) && this.#rosters.hasRoom(to, from)) this.#request(from, to, xml);
    else this.#sessions.bounce(stanza, "resource-constraint", "The roster is full.");
  }

  /** Takes a contact off the roster, ending the subscriptions in both directions (section 2.5.2). */
  remove(account: string, jid: string): void {
    this.#end(account, jid, jid, tag("presence", { type: "unsubscribe", from: account, to: jid }));
    this.#end(jid, account, jid, tag("presence", { type: "unsubscribed", from: account, to: jid }));
    this.#rosters.update(account, jid, { ...STRANGER, name: undefined, request: undefined });
  }

  #request(watcher: string, watched: string, xml: string): void {
    if (this.#rosters.get(watcher, watched).to) return;
    const plain = tag("presence", { type: "subscribe", from: watcher, to: watched });
    this.#rosters.update(watcher, watched, { listed: true, asked: true });
    this.#rosters.update(watched, watcher, { request: xml.length > LONGEST_KEPT_REQUEST ? plain : xml });
    for (const session of this.#sessions.available(watched)) session.send({ xml });
  }

  #approve(watcher: string, watched: string, xml: string): void {
    if (!this.#rosters.get(watched, watcher).request) return;
    this.#rosters.update(watched, watcher, { listed: true, from: true, request: undefined });
    this.#notify(watcher, xml);
    this.#rosters.update(watcher, watched, { to: true, asked: false });
    for (const { presence } of this.#sessions.of(watched)) {
      if (presence) this.#show(watcher, forward(presence.stanza, { to: watcher }));
    }
  }

  /** Ends a subscription or a request for one. `told` is the party who did not end it. */
  #end(watcher: string, watched: string, told: string, xml: string): void {
    const { to: subscribed, asked } = this.#rosters.get(watcher, watched);
    if (!subscribed && !asked) return;
    this.#notify(told, xml);
    this.#rosters.update(watcher, watched, { to: false, asked: false });
    this.#rosters.update(watched, watcher, { from: false, request: undefined });
    if (!subscribed || watcher === watched) return;
    for (const { jid } of this.#sessions.available(watched)) {
      this.#show(watcher, tag("presence", { type: "unavailable", from: jid.full, to: watcher }));
    }
  }

  #notify(account: string, xml: string): void {
    for (const session of this.#sessions.of(account)) if (session.interested || session.presence) session.send({ xml });
  }

  #show(account: string, xml: string): void {
    for (const session of this.#sessions.available(account)) session.send({ xml });
  }
}
