import xml, { type Element } from "@xmpp/xml";

type Attributes = Record<string, string | number | undefined>;
type Child = Element | string | false | undefined;

/** What XML 1.0 cannot carry. A server ends the stream of whoever sends it. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to find
const ILLEGAL = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\p{Cs}]/gu;

/** The nearest text that XML carries unchanged: illegal characters become U+FFFD, and line ends LF. */
export function legalText(text: string): string {
  return text.replace(ILLEGAL, "\ufffd").replace(/\r\n?/g, "\n");
}

/** JSON that XML carries unchanged. `JSON.stringify` escapes all that is illegal there but these two. */
export function legalJson(value: unknown): string {
  return JSON.stringify(value).replace(/[\ufffe\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}

/** An element. Undefined attributes and absent children are left out; text must be legal already. */
export function element(name: string, attributes: Attributes = {}, ...children: Child[]): Element {
  return xml(name, attributes as Record<string, string>, ...(children as Element[]));
}

/** A serialised stanza. It names its namespace because WebSocket frames inherit none (RFC 7395, section 3.3.3). */
export function stanza(name: "message" | "presence" | "iq", attributes: Attributes, ...children: Child[]): string {
  return element(name, { xmlns: "jabber:client", ...attributes }, ...children).toString();
}

export function isStanza({ name }: Element): boolean {
  return name === "message" || name === "presence" || name === "iq";
}
