// Takes each stanza of a session to where it belongs (RFC 6120, section 10).
import type { Jid, Logger } from "@threadbus/core";
import type { Store } from "@threadbus/store";
import type { Accounts } from "./accounts.ts";
import type { Limits } from "./limits.ts";
import { Messages } from "./messages.ts";
import { OfflineStorage } from "./offline.ts";
import { Presence } from "./presence.ts";
import { answerQuery } from "./queries.ts";
import { Rosters } from "./roster.ts";
import { Sessions } from "./sessions.ts";
import { forward, type Session } from "./stanza.ts";
import { Subscriptions } from "./subscriptions.ts";
import { type Element, tag } from "./xml.ts";

export interface RouterOptions {
  domain: string;
  accounts: Accounts;
  store: Store;
  limits: Limits;
  logger: Logger;
}

/** A session, as the source of a stanza. */
export interface Sender extends Session {
  /** The stanza must not be acknowledged before this commit is done. */
  holdAck(commit: Promise<void>): void;
}

export class Router {
  readonly #domain: string;
  readonly #accounts: Accounts;
  readonly #sessions = new Sessions();
  readonly #offline: OfflineStorage;
  readonly #messages: Messages;
  readonly #rosters: Rosters;
  readonly #subscriptions: Subscriptions;
  readonly #presence: Presence;

  constructor({ domain, accounts, store, limits, logger }: RouterOptions) {
    this.#domain = domain;
    this.#accounts = accounts;
    this.#offline = new OfflineStorage(store, limits, logger);
    this.#messages = new Messages(domain, this.#sessions, this.#offline, limits);
    this.#rosters = new Rosters(store, this.#sessions, limits.contacts);
    this.#subscriptions = new Subscriptions(this.#rosters, this.#sessions);
    this.#presence = new Presence(this.#rosters, this.#sessions, limits.contacts);
  }

  async load(): Promise<void> {
    await this.#rosters.load();
    await this.#offline.load();
  }

  /** The newer session wins a resource (RFC 6120, section 7.7.2.2). */
  bind(session: Session): void {
    this.#sessions.at(session.jid.full)?.evict();
    this.#sessions.add(session);
  }

  unbind(session: Session): void {
    this.#sessions.delete(session);
    this.#presence.withdraw(session);
  }

  /** Drops what is kept for an account that has been removed and has no session left. */
  async forget(account: string): Promise<void> {
    for (const jid of [...this.#rosters.of(account).keys()]) this.#subscriptions.remove(account, jid);
    await Promise.all([this.#rosters.save(), this.#offline.forget(account)]);
  }

  stop(): void {
    this.#messages.stop();
  }

  /** Resolves once the messages of the sessions that `stop` saw end are in the store. */
  stored(): Promise<void> {
    return this.#messages.stored();
  }

  /** The sender's next stanza must wait for the promise, if one is returned. */
  route(sender: Sender, stanza: Element): Promise<void> | void {
    const { attributes } = stanza;
    attributes.from = sender.jid.full;
    attributes.xmlns &&= undefined;
    const to = this.#sessions.parse(attributes.to ?? sender.jid.bare);
    if (!to) {
      attributes.to = this.#domain;
      return this.#sessions.bounce(stanza, "jid-malformed");
    }
    if (to.domain !== this.#domain) {
      return this.#sessions.bounce(stanza, "remote-server-not-found", `This server reaches only ${this.#domain}.`);
    }
    if (!to.local || this.#accounts.get(to.local) || this.#accounts.isFresh()) {
      return this.#dispatch(sender, stanza, to);
    }
    // Another process may just have added the account.
    return this.#accounts.refresh().then(() => {
      return this.#sessions.at(sender.jid.full) === sender ? this.#dispatch(sender, stanza, to) : undefined;
    });
  }

  #dispatch(sender: Sender, stanza: Element, to: Jid): Promise<void> | void {
    if (stanza.name === "iq") return this.#routeIq(sender, stanza, to);
    if (stanza.name === "presence") return this.#routePresence(sender, stanza, to);
    if (!this.#exists(to)) return this.#sessions.bounce(stanza, "service-unavailable");
    const commit = this.#messages.route(stanza, to);
    if (commit) sender.holdAck(commit);
  }

  #exists({ local }: Jid): boolean {
    return local !== undefined && this.#accounts.get(local) !== undefined;
  }

  #routeIq(sender: Sender, iq: Element, to: Jid): Promise<void> | void {
    const { type, id } = iq.attributes;
    const recipient = this.#sessions.at(to.full);
    if (type === "result" || type === "error") return recipient?.send({ xml: forward(iq) });
    if ((type !== "get" && type !== "set") || id === undefined) return this.#sessions.bounce(iq, "bad-request");
    if (to.resource) {
      const request = { name: iq.name, attributes: iq.attributes };
      const lost = (): void => this.#sessions.bounce(request, "service-unavailable");
      return recipient ? recipient.send({ xml: forward(iq), lost }) : lost();
    }
    const context = { rosters: this.#rosters, subscriptions: this.#subscriptions, presence: this.#presence };
    const answer = answerQuery(context, sender, iq, to);
    return typeof answer === "string" ? sender.send({ xml: answer }) : answer.then((xml) => sender.send({ xml }));
  }

  #routePresence(sender: Sender, stanza: Element, to: Jid): Promise<void> | void {
    const { type, id } = stanza.attributes;
    const broadcast = stanza.attributes.to === undefined;
    switch (type) {
      case undefined:
        if (!broadcast) return this.#presence.direct(sender, stanza, to);
        this.#presence.announce(sender, stanza);
        if (sender.presence && sender.presence.priority >= 0) this.#messages.sendStored(sender);
        return;
      case "unavailable":
        return broadcast ? this.#presence.withdraw(sender, stanza) : this.#presence.direct(sender, stanza, to);
      case "error":
        return broadcast ? undefined : this.#presence.direct(sender, stanza, to);
      case "probe":
        return this.#presence.probe(sender, to.bare);
      case "subscribe":
      case "subscribed":
      case "unsubscribe":
      case "unsubscribed":
        if (this.#exists(to)) {
          this.#subscriptions.handle(stanza, sender.jid.bare, to.bare);
          sender.holdAck(this.#rosters.save());
        } else if (type === "subscribe") {
          sender.send({ xml: tag("presence", { type: "unsubscribed", id, from: to.bare, to: sender.jid.bare }) });
        }
        return;
      default:
        return this.#sessions.bounce(stanza, "bad-request");
    }
  }
}
