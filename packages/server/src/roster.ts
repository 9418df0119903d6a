// Each account's contacts (RFC 6121, section 2). They are read from the store once and written through.
import { newId } from "@threadbus/core";
import type { Store } from "@threadbus/store";
import { NS } from "./protocol.ts";
import type { Sessions } from "./sessions.ts";
import { escapeXml, tag } from "./xml.ts";

const PREFIX = "roster/";

export interface Contact {
  /** False for someone who has only asked to subscribe, and so is not shown in the roster. */
  listed: boolean;
  name?: string | undefined;
  groups: string[];
  /** The account sees the contact's presence. */
  to: boolean;
  /** The contact sees the account's presence. */
  from: boolean;
  /** The account has asked to subscribe. */
  asked: boolean;
  /** The contact's unanswered request to subscribe, as XML. */
  request?: string | undefined;
}

export const STRANGER: Contact = { listed: false, groups: [], to: false, from: false, asked: false };

function itemOf(jid: string, { listed, name, groups, to, from, asked }: Contact): string {
  if (!listed) return tag("item", { jid, subscription: "remove" });
  const subscription = to && from ? "both" : to ? "to" : from ? "from" : "none";
  const content = groups.map((group) => tag("group", {}, escapeXml(group))).join("");
  return tag("item", { jid, name, subscription, ask: asked ? "subscribe" : undefined }, content);
}

/** Accounts and contacts are named by their bare JIDs. */
export class Rosters {
  readonly #store: Store;
  readonly #sessions: Sessions;
  readonly #capacity: number;
  readonly #rosters = new Map<string, Map<string, Contact>>();
  #changed = new Map<string, Contact | undefined>();

  constructor(store: Store, sessions: Sessions, capacity: number) {
    this.#store = store;
    this.#sessions = sessions;
    this.#capacity = capacity;
  }

  async load(): Promise<void> {
    for (const { key, value } of await this.#store.list<Contact>(PREFIX)) {
      const [, account = "", jid = ""] = key.split("/");
      this.#put(account, jid, value);
    }
  }

  of(account: string): ReadonlyMap<string, Contact> {
    return this.#rosters.get(account) ?? new Map();
  }

  get(account: string, jid: string): Contact {
    return this.of(account).get(jid) ?? STRANGER;
  }

  hasRoom(account: string, jid: string): boolean {
    return this.of(account).size < this.#capacity || this.of(account).has(jid);
  }

  /** The answer to a roster request. */
  query(account: string): string {
    const items = [...this.of(account)].map(([jid, contact]) => (contact.listed ? itemOf(jid, contact) : ""));
    return tag("query", { xmlns: NS.roster }, items.join(""));
  }

  /** Changes a contact, and tells the account's resources if it shows or `always`. It is durable after `save`. */
  update(account: string, jid: string, changes: Partial<Contact>, always = false): void {
    const before = this.get(account, jid);
    const contact = { ...before, ...changes };
    const kept = contact.listed || contact.request ? contact : undefined;
    this.#put(account, jid, kept);
    this.#changed.set(`${PREFIX}${account}/${jid}`, kept);
    const item = itemOf(jid, contact);
    if (!always && item === itemOf(jid, before)) return;
    const query = tag("query", { xmlns: NS.roster }, item);
    for (const session of this.#sessions.of(account)) {
      if (session.interested)
        session.send({ xml: tag("iq", { type: "set", id: newId(), to: session.jid.full }, query) });
    }
  }

  /** Commits all changes together, so that the two sides of a subscription always agree. */
  save(): Promise<void> {
    const changes = [...this.#changed].map(([key, value]) => (value ? { put: key, value } : { remove: key }));
    this.#changed = new Map();
    return this.#store.commit(changes);
  }

  #put(account: string, jid: string, contact: Contact | undefined): void {
    const roster = this.#rosters.get(account) ?? new Map<string, Contact>();
    if (contact) roster.set(jid, contact);
    else roster.delete(jid);
    if (roster.size > 0) this.#rosters.set(account, roster);
    else this.#rosters.delete(account);
  }
}
