// The messages that wait for accounts with no available resource (XEP-0160). They live in the store; memory holds
// only their keys and sizes.
import type { Logger } from "@threadbus/core";
import type { Store } from "@threadbus/store";
import { type Limits, weightOf } from "./limits.ts";

const PREFIX = "offline/";
const PAGE = 200;

export interface StoredMessage {
  /** The bare JID that it waits for. */
  account: string;
  /** Microseconds since 1970 at which the server received it; no two messages share one. */
  sequence: number;
  weight: number;
  committed: Promise<void> | undefined;
}

interface Mailbox {
  /** Those that are not on their way to a session. */
  waiting: StoredMessage[];
  /** The weight of all that are stored, on their way or not. */
  weight: number;
}

function keyOf({ account, sequence }: StoredMessage): string {
  return `${PREFIX}${account}/${String(sequence).padStart(17, "0")}`;
}

export class OfflineStorage {
  readonly #store: Store;
  readonly #limits: Limits;
  readonly #logger: Logger;
  readonly #mailboxes = new Map<string, Mailbox>();
  #sequence = 0;

  constructor(store: Store, limits: Limits, logger: Logger) {
    this.#store = store;
    this.#limits = limits;
    this.#logger = logger;
  }

  /** Finds what an earlier run left. */
  async load(): Promise<void> {
    for (let after: string | undefined = ""; after !== undefined; ) {
      const rows: { key: string; value: string }[] = await this.#store.list<string>(PREFIX, { after, limit: PAGE });
      for (const { key, value } of rows) {
        const [, account = "", sequence] = key.split("/");
        this.#index({ account, sequence: Number(sequence), weight: weightOf(value), committed: undefined });
        this.#sequence = Math.max(this.#sequence, Number(sequence));
      }
      after = rows.at(-1)?.key;
    }
  }

  /** The number that places a message received now after all before it, even if the clock has gone back. */
  nextSequence(): number {
    this.#sequence = Math.max(this.#sequence + 1, Date.now() * 1000);
    return this.#sequence;
  }

  /** Stores a message, or returns `undefined` if the account would then hold more than `quota`. */
  add(account: string, sequence: number, xml: string, quota: number): StoredMessage | undefined {
    const message: StoredMessage = { account, sequence, weight: weightOf(xml), committed: undefined };
    const mailbox = this.#mailboxOf(account);
    while (mailbox.waiting[0] && this.#expiryOf(mailbox.waiting[0]) <= Date.now()) {
      mailbox.weight -= mailbox.waiting.shift()?.weight ?? 0;
    }
    if (mailbox.weight + message.weight > quota) return undefined;
    this.#index(message);
    message.committed = this.#store.commit([{ put: keyOf(message), value: xml, expiresAt: this.#expiryOf(message) }]);
    message.committed.catch((err) => this.#logger.error({ err, account }, "An offline message was not stored"));
    return message;
  }

  /** Takes the account's messages, oldest first. Each stays in the store until `remove`, and may be put back. */
  take(account: string): StoredMessage[] {
    const waiting = this.#mailboxes.get(account)?.waiting ?? [];
    return waiting.splice(0).sort((a, b) => a.sequence - b.sequence);
  }

  putBack(message: StoredMessage): void {
    this.#mailboxOf(message.account).waiting.push(message);
  }

  /** Gives `undefined` if the message has expired or could not be stored. */
  async read(message: StoredMessage): Promise<string | undefined> {
    await Promise.allSettled([message.committed]);
    return this.#store.get<string>(keyOf(message));
  }

  remove(message: StoredMessage): void {
    this.#mailboxOf(message.account).weight -= message.weight;
    this.#store.commit([{ remove: keyOf(message) }]).catch((err) => {
      this.#logger.error({ err, account: message.account }, "A delivered message stays stored, and will come again");
    });
  }

  /** Drops all the messages of an account that has no session. */
  forget(account: string): Promise<void> {
    this.#mailboxes.delete(account);
    return this.#store.commit([{ removePrefix: `${PREFIX}${account}/` }]);
  }

  #expiryOf({ sequence }: StoredMessage): number {
    return sequence / 1000 + this.#limits.offlineExpiryMs;
  }

  #index(message: StoredMessage): void {
    this.putBack(message);
    this.#mailboxOf(message.account).weight += message.weight;
  }

  #mailboxOf(account: string): Mailbox {
    const mailbox = this.#mailboxes.get(account) ?? { waiting: [], weight: 0 };
    this.#mailboxes.set(account, mailbox);
    return mailbox;
  }
}
