// Everything on its way to one client. A stanza waits, is written, and is then acknowledged (XEP-0198); it is held
// until the last of these, so that it can go elsewhere if the session ends first.
import { type Limits, weightOf } from "./limits.ts";
import { NS, StreamError } from "./protocol.ts";
import type { Parcel } from "./stanza.ts";
import type { Transport } from "./transport.ts";
import { tag } from "./xml.ts";

const ACK_REQUEST = tag("r", { xmlns: NS.acks });
/** No more than this is handed to the socket at a time, so that acks need not wait behind a long backlog. */
const WINDOW = 256 * 1024;
/** An ack is requested after this many stanzas, or else after the delay. */
const ACK_BATCH = 128;
const ACK_DELAY_MS = 20;
/** A client may hold back its ack until it has stored a stanza; it is asked again at this pace. */
const ACK_RETRY_MS = 250;

/** One stanza, linked to the one after it. */
interface Entry {
  parcel: Parcel;
  /** Empty once it is written. `undefined` while it is in the store, and for good if it has expired there. */
  xml: string | undefined;
  weight: number;
  /** Its place in the count of XEP-0198, if it was written with acks on. */
  number: number | undefined;
  next: Entry | undefined;
}

export class Outbox {
  readonly #transport: Transport;
  readonly #limits: Limits;
  readonly #fail: (error: unknown) => void;

  /** The chain of undelivered stanzas runs from `#oldest` to `#newest`. From `#waiting` on they are unwritten. */
  #oldest: Entry | undefined;
  #waiting: Entry | undefined;
  #newest: Entry | undefined;
  /** All that waits in memory, but for stored messages: those are loaded only as the window allows. */
  #weight = 0;
  #loading = false;

  /** This tick's write. */
  #batch: { xml: string; entry?: Entry }[] = [];
  #unwritten = 0;
  #flushing: NodeJS.Immediate | undefined;

  #acks = false;
  #sent = 0;
  #requested = 0;
  #acknowledged = 0;
  #ackTimer: NodeJS.Timeout | undefined;
  #progressAt = 0;
  #closed = false;

  constructor(transport: Transport, limits: Limits, fail: (error: unknown) => void) {
    this.#transport = transport;
    this.#limits = limits;
    this.#fail = fail;
  }

  get usesAcks(): boolean {
    return this.#acks;
  }

  get isEmpty(): boolean {
    return !this.#oldest;
  }

  /** Whether stanzas wait and the client has taken none for too long. */
  isStalled(now: number): boolean {
    return !this.isEmpty && now - this.#progressAt > this.#limits.stallTimeoutMs;
  }

