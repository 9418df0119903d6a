// Cuts a stream of bytes into its header and top-level elements (RFC 6120, sections 4 and 11). Each byte is scanned
// once and decoded only when its element is whole, so the way that the bytes are split never matters.
import { isUtf8 } from "node:buffer";
import { NS, StreamError } from "./protocol.ts";
import { type Element, isSpace, malformed, parseElement } from "./xml.ts";

export type StreamEvent = { type: "open" | "element"; element: Element } | { type: "close" };

export interface ParserLimits {
  bytes: number;
  depth: number;
}

type State = "text" | "markup" | "name" | "tag" | "value" | "cdata-start" | "cdata" | "declaration";

const [LESS, GREATER, SLASH, BANG, QUESTION, QUOTE, APOSTROPHE, BRACKET] = Buffer.from(`<>/!?"']`);
const ENDS_NAME = byteSet("<>/ \t\r\n");
const MARKS_TAG = byteSet(`<>/"'`);
const CDATA_START = Buffer.from("[CDATA[");
const DECLARATION = /^<\?xml\s+version\s*=\s*(["'])1\.\d\1(?:\s+encoding\s*=\s*(["'])([\w.-]+)\2)?[^<>]*\?>$/;
const NOTHING = Buffer.alloc(0);

function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const byte of Buffer.from(characters)) set[byte] = 1;
  return set;
}

function restricted(): StreamError {
  return new StreamError("restricted-xml", "XMPP allows no DTDs, comments or processing instructions.");
}

function decode(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString("utf8", start, end);
  // Broken bytes become U+FFFD, which a client may also have meant.
  if (text.includes("\ufffd") && !isUtf8(bytes.subarray(start, end))) {
    throw new StreamError("unsupported-encoding", "The stream is not valid UTF-8.");
  }
  return text;
}

export class StreamParser {
  #limits: ParserLimits;
  /** On WebSocket, `<open/>` and `<close/>` stand for the stream's tags (RFC 7395, section 3.3). */
  readonly #framed: boolean;
  #opened = false;

  readonly #unread: Buffer[] = [];
  #position = 0;
  /** The bytes of the unfinished element that came in earlier chunks, in a buffer that doubles. */
  #held = NOTHING;
  #heldBytes = 0;

  #state: State = "text";
  #closing = false;
  #quote = 0;
  #previous = 0;
  #matched = 0;
  /** Hashes of the open elements' names. They show a wrong end tag at once; the element's parser compares in full. */
  readonly #open: number[] = [];
  #nameHash = 0;

  constructor(limits: ParserLimits, framed: boolean) {
    this.#limits = limits;
    this.#framed = framed;
  }

  /** Expects a new stream header next. */
  restart(limits: ParserLimits): void {
    this.#limits = limits;
    this.#opened = false;
  }

  push(chunk: Buffer): void {
    this.#unread.push(chunk);
  }

  /** The next event, or `undefined` when more bytes are needed. After a `StreamError` the parser is of no more use. */
  next(): StreamEvent | undefined {
    for (let chunk = this.#unread[0]; chunk; chunk = this.#unread[0]) {
      const start = this.#heldBytes > 0 ? this.#position : this.#skipSpace(chunk);
      const stop = Math.min(chunk.length, start + this.#limits.bytes - this.#heldBytes);
      const end = this.#scan(chunk, start, stop);
      if (end < 0 && stop < chunk.length) {
        throw new StreamError("policy-violation", `A stanza is larger than ${this.#limits.bytes} bytes.`);
      }
      this.#position = end;
      if (end < 0 || end === chunk.length) {
        this.#unread.shift();
        this.#position = 0;
      }
      if (end < 0) this.#hold(chunk.subarray(start));
      else {
        const event = this.#interpret(this.#decode(chunk, start, end));
        if (event) return event;
      }
    }
    return undefined;
  }

  #skipSpace(chunk: Buffer): number {
    let index = this.#position;
    while (index < chunk.length && isSpace(chunk[index] as number)) index++;
    if (index < chunk.length && chunk[index] !== LESS) throw malformed("text outside any stanza");
    return index;
  }

  /** Returns the index after the top-level piece that ends in this range, or -1 if none does. */
  #scan(chunk: Buffer, start: number, stop: number): number {
    for (let index = start; index < stop; index++) {
      index = this.#skip(chunk, index, stop);
      if (index < stop && this.#step(chunk[index] as number)) return index + 1;
    }
    return -1;
  }

