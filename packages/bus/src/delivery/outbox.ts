import { type Deferred, deferred, ThreadbusError } from "@threadbus/core";
import type { Change, Store } from "@threadbus/store";
import type { Link } from "../link/link.ts";
import { MAX_PENDING_BYTES, type Settings } from "../settings.ts";
import type { Traces } from "../traces.ts";
import { encode, SMALLEST_STANZA_BYTES, STANZA_BYTES } from "../wire/encode.ts";
import { type Gaps, type Outgoing, sizeOf } from "../wire/envelope.ts";

const PREFIX = "outbox/";

interface Row {
  envelope: Outgoing;
  expiresAt: number;
}

interface Entry extends Row {
  name: string;
  /** Its key in the store, if it is there. */
  key: string | undefined;
  bytes: number;
  gaps: Gaps | undefined;
  /** The number of the first stanza that the server has not confirmed. */
  confirmed: number;
}

export interface Posting {
  /** After this time, sending is pointless. */
  expiresAt: number;
  /** Keep it in the store until the server confirms it, so that it is sent even after a crash. */
  durable?: boolean;
  /** Committed together with it, before anything is sent. */
  changes?: Change[];
  /** Send only these chunks. */
  gaps?: Gaps | undefined;
}

export interface OutboxParts {
  settings: Settings;
  store: Store;
  link: Link;
  traces: Traces;
  report(error: unknown): void;
}

const nameOf = ({ kind, id, to }: Outgoing): string => `${kind} ${id} ${to}`;

/** Holds each outgoing message until the server confirms it, and sends it again on a new session. */
export class Outbox {
  readonly #parts: OutboxParts;
  readonly #entries = new Map<string, Entry>();
  #bytes = 0;
  #sequence = 0;
  #committing = 0;
  /** The messages, queued or being committed, that count towards `maxPending`. */
  #counted = 0;
  #stanzaBytes = STANZA_BYTES;
  #emptied: Deferred<void> | undefined;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
  }

  async load(): Promise<void> {
    for (const { key, value } of await this.#parts.store.list<Row>(PREFIX)) {
      this.#sequence = Number(key.slice(PREFIX.length));
      this.#add(value, key, undefined);
    }
  }

  /** Refuses a new message while too much is unsent. Answers are not checked: the inbox bounds those. */
  checkRoom(): void {
    const { self, maxPending } = this.#parts.settings;
    if (this.#counted < maxPending && this.#bytes < MAX_PENDING_BYTES) return;
    throw new ThreadbusError("busy", `${self} has too much waiting to be sent. Try again later.`);
  }

  /** Resolves once the message is committed and queued. Messages leave in the order of these calls. */
  async post(envelope: Outgoing, { expiresAt, durable, changes = [], gaps }: Posting): Promise<void> {
    const row: Row = { envelope, expiresAt };
    const key = durable ? this.#nextKey() : undefined;
    if (key || changes.length > 0 || this.#committing > 0) {
      this.#committing++;
      this.#counted += this.#room(envelope);
      try {
        await this.#parts.store.commit(key ? [...changes, { put: key, value: row, expiresAt }] : changes);
      } finally {
        this.#committing--;
        this.#counted -= this.#room(envelope);
      }
    }
    this.#parts.traces.record("sent", envelope.to, envelope);
    this.#transmit(this.#add(row, key, gaps));
  }

  /** Sends now or never. */
  signal(envelope: Outgoing): void {
    const { session } = this.#parts.link;
    const stanzas = session ? encode(envelope, this.#stanzaBytes) : [];
    if (stanzas[0] && stanzas.length === 1) session?.send(stanzas[0]);
  }

  holds(envelope: Outgoing): boolean {
    return this.#entries.has(nameOf(envelope));
  }

  /** Makes a message durable after all, if the server has not confirmed it yet. */
  keep(envelope: Outgoing): void {
    const entry = this.#entries.get(nameOf(envelope));
    if (!entry || entry.key) return;
    const { expiresAt } = entry;
    const row: Row = { envelope, expiresAt };
    entry.key = this.#nextKey();
    this.#parts.store.commit([{ put: entry.key, value: row, expiresAt }]).catch(this.#parts.report);
  }

  withdraw(envelope: Outgoing): void {
    const entry = this.#entries.get(nameOf(envelope));
    if (entry) this.#remove(entry);
  }

  /** Sends all that the last session left unconfirmed. */
  resend(): void {
    for (const entry of this.#entries.values()) {
      if (entry.expiresAt > Date.now()) this.#transmit(entry);
      else this.#remove(entry);
    }
  }

  /** The server found a stanza too large. Sending it again as it is would end every session the same way. */
  shrink(): void {
    this.#stanzaBytes = Math.max(SMALLEST_STANZA_BYTES, Math.floor(this.#stanzaBytes / 2));
    for (const entry of this.#entries.values()) entry.confirmed = 0;
  }

  /** Resolves when the server has confirmed everything. */
  async flushed(): Promise<void> {
    if (this.#committing > 0) await this.#parts.store.commit([]);
    if (this.#entries.size === 0) return;
    this.#parts.link.session?.ask();
    this.#emptied ??= deferred();
    await this.#emptied.promise;
  }

  /** Answers, and requests to this agent's replicas, have their own bounds and must not crowd out what its turns ask. */
  #room({ kind, to }: Outgoing): number {
    return Number(kind === "inform" || (kind === "request" && !to.startsWith(`${this.#parts.settings.self}/`)));
  }

  #nextKey(): string {
    return PREFIX + String(++this.#sequence).padStart(15, "0");
  }

  #add({ envelope, expiresAt }: Row, key: string | undefined, gaps: Gaps | undefined): Entry {
    const name = nameOf(envelope);
    const earlier = this.#entries.get(name);
    if (earlier) this.#remove(earlier);
    const entry = { envelope, expiresAt, name, key, gaps, bytes: sizeOf(envelope), confirmed: 0 };
    this.#entries.set(name, entry);
    this.#bytes += entry.bytes;
    this.#counted += this.#room(envelope);
    return entry;
  }

  #remove(entry: Entry): void {
    if (this.#entries.get(entry.name) !== entry) return;
    this.#entries.delete(entry.name);
    this.#bytes -= entry.bytes;
    this.#counted -= this.#room(entry.envelope);
    if (entry.key) this.#parts.store.commit([{ remove: entry.key }]).catch(this.#parts.report);
    if (this.#entries.size > 0) return;
    this.#emptied?.resolve();
    this.#emptied = undefined;
  }

  #transmit(entry: Entry): void {
    const { session } = this.#parts.link;
    if (!session) return;
    const all = encode(entry.envelope, this.#stanzaBytes);
    const wanted = entry.gaps?.parts === all.length ? new Set(entry.gaps.numbers) : undefined;
    const stanzas = wanted ? all.filter((_, part) => wanted.has(part)) : all;
    const count = stanzas.length;
    for (let index = entry.confirmed; index < count; index++) {
      session.send(stanzas[index] as string, () => {
        entry.confirmed = index + 1;
        if (entry.confirmed === count) this.#remove(entry);
      });
    }
    // Other software shows a repeat to its user, so the time in which a crash would cause one is kept short.
    if (entry.envelope.reader === "chat" || entry.envelope.reader === "spade") session.ask();
  }
}
