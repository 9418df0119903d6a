import { parseJid } from "@threadbus/core";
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

/** A trace as it is kept: one string of its own, since pieces cut from a packet would keep all the packet alive. */
interface Entry extends Pick<Trace, "at" | "direction" | "kind"> {
  /** The JID, the id, the thread and the body. Only the last two can hold a NUL. */
  text: string;
  threadLength: number | undefined;
}

function unpack({ at, direction, kind, text, threadLength }: Entry): Trace {
  const [jid = "", id = ""] = text.split("\0", 2);
  const rest = text.slice(jid.length + id.length + 2);
  const thread = threadLength === undefined ? undefined : rest.slice(0, threadLength);
  return { at, direction, peer: jid.replace(/\/.*/, ""), kind, id, thread, body: rest.slice((threadLength ?? 0) + 1) };
}

/** The last thousand messages of an agent, in memory. */
export class Traces {
  #entries: Entry[] = [];

  /** @internal */
  record(direction: Trace["direction"], jid: string, { kind, id, thread, body }: Envelope): void {
    const text = [jid, id, thread ?? "", body.slice(0, BODY_CHARACTERS)].join("\0");
    const entry = { at: Date.now(), direction, kind, text, threadLength: thread?.length };
    if (this.#entries.push(entry) > CAPACITY) this.#entries.shift();
  }

  /** Oldest first. */
  list({ peer, direction, limit = CAPACITY }: TraceFilter = {}): Trace[] {
    const jid = peer && parseJid(peer).bare;
    const traces = this.#entries
      .map(unpack)
      .filter((trace) => (!jid || trace.peer === jid) && (!direction || trace.direction === direction));
    return traces.slice(Math.max(0, traces.length - limit));
  }

  clear(): void {
    this.#entries = [];
  }
}
