import { type Element, escapeXML, escapeXMLText } from "@xmpp/xml";

type Attributes = Record<string, string | number | undefined>;
type Child = Markup | string | false | undefined;

/** What XML 1.0 cannot carry. A server ends the stream of whoever sends it. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to find
const ILLEGAL = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\p{Cs}]/gu;

/** A quicker first look, which also stops at carriage returns and at sound surrogate pairs. */
const DOUBTFUL = /[^\t\n -\ud7ff\ue000-\ufffd]/;

/** The nearest text that XML carries unchanged: illegal characters become U+FFFD, and line ends LF. */
export function legalText(text: string): string {
  if (!DOUBTFUL.test(text)) return text;
  return text.replace(ILLEGAL, "\ufffd").replace(/\r\n?/g, "\n");
}

/** JSON that XML carries unchanged. `JSON.stringify` escapes all that is illegal there but these two. */
export function legalJson(value: unknown): string {
  return JSON.stringify(value).replace(/[\ufffe\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}

/** Serialised XML, as against text that has yet to be escaped. */
export interface Markup {
  xml: string;
}

/** An element. Undefined attributes and absent children are left out; text must be legal already. */
export function element(name: string, attributes: Attributes = {}, ...children: Child[]): Markup {
  return { xml: serialise(name, attributes, children) };
}

/** A serialised stanza, in the namespace of its stream. */
export function stanza(name: "message" | "presence" | "iq", attributes: Attributes, ...children: Child[]): string {
  return serialise(name, attributes, children);
}

function serialise(name: string, attributes: Attributes, children: Child[]): string {
  let start = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) start += ` ${key}="${escapeXML(String(value))}"`;
  }
  let content = "";
  for (const child of children) if (child) content += typeof child === "string" ? escapeXMLText(child) : child.xml;
  return content === "" ? `${start}/>` : `${start}>${content}</${name}>`;
}

export function isStanza({ name }: Element): boolean {
  return name === "message" || name === "presence" || name === "iq";
}
