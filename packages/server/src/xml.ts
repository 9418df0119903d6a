// Reads one complete element strictly, and writes XML. What passes here is forwarded as it was written, so anything
// that a recipient's parser might refuse is refused here, where it costs the sender the stream and nobody else.
import { NS, StreamError } from "./protocol.ts";

export type Attributes = Record<string, string | undefined>;

export interface Element {
  /** Without its prefix. */
  name: string;
  prefix: string | undefined;
  namespace: string;
  attributes: Attributes;
  children: Element[];
  /** Everything between its tags, as XML. */
  content: string;
}

const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

// Letters that every edition of XML 1.0 allows in names. Expat, which most clients use, keeps to the oldest.
const LETTER = "A-Za-z_À-ÖØ-öø-ÿΑ-ΡΣ-ώА-яぁ-ゔァ-ヺ一-龥가-힣";
const NAME = `[${LETTER}][${LETTER}\\d.-]*`;
const QUALIFIED_NAME = new RegExp(`${NAME}(?::${NAME})?`, "y");
const [SLASH, GREATER, EQUALS] = Buffer.from("/>=");
const CDATA = /<!\[CDATA\[(.*?)\]\]>/gs;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that XML forbids
const ILLEGAL = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;
const UNUSUAL_REFERENCE = /&(?!(?:lt|gt|amp|quot|apos);)(?:(#\d+|#x[\da-fA-F]+);|(\w+;))?/g;
const ENTITIES: Attributes = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
const ESCAPES: Attributes = { "<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;", "'": "&apos;" };

export function malformed(what: string): StreamError {
  return new StreamError("not-well-formed", `The XML has ${what}.`);
}

export function isSpace(code: number): boolean {
  return code === 32 || code === 9 || code === 10 || code === 13;
}

/** Text as it is written in content or in an attribute, so that it is read back unchanged. */
export function escapeXml(text: string): string {
  if (!/[<>&"'\t\n\r]/.test(text)) return text;
  return text.replace(/[<>&"'\t\n\r]/g, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);
}

/** An element without its end tag. Attributes without a value are left out. */
export function startTag(name: string, attributes: Attributes, end = ">"): string {
  let xml = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) xml += ` ${key}="${escapeXml(value)}"`;
  }
  return xml + end;
}

/** An element. `content` is XML. */
export function tag(name: string, attributes: Attributes = {}, content = ""): string {
  return content ? `${startTag(name, attributes)}${content}</${name}>` : startTag(name, attributes, "/>");
}

/** The first child of that name in its parent's namespace. */
export function childOf(parent: Element, name: string): Element | undefined {
  return parent.children.find((child) => child.name === name && child.namespace === parent.namespace);
}

/** The text of an element that holds nothing else. */
export function textOf(element: Element | undefined): string {
  return element?.children.length === 0 ? expand(element.content.replace(/\r\n?/g, "\n")) : "";
}

function codePointOf(reference: string): number {
  return reference[1] === "x" ? Number.parseInt(reference.slice(2), 16) : Number(reference.slice(1));
}

function expand(text: string): string {
  return text.replace(/&([^;]+);/g, (_, name: string) => ENTITIES[name] ?? String.fromCodePoint(codePointOf(name)));
}

function checkCharacters(xml: string): void {
  if (ILLEGAL.test(xml)) throw malformed("a character that XML forbids");
  if (!xml.includes("&")) return;
  for (const [, numeric, entity] of xml.matchAll(UNUSUAL_REFERENCE)) {
    if (entity) throw new StreamError("restricted-xml", "XMPP allows no entities but the five that XML defines.");
    if (!numeric) throw malformed("an & that starts no reference");
    const code = codePointOf(numeric);
    if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) || ILLEGAL.test(String.fromCodePoint(code))) {
      throw malformed("a reference to a character that XML forbids");
    }
  }
}

/** The namespaces in force: the default one, and the prefixes that each enclosing element declares. */
interface Scope {
  namespace: string;
  prefixes: Map<string, string> | undefined;
  parent: Scope | undefined;
}

function resolve(scope: Scope | undefined, prefix: string): string {
  if (!scope) throw new StreamError("bad-namespace-prefix", "A stanza must declare each prefix that it uses.");
  return scope.prefixes?.get(prefix) ?? resolve(scope.parent, prefix);
}

/** Holds a declaration to the rules of Namespaces in XML 1.0. The default namespace has the empty prefix. */
function declared(prefix: string, uri: string): string {
  if (prefix === "xmlns" || uri === XMLNS_NAMESPACE || (prefix === "xml") !== (uri === XML_NAMESPACE)) {
    throw malformed("a declaration of a reserved namespace");
  }
  if ((prefix && !uri) || /[\s}]/.test(uri)) throw malformed("a namespace that is not a URI");
  return uri;
}

/** Applies an element's declarations. `prefixed` says whether any of its attributes has a prefix. */
function enter(parent: Scope, attributes: Attributes, prefixed: boolean): Scope {
  const { xmlns } = attributes;
  if (xmlns === undefined && !prefixed) return parent;
  const namespace = xmlns === undefined ? parent.namespace : declared("", xmlns);
  if (!prefixed) return { namespace, prefixes: undefined, parent };
  const scope = { namespace, prefixes: new Map<string, string>(), parent };
  const qualified: [string, string][] = [];
  for (const [name, value = ""] of Object.entries(attributes)) {
    const [prefix = "", local] = name.split(":");
    if (local === undefined) continue;
    if (prefix === "xmlns") scope.prefixes.set(local, declared(local, value));
    else qualified.push([prefix, local]);
  }
  const expanded = new Set(qualified.map(([prefix, local]) => `${resolve(scope, prefix)} ${local}`));
  if (expanded.size < qualified.length) throw malformed("an attribute twice");
  return scope;
}

const STANZA_SCOPE: Scope = { namespace: NS.client, prefixes: new Map([["xml", XML_NAMESPACE]]), parent: undefined };

/** Reads a complete element of a client's stream. The caller bounds its depth. */
export function parseElement(xml: string): Element {
  // Some clients' parsers lose the text after a CDATA section, so it is forwarded as escaped text.
  const source = xml.includes("![") ? xml.replace(CDATA, (_, text) => escapeXml(text.replace(/\r\n?/g, "\n"))) : xml;
  checkCharacters(source);
  return new Reader(source).element(STANZA_SCOPE);
}

class Reader {
  readonly #source: string;
  /** Text may not hold `]]>`, and few stanzas have it anywhere. */
  readonly #hasCdataEnd: boolean;
  #position = 0;

  constructor(source: string) {
    this.#source = source;
    this.#hasCdataEnd = source.includes("]]>");
  }

  element(outer: Scope): Element {
    this.#position++;
    const qualified = this.#name();
    if (!qualified) throw malformed("a tag with no valid name");
    const attributes: Attributes = {};
    let prefixed = false;
    while (this.#skipSpace()) {
      const name = this.#name();
      if (!name) break;
      const value = this.#value();
      if (name === "__proto__") throw new StreamError("policy-violation", "No attribute may be named __proto__.");
      if (typeof attributes[name] === "string") throw malformed("an attribute twice");
      attributes[name] = value;
      prefixed ||= name.includes(":");
    }
    const empty = this.#take(SLASH);
    if (!this.#take(GREATER)) throw malformed("a broken tag");
    const scope = enter(outer, attributes, prefixed);
    const colon = qualified.indexOf(":");
    const prefix = colon < 0 ? undefined : qualified.slice(0, colon);
    const namespace = prefix ? resolve(scope, prefix) : scope.namespace;
    const children: Element[] = [];
    const content = empty ? "" : this.#content(qualified, scope, children);
    return { name: qualified.slice(colon + 1), prefix, namespace, attributes, children, content };
  }

  /** Reads on past the end tag, and adds the children to the list. */
  #content(qualified: string, scope: Scope, children: Element[]): string {
    const source = this.#source;
    const begin = this.#position;
    for (;;) {
      const next = source.indexOf("<", this.#position);
      if (next < 0) throw malformed("an element that does not end");
      if (this.#hasCdataEnd && source.slice(this.#position, next).includes("]]>")) throw malformed("]]> in its text");
      this.#position = next;
      if (source.charCodeAt(next + 1) === SLASH) break;
      children.push(this.element(scope));
    }
    const content = source.slice(begin, this.#position);
    this.#position += 2;
    const matches = this.#name() === qualified;
    this.#skipSpace();
    if (!matches || !this.#take(GREATER)) throw malformed("an end tag that does not match");
    return content;
  }

  /** Empty if there is none. */
  #name(): string {
    const start = this.#position;
    QUALIFIED_NAME.lastIndex = start;
    if (QUALIFIED_NAME.test(this.#source)) this.#position = QUALIFIED_NAME.lastIndex;
    return this.#source.slice(start, this.#position);
  }

  /** Reads from an attribute's name to its closing quote. */
  #value(): string {
    this.#skipSpace();
    const assigned = this.#take(EQUALS);
    this.#skipSpace();
    const quote = this.#source[this.#position++];
    const end = assigned && (quote === '"' || quote === "'") ? this.#source.indexOf(quote, this.#position) : -1;
    if (end < 0) throw malformed("a broken tag");
    const value = this.#source.slice(this.#position, end);
    this.#position = end + 1;
    if (!/[<&\t\n\r]/.test(value)) return value;
    if (value.includes("<")) throw malformed("a < in an attribute");
    return expand(value.replace(/\r\n|[\t\n\r]/g, " "));
  }

  #take(code: number | undefined): boolean {
    const found = this.#source.charCodeAt(this.#position) === code;
    if (found) this.#position++;
    return found;
  }

  /** Tells whether there was any. */
  #skipSpace(): boolean {
    const start = this.#position;
    while (isSpace(this.#source.charCodeAt(this.#position))) this.#position++;
    return this.#position > start;
  }
}
