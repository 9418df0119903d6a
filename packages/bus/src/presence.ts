import { after, copyText, deferred, parseJid, ThreadbusError, tryParseJid } from "@threadbus/core";
import type { Element } from "@xmpp/xml";
import { Events } from "./events.ts";
import type { Link } from "./link/link.ts";
import type { Queries } from "./link/queries.ts";
import { element, legalText, stanza } from "./link/stanza.ts";
import { NAMESPACE } from "./wire/envelope.ts";

const ROSTER = "jabber:iq:roster";
const SHOWS = ["chat", "away", "xa", "dnd"] as const;
const SUBSCRIPTION_TYPES = ["subscribe", "subscribed", "unsubscribe", "unsubscribed"] as const;
/** Anyone may send presence, so what is kept of it is bounded. */
const MAX_ONLINE = 20_000;

/** What an available agent or person shows (RFC 6121, section 4.7). */
export interface Availability {
  show?: (typeof SHOWS)[number] | undefined;
  status?: string | undefined;
  /** From -128 to 127. Below zero, messages to the bare JID do not reach this resource. */
  priority?: number | undefined;
}

export interface PresenceOptions extends Availability {
  /**
   * Whether to approve the subscriptions of all whom the agent allows, or of none. By default it approves only those
   * that Threadbus makes for itself, as a coordinator does to follow its subagents.
   */
  approveAll?: boolean;
}

export interface Contact {
  jid: string;
  name?: string | undefined;
  groups: string[];
  /** `to`: this agent sees the contact's presence. `from`: the contact sees this agent's. */
  subscription: "none" | "to" | "from" | "both";
  /** This agent has asked to subscribe, and waits. */
  pending: boolean;
  /** The contact's available resources, by full JID. */
  resources: Record<string, Availability>;
}

export interface PresenceEvents extends Record<(typeof SUBSCRIPTION_TYPES)[number], { jid: string }> {
  /** A resource came online or changed what it shows. `jid` is the bare JID, `from` the full one. */
  available: Availability & { jid: string; from: string };
  unavailable: { jid: string; from: string };
}

interface PresenceParts {
  self: string;
  allows(sender: string): boolean;
  report(error: unknown): void;
}

/** An agent's own presence, its subscriptions, and what it knows of its contacts. */
export class Presence {
  readonly #parts: PresenceParts;
  readonly #events: Events<PresenceEvents>;
  readonly #approveAll: boolean | undefined;
  readonly #watched = new Set<string>();
  readonly #roster = new Map<string, Omit<Contact, "resources">>();
  readonly #online = new Map<string, Map<string, Availability>>();
  #own: Availability | undefined;
  #link: Link | undefined;
  /** This replica is not the one to which the server should deliver. */
  #standby = false;
  /** When presence was last asked for. Contacts take a moment to answer. */
  #announcedAt = 0;

  /** @internal */
  constructor({ approveAll, ...own }: PresenceOptions, parts: PresenceParts) {
    this.#parts = parts;
    this.#approveAll = approveAll;
    this.#events = new Events(parts.report);
    this.set(own);
  }

  /** What the agent shows, or `undefined` while it is unavailable. */
  get own(): Availability | undefined {
    return this.#own && { ...this.#own };
  }

  /** Becomes available and shows this, also after every reconnection. */
  set({ show, status, priority }: Availability = {}): void {
    const rank = priority ?? 0;
    if ((show !== undefined && !SHOWS.includes(show)) || !Number.isInteger(rank) || rank < -128 || rank > 127) {
      const rule = `\`show\` is one of ${SHOWS.join(", ")}, and \`priority\` a whole number from -128 to 127`;
      throw new ThreadbusError("invalid_input", `This presence is not valid: ${rule}.`);
    }
    this.#own = { show, status: status && legalText(status.slice(0, 1000)), priority };
    this.#announce();
  }

  /** Appears offline. The server keeps new requests until `set` is called; answers still arrive. */
  setUnavailable(): void {
    this.#own = undefined;
    this.#announce();
  }

  /** Asks to see a contact's presence. */
  subscribe(jid: string): void {
    this.#tell(jid, "subscribe");
  }

  unsubscribe(jid: string): void {
    this.#tell(jid, "unsubscribe");
  }

  /** Lets a contact who has asked see this agent's presence. */
  approve(jid: string): void {
    this.#tell(jid, "subscribed");
  }

  /** Refuses a contact's request, or takes an approval back. */
  deny(jid: string): void {
    this.#tell(jid, "unsubscribed");
  }

