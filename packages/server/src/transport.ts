import type { Attributes } from "./xml.ts";

export interface TransportListener {
  data(chunk: Buffer): void;
  closed(): void;
}

/** What carries one client's stream: a TCP socket or a WebSocket. */
export interface Transport {
  /** Every element stands alone, in a frame of its own. */
  readonly framed: boolean;
  readonly encrypted: boolean;
  /** A web page of another site opened it, perhaps without its visitor's knowledge. */
  readonly crossSite: boolean;
  readonly address: string | undefined;
  /** Present for as long as the stream must still be upgraded. Sends `last` in the clear, and TLS from then on. */
  startTls: ((last: string) => void) | undefined;
  listen(listener: TransportListener): void;
  header(attributes: Attributes): string;
  readonly footer: string;
  /** Sends the elements in one write, and calls `written` once the system has taken them. */
  write(elements: string[], written: () => void): void;
  pause(): void;
  resume(): void;
  /** Closes once everything is written, or after `CLOSE_TIMEOUT_MS`. */
  close(): void;
}

export const CLOSE_TIMEOUT_MS = 1000;