  /** Returns the index of the next byte that can change the state. Nearly all bytes pass through these loops alone. */
  #skip(chunk: Buffer, start: number, stop: number): number {
    let index = start;
    if (this.#state === "name") {
      let hash = this.#nameHash;
      for (; index < stop && !ENDS_NAME[chunk[index] as number]; index++) {
        hash = (Math.imul(hash, 31) + (chunk[index] as number)) & 0xfffffff;
      }
      this.#nameHash = hash;
    } else if (this.#state === "text" || this.#state === "value") {
      const less = LESS;
      const end = this.#state === "text" ? less : this.#quote;
      while (index < stop && chunk[index] !== end && chunk[index] !== less) index++;
    } else if (this.#state === "tag") {
      while (index < stop && !MARKS_TAG[chunk[index] as number]) index++;
      if (index > start) this.#previous = 0;
    }
    return index;
  }

  /** Takes the byte at which `#skip` stopped, and tells whether it ends a top-level piece. */
  #step(byte: number): boolean {
    switch (this.#state) {
      case "text":
        this.#state = "markup";
        return false;
      case "value":
        if (byte === LESS) throw malformed("a < in an attribute");
        this.#state = "tag";
        return false;
      case "name":
      case "tag":
        this.#state = "tag";
        if (byte === GREATER) return this.#endTag();
        if (byte === LESS) throw malformed("a broken tag");
        if (byte === QUOTE || byte === APOSTROPHE) {
          this.#state = "value";
          this.#quote = byte;
        }
        this.#previous = byte;
        return false;
      case "markup":
        this.#closing = byte === SLASH;
        this.#nameHash = this.#previous = this.#matched = 0;
        if (byte === BANG && this.#open.length > 0) this.#state = "cdata-start";
        else if (byte === QUESTION && !this.#opened && this.#open.length === 0) this.#state = "declaration";
        else if (byte === BANG || byte === QUESTION) throw restricted();
        else this.#state = "name";
        if (this.#state !== "name" || this.#closing) return false;
        if (ENDS_NAME[byte]) throw malformed("a tag with no valid name");
        this.#nameHash = byte;
        return false;
      case "cdata-start":
        if (byte !== CDATA_START[this.#matched++]) throw restricted();
        if (this.#matched === CDATA_START.length) {
          this.#state = "cdata";
          this.#matched = 0;
        }
        return false;
      case "cdata":
        if (byte === GREATER && this.#matched >= 2) this.#state = "text";
        this.#matched = byte === BRACKET ? this.#matched + 1 : 0;
        return false;
      default:
        if (byte === GREATER) this.#state = "text";
        return byte === GREATER;
    }
  }

  #endTag(): boolean {
    this.#state = "text";
    if (this.#closing) {
      if ((this.#open.pop() ?? this.#nameHash) !== this.#nameHash) throw malformed("an end tag that does not match");
    } else if (this.#open.length >= this.#limits.depth) {
      throw new StreamError("policy-violation", `A stanza nests deeper than ${this.#limits.depth} elements.`);
    } else if (this.#previous !== SLASH && (this.#opened || this.#framed)) this.#open.push(this.#nameHash);
    return this.#open.length === 0;
  }

  #hold(bytes: Buffer): void {
    const needed = this.#heldBytes + bytes.length;
    if (needed > this.#held.length) {
      const larger = Buffer.allocUnsafe(needed * 2);
      this.#held.copy(larger, 0, 0, this.#heldBytes);
      this.#held = larger;
    }
    this.#heldBytes += bytes.copy(this.#held, this.#heldBytes);
  }

  /** The text of the piece that ends in this range. */
  #decode(chunk: Buffer, start: number, end: number): string {
    if (this.#heldBytes === 0) return decode(chunk, start, end);
    this.#hold(chunk.subarray(start, end));
    const text = decode(this.#held, 0, this.#heldBytes);
    this.#held = NOTHING;
    this.#heldBytes = 0;
    return text;
  }

  #interpret(xml: string): StreamEvent | undefined {
    if (xml[1] === "?") {
      const declaration = DECLARATION.exec(xml);
      if (!declaration) throw restricted();
      if (/^utf-8$/i.test(declaration[3] ?? "utf-8")) return undefined;
      throw new StreamError("unsupported-encoding", "The stream must be in UTF-8.");
    }
    if (xml[1] === "/") {
      if (this.#opened && !this.#framed && /^<\/([^\s:]+:)?stream\s*>$/.test(xml)) return { type: "close" };
      throw malformed("an end tag that does not match");
    }
    if (!this.#opened) return this.#header(xml);
    // A client's own stream error uses the header's prefix, and ends the stream just as its end tag would.
    if (xml.startsWith("<stream:error")) return { type: "close" };
    const element = parseElement(xml);
    if (element.name === "close" && element.namespace === NS.framing) return { type: "close" };
    return { type: "element", element };
  }

  #header(xml: string): StreamEvent {
    const element = parseElement(this.#framed ? xml : `${xml.slice(0, -1)}/>`);
    const valid = this.#framed
      ? element.name === "open" && element.namespace === NS.framing
      : element.name === "stream" && element.namespace === NS.stream && element.attributes.xmlns === NS.client;
    if (!valid) throw new StreamError("invalid-namespace", "This port takes client-to-server XMPP streams only.");
    this.#opened = true;
    return { type: "open", element };
  }
}
