// Where a message for a local account goes (RFC 6121, section 8.5), and where it goes next if it does not arrive.
import type { Jid } from "@threadbus/core";
import type { Limits } from "./limits.ts";
import type { OfflineStorage, StoredMessage } from "./offline.ts";
import { NS } from "./protocol.ts";
import type { Sessions } from "./sessions.ts";
import { type Answerable, forward, type Parcel, type Session } from "./stanza.ts";
import { type Element, startTag, tag } from "./xml.ts";

const END_TAG = "</message>";

/** A chat or normal message, which the server answers for until one resource has it. */
interface Letter {
  account: string;
  sequence: number;
  place: { stanza: Answerable; xml: string; stamped: boolean } | { stored: StoredMessage };
  /** How many sessions it is on its way to. */
  copies: number;
  delivered: boolean;
}

export class Messages {
  readonly #domain: string;
  readonly #sessions: Sessions;
  readonly #offline: OfflineStorage;
  readonly #limits: Limits;
  #stopping = false;
  /** The commits of what sessions have handed back since the stop began. */
  readonly #lastCommits: Promise<void>[] = [];

  constructor(domain: string, sessions: Sessions, offline: OfflineStorage, limits: Limits) {
    this.#domain = domain;
    this.#sessions = sessions;
    this.#offline = offline;
    this.#limits = limits;
  }

  /** Returns the commit of the message, if it had to be stored. */
  route(stanza: Element, to: Jid): Promise<void> | undefined {
    const { name, attributes, content } = stanza;
    const addressed = this.#sessions.at(to.full);
    switch (attributes.type) {
      case "error":
      case "groupchat":
        if (addressed) addressed.send({ xml: forward(stanza) });
        else this.#sessions.bounce(stanza, "service-unavailable");
        return undefined;
      case "headline": {
        const parcel = { xml: forward(stanza) };
        if (to.resource) addressed?.send(parcel);
        else for (const session of this.#listening(to.bare)) session.send(parcel);
        return undefined;
      }
      default: {
        const xml = startTag(name, attributes) + content + END_TAG;
        const place = { stanza: { name, attributes }, xml, stamped: false };
        const letter = { account: to.bare, sequence: this.#offline.nextSequence(), place, copies: 0, delivered: false };
        return this.#post(letter, addressed ? [addressed] : this.#foremost(to.bare), this.#limits.offlineBytes);
      }
    }
  }

  /** Sends a session that has become available what was stored for its account. */
  sendStored(session: Session): void {
    if (this.#stopping) return;
    for (const stored of this.#offline.take(session.jid.bare)) {
      const { account, sequence } = stored;
      this.#post({ account, sequence, place: { stored }, copies: 0, delivered: false }, [session], Infinity);
    }
  }

  /** From now on every letter goes to the store, since the sessions are about to end. */
  stop(): void {
    this.#stopping = true;
  }

  /** Rejects if a letter that was handed back during the stop is lost, which no sender is left to notice. */
  async stored(): Promise<void> {
    await Promise.all(this.#lastCommits);
  }

  #listening(account: string): Session[] {
    return this.#sessions.of(account).filter(({ presence }) => presence && presence.priority >= 0);
  }

  #foremost(account: string): Session[] {
    const listening = this.#listening(account);
    if (listening.length < 2) return listening;
    const top = Math.max(...listening.map(({ presence }) => presence?.priority ?? 0));
    return listening.filter(({ presence }) => presence?.priority === top);
  }

  #post(letter: Letter, recipients: Session[], quota: number): Promise<void> | undefined {
    if (recipients.length === 0 || this.#stopping) return this.#keep(letter, quota);
    const { place } = letter;
    const parcel: Parcel = {
      xml: "xml" in place ? place.xml : undefined,
      load: "stored" in place ? () => this.#offline.read(place.stored) : undefined,
      delivered: () => this.#delivered(letter),
      lost: () => this.#lost(letter),
    };
    letter.copies = recipients.length;
    for (const session of recipients) session.send(parcel);
    return undefined;
  }

  #keep(letter: Letter, quota: number): Promise<void> | undefined {
    this.#stamp(letter);
    const { account, sequence, place } = letter;
    if ("stored" in place) return void this.#offline.putBack(place.stored);
    const stored = this.#offline.add(account, sequence, place.xml, quota);
    if (!stored) this.#sessions.bounce(place.stanza, "resource-constraint", "The recipient's offline storage is full.");
    return stored?.committed;
  }

  #delivered(letter: Letter): void {
    if (!letter.delivered && "stored" in letter.place) this.#offline.remove(letter.place.stored);
    letter.delivered = true;
  }

  #lost(letter: Letter): void {
    if (--letter.copies > 0 || letter.delivered) return;
    this.#stamp(letter);
    // Its sender was told that it is safe, so there is room beyond the quota for what a session hands back.
    const quota = this.#limits.offlineBytes + 2 * this.#limits.backlogBytes;
    const commit = this.#post(letter, this.#foremost(letter.account), quota);
    if (commit && this.#stopping) this.#lastCommits.push(commit);
  }

  /** Notes when the server first received the message (XEP-0203). */
  #stamp({ place, sequence }: Letter): void {
    if ("stored" in place || place.stamped) return;
    const delay = tag("delay", { xmlns: NS.delay, from: this.#domain, stamp: new Date(sequence / 1000).toISOString() });
    place.xml = place.xml.slice(0, -END_TAG.length) + delay + END_TAG;
    place.stamped = true;
  }
}
