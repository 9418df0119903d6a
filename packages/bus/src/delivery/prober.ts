import { after, backoff } from "@threadbus/core";

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 30_000;

interface Silence<T> {
  due: Set<T>;
  rounds: number;
  disarm(): void;
}

/**
 * Paces probes by peer. While a peer is silent, one probe stands for all requests to it, so that a stopped agent or
 * a person's phone is not flooded. When the peer is heard again, the others follow at once.
 */
export class Prober<T> {
  readonly #silences = new Map<string, Silence<T>>();
  readonly #probe: (call: T) => void;
  readonly #onHeard: (call: T) => void;

  /** `onHeard` is told of each call that is no longer due. */
  constructor(probe: (call: T) => void, onHeard: (call: T) => void) {
    this.#probe = probe;
    this.#onHeard = onHeard;
  }

  add(peer: string, call: T): void {
    const silence = this.#silences.get(peer);
    if (silence) {
      silence.due.add(call);
      return;
    }
    this.#silences.set(peer, { due: new Set([call]), rounds: 0, disarm: () => {} });
    this.retry(peer);
  }

  remove(peer: string, call: T): void {
    const silence = this.#silences.get(peer);
    if (!silence?.due.delete(call) || silence.due.size > 0) return;
    silence.disarm();
    this.#silences.delete(peer);
  }

  /** Probes a silent peer now, and starts the backoff anew. */
  retry(peer: string): void {
    const silence = this.#silences.get(peer);
    if (!silence) return;
    silence.disarm();
    silence.rounds = 0;
    const round = (): void => {
      silence.disarm = after(backoff(silence.rounds++, FIRST_RETRY_MS, LONGEST_RETRY_MS), round);
      this.#probe(silence.due.values().next().value as T);
    };
    round();
  }

  /** The peer has written, about the call `answered` if about any. */
  heard(peer: string, answered: T | undefined): void {
    const silence = this.#silences.get(peer);
    if (!silence) return;
    silence.disarm();
    this.#silences.delete(peer);
    for (const call of silence.due) {
      if (call !== answered) this.#probe(call);
      this.#onHeard(call);
    }
  }
}
