import { after, newId, ThreadbusError, tryParseJid } from "@threadbus/core";
import type { Element } from "@xmpp/xml";
import type { Link } from "./link.ts";
import { element, type Markup, stanza } from "./stanza.ts";
import { conditionOf } from "./stream.ts";

const QUERY_TIMEOUT_MS = 10_000;

/** Answers a query with its result's payload, if any, or refuses it. */
export type QueryHandler = (payload: Element, from: string) => Markup | undefined | "forbidden";

/** Info/query stanzas in both directions (RFC 6120, section 8.2.3). */
export class Queries {
  readonly #link: Link;
  readonly #self: string;
  readonly #handlers = new Map<string, QueryHandler>([["urn:xmpp:ping", () => undefined]]);
  readonly #waiting = new Map<string, { to: string; settle(answer: Element | Error): void }>();

  /** `self` is the account's bare JID, on whose behalf the server answers. */
  constructor(link: Link, self: string) {
    this.#link = link;
    this.#self = self;
  }

  handle(namespace: string, handler: QueryHandler): void {
    this.#handlers.set(namespace, handler);
  }

  /** Resolves to the `<iq>` that answers. Without `to`, the server is asked on the account's behalf. */
  ask(type: "get" | "set", payload: Markup, to?: string): Promise<Element> {
    const { session } = this.#link;
    const whom = to ?? "The XMPP server";
    return new Promise((resolve, reject) => {
      if (!session) throw new ThreadbusError("unreachable", `${this.#self} is offline. Try again when it is online.`);
      const id = newId();
      const disarm = after(QUERY_TIMEOUT_MS, () => settle(new ThreadbusError("timeout", `${whom} did not answer.`)));
      const settle = (answer: Element | Error): void => {
        disarm();
        this.#waiting.delete(id);
        if (answer instanceof Error) reject(answer);
        else if (answer.attrs.type === "result") resolve(answer);
        else reject(refusal(whom, answer));
      };
      this.#waiting.set(id, { to: to ?? this.#self, settle });
      session.send(stanza("iq", { type, id, to }, payload));
    });
  }

  /** Fails the open queries; their answers would go to a session that has ended. */
  abandon(): void {
    const error = new ThreadbusError("unreachable", `${this.#self} went offline before the answer came.`);
    for (const { settle } of this.#waiting.values()) settle(error);
  }

  receive(iq: Element): void {
    const { id, type } = iq.attrs;
    const from = tryParseJid(iq.attrs.from ?? this.#self)?.full ?? "";
    if (type === "result" || type === "error") {
      // Only the one who was asked may answer.
      const waiting = this.#waiting.get(id);
      if (waiting?.to === from) waiting.settle(iq);
      return;
    }
    const payload = iq.getChildElements()[0];
    const handler = payload && from !== "" && this.#handlers.get(payload.getNS() ?? "");
    const result = handler ? handler(payload, from) : "service-unavailable";
    const refused = typeof result === "string";
    const content = refused
      ? element("error", { type: "cancel" }, element(result, { xmlns: "urn:ietf:params:xml:ns:xmpp-stanzas" }))
      : result;
    this.#link.session?.send(stanza("iq", { type: refused ? "error" : "result", id, to: iq.attrs.from }, content));
  }
}

function refusal(whom: string, answer: Element): ThreadbusError {
  const condition = conditionOf(answer.getChild("error"));
  return new ThreadbusError(condition === "forbidden" ? "forbidden" : "unreachable", `${whom} refused (${condition}).`);
}