  /** Everyone on the roster. */
  contacts(): Contact[] {
    return [...this.#roster.keys()].map((jid) => this.contact(jid));
  }

  /** What is known of one JID, whether or not it is on the roster. */
  contact(jid: string): Contact {
    const { bare } = parseJid(jid);
    const item = this.#roster.get(bare) ?? { jid: bare, groups: [], subscription: "none", pending: false };
    return structuredClone({ ...item, resources: Object.fromEntries(this.#online.get(bare) ?? []) });
  }

  /** Listens, and returns a function that stops listening. */
  on<Name extends keyof PresenceEvents>(name: Name, listener: (event: PresenceEvents[Name]) => unknown): () => void {
    return this.#events.on(name, listener);
  }

  /** @internal Fetches the roster and announces the agent on a new session. */
  async online(link: Link, queries: Queries, standby: boolean): Promise<void> {
    this.#link = link;
    this.#standby = standby;
    this.#announcedAt = performance.now();
    queries.handle(ROSTER, (push, from) => {
      if (from !== this.#parts.self) return "forbidden";
      this.#update(push);
      return undefined;
    });
    const roster = queries.ask("get", element("query", { xmlns: ROSTER }));
    if (this.#own) this.#announce();
    const result = (await roster).getChild("query", ROSTER);
    this.#roster.clear();
    if (result) this.#update(result);
    for (const jid of this.#watched) this.#follow(jid);
  }

  /** @internal */
  isAvailable(jid: string, from: string): boolean {
    return this.#online.get(jid)?.has(from) ?? false;
  }

  /** @internal Keeps a subscription to a JID from now on. */
  watch(jid: string): void {
    const { bare } = parseJid(jid);
    if (this.#watched.has(bare) || this.#watched.size >= MAX_ONLINE) return;
    this.#watched.add(bare);
    this.#follow(bare);
  }

  /** @internal The full JID of an available resource; if none is known yet, one has `waitMs` to show up. */
  async locate(jid: string, waitMs: number): Promise<string | undefined> {
    const { bare, full, resource } = parseJid(jid);
    if (resource) return full;
    const known = this.#watched.has(bare) && performance.now() - this.#announcedAt > waitMs;
    const best = (): string | undefined =>
      [...(this.#online.get(bare) ?? [])].sort(([, a], [, b]) => (b.priority ?? 0) - (a.priority ?? 0))[0]?.[0];
    this.watch(bare);
    if (best() || known) return best();
    const { promise, resolve } = deferred<void>();
    const cleanUps = [after(waitMs, resolve), this.on("available", (event) => event.jid === bare && resolve())];
    await promise;
    for (const cleanUp of cleanUps) cleanUp();
    return best();
  }

  /** @internal The next session is told afresh who is there. */
  offline(): void {
    const gone = [...this.#online].flatMap(([jid, resources]) => [...resources.keys()].map((from) => ({ jid, from })));
    this.#online.clear();
    for (const event of gone) this.#events.emit("unavailable", event);
  }

  /** @internal */
  receive(presence: Element): void {
    const sender = tryParseJid(presence.attrs.from);
    if (!sender || sender.full === this.#link?.session?.jid) return;
    const [jid, from] = [copyText(sender.bare), copyText(sender.full)];
    const { type } = presence.attrs;
    const resources = this.#online.get(jid) ?? new Map<string, Availability>();
    if (type === undefined && this.#online.size + resources.size < MAX_ONLINE) {
      const show = SHOWS.find((name) => name === presence.getChildText("show"));
      const text = presence.getChildText("status");
      const status = text === null ? undefined : copyText(text.slice(0, 1000));
      const availability = { show, status, priority: Number(presence.getChildText("priority")) || 0 };
      this.#online.set(jid, resources.set(from, availability));
      this.#events.emit("available", { jid, from, ...availability });
    }
    if (type === "unavailable") {
      for (const gone of sender.resource ? [from] : [...resources.keys()]) {
        if (!resources.delete(gone)) continue;
        if (resources.size === 0) this.#online.delete(jid);
        this.#events.emit("unavailable", { jid, from: gone });
      }
    }
    const change = SUBSCRIPTION_TYPES.find((name) => name === type);
    const welcome = this.#approveAll ?? presence.getChild("watch", NAMESPACE) !== undefined;
    if (change === "subscribe" && welcome && this.#parts.allows(jid)) this.approve(jid);
    if (change) this.#events.emit(change, { jid });
  }

  #follow(jid: string): void {
    const subscription = this.#roster.get(jid)?.subscription;
    if (subscription === "to" || subscription === "both" || jid === this.#parts.self) return;
    this.#announcedAt = performance.now();
    this.#link?.session?.send(
      stanza("presence", { to: jid, type: "subscribe" }, element("watch", { xmlns: NAMESPACE })),
    );
  }

  #update(query: Element): void {
    for (const item of query.getChildren("item")) {
      const jid = tryParseJid(item.attrs.jid)?.bare;
      if (!jid) continue;
      const { name, subscription = "none", ask } = item.attrs;
      const groups = item.getChildren("group").map((group) => group.text());
      if (subscription === "remove") this.#roster.delete(jid);
      else this.#roster.set(jid, { jid, name, groups, subscription, pending: ask === "subscribe" });
    }
  }

  #announce(): void {
    const children = Object.entries({ ...this.#own, ...(this.#standby && { priority: -1 }) }).map(([name, value]) =>
      value === undefined ? undefined : element(name, {}, String(value)),
    );
    this.#link?.session?.send(stanza("presence", { type: this.#own ? undefined : "unavailable" }, ...children));
  }

  #tell(jid: string, type: (typeof SUBSCRIPTION_TYPES)[number]): void {
    const session = this.#link?.session;
    if (!session)
      throw new ThreadbusError(
        "unreachable",
        `${this.#parts.self} is offline. Start it before changing subscriptions.`,
      );
    session.send(stanza("presence", { to: parseJid(jid).bare, type }));
  }
}
