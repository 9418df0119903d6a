// The one module that touches the internals of @xmpp/client 0.14. The library opens, frames and parses the XML
// stream. Its sockets, negotiation, stream management and reconnection are bypassed: they corrupt characters that
// span packets, ignore a private CA, do not verify the server, miscount acknowledgements and have no deadlines.
/// <reference path="./xmpp-client.d.ts" />
import { EventEmitter } from "node:events";
import { type Deferred, deferred } from "@threadbus/core";
import type { Element } from "@xmpp/xml";
import { openTransport, type Transport, type TransportOptions } from "./transport.ts";

interface Entity extends EventEmitter {
  reconnect: { stop(): void };
  Transport: { prototype: { Parser: unknown } };
  Parser: unknown;
  parser: { root: Element | null } | null;
  restart(): Promise<unknown>;
  footer(element: unknown): string;
  footerElement(): unknown;
  _findTransport(service: string): Entity["Transport"];
  _attachSocket(socket: EventEmitter): void;
  _detachSocket(): void;
  _onStreamError(element: Element): void;
}

/** No server sends a stanza near this size; a stream that does is broken. */
const MAX_UNPARSED_CHARACTERS = 16 * 1024 * 1024;

/** The server ended the stream with an error (RFC 6120, section 4.9). */
export class StreamError extends Error {
  readonly condition: string;

  constructor(element: Element) {
    const condition = conditionOf(element);
    const text = element.getChildText("text");
    super(`the server ended the stream with ${condition}${text ? `: ${text}` : ""}`);
    this.condition = condition;
  }
}

/** The defined condition inside a stream error, a stanza error or a SASL failure. */
export function conditionOf(error: Element | undefined): string {
  return error?.getChildElements().find((child) => child.name !== "text")?.name ?? "undefined-condition";
}

/** One XML stream to the server. It is read with `next` during login and through `flow` afterwards. */
export class Stream {
  /** Resolves with the cause once the stream has ended, for whatever reason. */
  readonly ended: Promise<Error>;
  /** When bytes last arrived, by `performance.now()`. */
  heardAt = performance.now();
  readonly #entity: Entity;
  readonly #socket = new EventEmitter();
  readonly #end = deferred<Error>();
  #transport: Transport | undefined;
  #cause: Error | undefined;
  #unparsed = "";
  #unread: Element[] = [];
  #reader: Deferred<Element> | undefined;
  #onElement: ((element: Element) => void) | undefined;

  /** The library takes longer to load than all the rest of Threadbus, so the first stream loads it. */
  static async create(service: URL, domain: string, timeoutMs: number): Promise<Stream> {
    const { client } = await import("@xmpp/client");
    return new Stream(client({ service: service.href, domain, timeout: timeoutMs }) as Entity, service);
  }

  private constructor(entity: Entity, service: URL) {
    this.ended = this.#end.promise;
    this.#entity = entity;
    entity.reconnect.stop();
    entity.removeAllListeners();
    entity.Transport = entity._findTransport(service.href);
    entity.Parser = entity.Transport.prototype.Parser;
    // The library would follow a see-other-host error to any address, on a socket of its own.
    entity._onStreamError = (element) => this.destroy(new StreamError(element));
    entity.on("error", (error: Error) => this.destroy(error));
    entity.on("close", () => this.destroy(new Error("the server closed the stream")));
    entity.on("element", (element: Element) => this.#receive(element));
    const write = (text: string, done: () => void): void => {
      this.write(text);
      done();
    };
    entity._attachSocket(Object.assign(this.#socket, { write }));
  }

  async connect(options: Omit<TransportOptions, "onText" | "onEnd">): Promise<Transport> {
    this.#transport = await openTransport({
      ...options,
      onText: (text) => this.#parse(text),
      onEnd: (cause) => this.destroy(cause),
    });
    if (!this.#cause) return this.#transport;
    this.#transport.destroy();
    throw this.#cause;
  }

  /** Opens the stream, anew after TLS and after SASL, and returns the features that the server offers. */
  async restart(): Promise<Element> {
    if (this.#cause) throw this.#cause;
    // Whatever came before the restart was not protected by what has just been negotiated.
    this.#unread = [];
    this.#unparsed = "";
    const opened = this.#entity.restart().catch((error: Error) => this.destroy(error));
    const [features] = await Promise.all([this.next(), opened]);
    return features;
  }

  async next(): Promise<Element> {
    const element = this.#unread.shift();
    if (element) return element;
    if (this.#cause) throw this.#cause;
    this.#reader = deferred();
    return this.#reader.promise;
  }

  /** Hands every unread and future element to `onElement`, in order. */
  flow(onElement: (element: Element) => void): void {
    this.#onElement = onElement;
    for (const element of this.#unread.splice(0)) onElement(element);
  }

  write(text: string): void {
    if (!this.#cause) this.#transport?.write(text);
  }

  /** Writes the closing tag; the server answers with its own, which ends the stream. */
  close(): void {
    this.write(this.#entity.footer(this.#entity.footerElement()));
  }

  destroy(cause: Error): void {
    if (this.#cause) return;
    this.#cause = cause;
    this.#entity._detachSocket();
    this.#transport?.destroy();
    this.#reader?.reject(cause);
    // Ends the library's wait for a stream header, and with it a timer that would keep the process alive.
    queueMicrotask(() => this.#entity.emit("error", cause));
    this.#end.resolve(cause);
  }

  #parse(text: string): void {
    this.heardAt = performance.now();
    // The parser rescans an unfinished text on every write, so a long one is held back until its tag ends.
    this.#unparsed += text;
    try {
      if (this.#unparsed.length > MAX_UNPARSED_CHARACTERS) throw new Error("the server sent endless text");
      if (this.#entity.parser?.root && !text.includes(">")) return;
      const ready = this.#unparsed;
      this.#unparsed = "";
      if (this.#entity.parser) this.#socket.emit("data", ready);
      // The parser keeps all whitespace between stanzas on the root element.
      this.#entity.parser?.root?.children.splice(0);
    } catch (error) {
      this.destroy(error as Error);
    }
  }

  #receive(element: Element): void {
    if (this.#cause) return;
    const reader = this.#reader;
    this.#reader = undefined;
    if (this.#onElement) this.#onElement(element);
    else if (reader) reader.resolve(element);
    else this.#unread.push(element);
  }
}
