import { deriveId, ThreadbusError } from "@threadbus/core";
import type { Change, Store } from "@threadbus/store";
import { MAX_PENDING_BYTES } from "../settings.ts";
import { parsePayload } from "../wire/decode.ts";
import { type Chunk, type Gaps, type Incoming, MAX_MESSAGE_BYTES } from "../wire/envelope.ts";

const PREFIX = "chunk/";
const MAX_MESSAGES = 1000;
/**
 * Repeats and abandoned answers leave chunks that nothing will complete, and these must not crowd out the rest.
 * A probe fetches again what was still wanted. Nobody probes for an inform, so its chunks stay until it expires.
 */
const IDLE_MS = 5 * 60_000;
/** JSON spends up to six bytes on a character of one, and base64 four on three. */
const MAX_ENCODED = MAX_MESSAGE_BYTES * 8 + 65_536;

interface Partial {
  parts: number;
  pieces: Map<number, string>;
  characters: number;
  expiresAt: number;
}

interface Row extends Chunk {
  name: string;
  expiresAt: number;
}

/** Whether the chunks are of a message that asks, or of the answer to one. Both may have the same id. */
export type Side = "asking" | "answering";

/** A whole message, and the changes that clear its chunks away when it is stored. */
export interface Joined {
  incoming: Incoming;
  changes: Change[];
}

/** Stores the chunks of large messages one by one, and joins them. */
export class Assembly {
  readonly #store: Store;
  readonly #partials = new Map<string, Partial>();
  #characters = 0;

  constructor(store: Store) {
    this.#store = store;
  }

  async load(): Promise<void> {
    for (const { value } of await this.#store.list<Row>(PREFIX)) this.#keep(value);
  }

  /** Gives a promise that the chunk is stored; with the last one, the whole message; past a limit, the refusal. */
  add(side: Side, incoming: Incoming, deadline: number): Joined | Promise<void> | ThreadbusError {
    const { chunk } = incoming;
    if (!chunk) return { incoming, changes: [] };
    const name = deriveId(side, incoming.sender, incoming.id);
    const expiresAt = incoming.kind === "inform" ? deadline : Math.min(deadline, Date.now() + IDLE_MS);
    const clear: Change[] = [{ removePrefix: `${PREFIX}${name}/` }];
    // A sender that has had to make its chunks smaller starts afresh.
    const restarted = (this.#partials.get(name)?.parts ?? chunk.parts) !== chunk.parts;
    if (restarted) this.#drop(name);
    for (const [other, partial] of this.#partials) if (partial.expiresAt <= Date.now()) this.#drop(other);

    const row = { ...chunk, name, expiresAt };
    const partial = this.#keep(row);
    const refusal = this.#refusal(partial);
    if (refusal || partial.pieces.size === partial.parts) this.#drop(name);
    if (refusal) return refusal;
    if (partial.pieces.size < partial.parts) {
      return this.#store.commit([
        ...(restarted ? clear : []),
        { put: `${PREFIX}${name}/${chunk.part}`, value: row, expiresAt },
      ]);
    }
    const pieces = [...partial.pieces].sort(([a], [b]) => a - b).map(([, base64]) => Buffer.from(base64, "base64"));
    const content = parsePayload(Buffer.concat(pieces).toString());
    return { incoming: { ...incoming, thread: undefined, ...content, chunk: undefined }, changes: clear };
  }

  /** What is missing of a message that has partly arrived. */
  gaps(side: Side, sender: string, id: string): Gaps | undefined {
    const partial = this.#partials.size > 0 && this.#partials.get(deriveId(side, sender, id));
    if (!partial) return undefined;
    const numbers = Array.from({ length: partial.parts }, (_, part) => part).filter(
      (part) => !partial.pieces.has(part),
    );
    // The list must fit the smallest stanza; the rest is asked for in the next round.
    return { parts: partial.parts, numbers: numbers.slice(0, 1000) };
  }

  #refusal({ characters }: Partial): ThreadbusError | undefined {
    if (characters > MAX_ENCODED) return new ThreadbusError("too_large", "The message is over the limit of 8 MiB.");
    if (this.#characters <= MAX_PENDING_BYTES && this.#partials.size <= MAX_MESSAGES) return undefined;
    return new ThreadbusError("busy", "Too many large messages are arriving at once. Try again later.");
  }

  #keep({ name, part, parts, base64, expiresAt }: Row): Partial {
    const partial = this.#partials.get(name) ?? { parts, pieces: new Map<number, string>(), characters: 0, expiresAt };
    const growth = base64.length - (partial.pieces.get(part)?.length ?? 0);
    this.#partials.set(name, partial);
    partial.pieces.set(part, base64);
    partial.expiresAt = Math.max(partial.expiresAt, expiresAt);
    partial.characters += growth;
    this.#characters += growth;
    return partial;
  }

  #drop(name: string): void {
    this.#characters -= this.#partials.get(name)?.characters ?? 0;
    this.#partials.delete(name);
  }
}
