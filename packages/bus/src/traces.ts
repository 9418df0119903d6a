import { copyText, parseJid } from "@threadbus/core";
import type { Envelope, Kind } from "./wire/envelope.ts";

const CAPACITY = 1000;
const BODY_CHARACTERS = 300;

/** A message that an agent recently sent or received. */
export interface Trace {
  /** In milliseconds since 1970. */
  at: number;
  direction: "sent" | "received";
  /** The other side's bare JID. */
  peer: string;
  kind: Kind;
  id: string;
  thread: string | undefined;
  /** Its first 300 characters. */
  body: string;
}

export interface TraceFilter {
  peer?: string;
  direction?: Trace["direction"];
  /** Keep only this many, the newest. */
  limit?: number;
}

/** The last thousand messages of an agent, in memory. */
export class Traces {
  #entries: Trace[] = [];

  /** @internal */
  record(direction: Trace["direction"], jid: string, { kind, id, thread, body }: Envelope): void {
    const slash = jid.indexOf("/");
    const trace = {
      at: Date.now(),
      direction,
      peer: copyText(slash < 0 ? jid : jid.slice(0, slash)),
      kind,
      id: copyText(id),
      thread: thread && copyText(thread),
      body: copyText(body.slice(0, BODY_CHARACTERS)),
    };
    if (this.#entries.push(trace) > CAPACITY) this.#entries.shift();
  }

  /** Oldest first. */
  list({ peer, direction, limit = CAPACITY }: TraceFilter = {}): Trace[] {
    const jid = peer && parseJid(peer).bare;
    const traces = this.#entries.filter(
      (trace) => (!jid || trace.peer === jid) && (!direction || trace.direction === direction),
    );
    return traces.slice(Math.max(0, traces.length - limit)).map((trace) => ({ ...trace }));
  }

  clear(): void {
    this.#entries = [];
  }
}