  /** Sends an element that is not a stanza, ahead of any stanzas that wait. */
  write(xml: string): void {
    if (this.#closed) return;
    this.#weight += xml.length;
    this.#add(xml);
  }

  send(parcel: Parcel): void {
    const { xml } = parcel;
    const entry: Entry = { parcel, xml, weight: xml ? weightOf(xml) : 0, number: undefined, next: undefined };
    if (this.#newest) this.#newest.next = entry;
    else {
      this.#oldest = entry;
      this.#progressAt = performance.now();
    }
    this.#newest = entry;
    this.#waiting ??= entry;
    this.#weight += entry.weight;
    this.#fill();
    if (this.#weight > this.#limits.backlogBytes) this.#flushSoon();
  }

  enableAcks(): void {
    this.write(tag("enabled", { xmlns: NS.acks }));
    this.#acks = true;
  }

  requestAck(): void {
    clearTimeout(this.#ackTimer);
    this.#ackTimer = undefined;
    this.#requested = this.#sent;
    this.write(ACK_REQUEST);
  }

  /** Takes the client's count of the stanzas that it has handled, which wraps at 2^32. */
  acknowledge(count: number): void {
    const fresh = (count - this.#acknowledged) | 0;
    if (fresh > this.#sent - this.#acknowledged) {
      throw new StreamError("undefined-condition", `The client acknowledged ${count} stanzas of ${this.#sent} sent.`);
    }
    if (fresh > 0) {
      this.#acknowledged += fresh;
      this.#deliverWhile((entry) => (entry.number ?? 0) <= this.#acknowledged);
    }
    if (this.#acknowledged < this.#sent) this.#ackTimer ??= setTimeout(() => this.requestAck(), ACK_RETRY_MS);
  }

  /** Writes what needs no delivery, and returns every undelivered stanza in order. */
  close(): Parcel[] {
    this.#closed = true;
    clearTimeout(this.#ackTimer);
    clearImmediate(this.#flushing);
    const last = this.#batch.filter(({ entry }) => !entry?.parcel.lost).map(({ xml }) => xml);
    if (last.length > 0) this.#transport.write(last, () => {});
    const parcels: Parcel[] = [];
    for (let entry = this.#oldest; entry; entry = entry.next) parcels.push(entry.parcel);
    this.#oldest = this.#waiting = this.#newest = undefined;
    this.#batch = [];
    return parcels;
  }

  /** Writes this tick's batch now. */
  flush(): void {
    clearImmediate(this.#flushing);
    this.#flushing = undefined;
    const batch = this.#batch;
    this.#batch = [];
    if (batch.length > 0) {
      const elements = batch.map(({ xml }) => xml);
      this.#transport.write(elements, () => this.#written(batch));
    }
    // Checked here rather than in `send`, so that a session never ends in the middle of another's routing.
    if (this.#weight > this.#limits.backlogBytes) {
      const message = `More than ${this.#limits.backlogBytes} bytes wait for this client to read or acknowledge them.`;
      this.#fail(new StreamError("resource-constraint", message));
    }
  }

  #flushSoon(): void {
    this.#flushing ??= setImmediate(() => this.flush());
  }

  #add(xml: string, entry?: Entry): void {
    this.#batch.push({ xml, entry });
    this.#unwritten += xml.length;
    this.#flushSoon();
  }

  /** Moves waiting stanzas into the batch, as far as the window allows. */
  #fill(): void {
    while (this.#waiting && !this.#loading && this.#unwritten < WINDOW) {
      if (this.#waiting.xml === undefined) this.#load(this.#waiting).catch(this.#fail);
      else this.#take(this.#waiting, this.#waiting.xml);
    }
  }

  async #load(entry: Entry): Promise<void> {
    this.#loading = true;
    const xml = await entry.parcel.load?.();
    this.#loading = false;
    if (this.#closed) return;
    if (xml !== undefined) this.#take(entry, xml);
    else {
      // It has expired. It leaves the chain along with the stanza before it, or now if there is none.
      this.#waiting = entry.next;
      this.#deliverWhile((oldest) => oldest === entry);
    }
    this.#fill();
  }

  #take(entry: Entry, xml: string): void {
    this.#waiting = entry.next;
    this.#add(xml, entry);
    entry.xml = "";
    if (!this.#acks) return;
    entry.number = ++this.#sent;
    if (this.#sent - this.#requested >= ACK_BATCH || this.#unwritten >= WINDOW) this.requestAck();
    else if (this.#sent - this.#requested === 1) {
      clearTimeout(this.#ackTimer);
      this.#ackTimer = setTimeout(() => this.requestAck(), ACK_DELAY_MS);
    }
  }

  #written(batch: { xml: string; entry?: Entry }[]): void {
    if (this.#closed) return;
    for (const { xml, entry } of batch) {
      this.#unwritten -= xml.length;
      if (!entry) this.#weight -= xml.length;
      else if (entry.number === undefined) this.#deliverWhile((oldest) => oldest === entry);
    }
    this.#fill();
  }

  #deliverWhile(isDelivered: (entry: Entry) => boolean): void {
    const first = this.#oldest;
    for (let entry = first; entry && entry !== this.#waiting; entry = this.#oldest) {
      const expired = entry.xml === undefined;
      if (!expired && !isDelivered(entry)) break;
      this.#oldest = entry.next;
      this.#weight -= entry.weight;
      entry.parcel.delivered?.();
    }
    if (!this.#oldest) this.#newest = undefined;
    if (this.#oldest !== first) this.#progressAt = performance.now();
  }
}
