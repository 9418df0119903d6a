// Reads one complete element strictly, and writes XML. What passes here is forwarded as it was written, so anything
// that a recipient's parser might refuse is refused here, where it costs the sender the stream and nobody else.
import { StreamError } from "./protocol.ts";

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
const SPACE = "[ \\t\\r\\n]";
const TAG_START = new RegExp(`<(${NAME})(?::(${NAME}))?`, "y");
const ATTRIBUTE = new RegExp(`${SPACE}+(${NAME}(?::${NAME})?)${SPACE}*=${SPACE}*(?:"([^"<]*)"|'([^'<]*)')`, "y");
const TAG_END = new RegExp(`${SPACE}*/?>`, "y");
const CLOSE_END = new RegExp(`${SPACE}*>`, "y");
const CDATA = /<!\[CDATA\[(.*?)\]\]>/gs;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that XML forbids
const ILLEGAL = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;
const UNUSUAL_REFERENCE = /&(?!(?:lt|gt|amp|quot|apos);)(?:(#\d+|#x[\da-fA-F]+);|(\w+;))?/g;
const ENTITIES: Attributes = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
const ESCAPES: Attributes = { "<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;", "'": "&apos;" };

export function malformed(what: string): StreamError {
  return new StreamError("not-well-formed", `The XML has ${what}.`);
}

/** Text as it is written in content or in an attribute, so that it is read back unchanged. */
export function escapeXml(text: string): string {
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

/** The namespaces that one element declares, by prefix. The default namespace has the empty prefix. */
interface Scope {
  declared: Map<string, string>;
  parent: Scope | undefined;
}

function resolve(scope: Scope | undefined, prefix: string): string {
  if (!scope) throw new StreamError("bad-namespace-prefix", "A stanza must declare each prefix that it uses.");
  return scope.declared.get(prefix) ?? resolve(scope.parent, prefix);
}

/** Applies an element's declarations, by the rules of Namespaces in XML 1.0. `names` have a prefix or are `xmlns`. */
function enter(parent: Scope, attributes: Attributes, names: string[]): Scope {
  const scope: Scope = { declared: new Map(), parent };
  const qualified: string[][] = [];
  for (const name of names) {
    const [first = "", prefix = ""] = name.split(":");
    const uri = attributes[name] ?? "";
    if (first !== "xmlns") qualified.push([first, prefix]);
    else if (prefix === "xmlns" || uri === XMLNS_NAMESPACE || (prefix === "xml") !== (uri === XML_NAMESPACE)) {
      throw malformed("a declaration of a reserved namespace");
    } else if ((prefix && !uri) || /[\s}]/.test(uri)) throw malformed("a namespace that is not a URI");
    else scope.declared.set(prefix, uri);
  }
  const expanded = new Set(qualified.map(([prefix = "", local]) => `${resolve(scope, prefix)} ${local}`));
  if (expanded.size < qualified.length) throw malformed("an attribute twice");
  return scope;
}

/** Returns a parser of complete elements whose default namespace is `namespace`. The caller bounds their depth. */
export function elementParser(namespace: string): (xml: string) => Element {
  const root: Scope = { declared: new Map(Object.entries({ "": namespace, xml: XML_NAMESPACE })), parent: undefined };
  let source = "";
  let position = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = position;
    const match = pattern.exec(source);
    if (match) position = pattern.lastIndex;
    return match;
  }

  function readElement(outer: Scope): Element {
    const [start, first, second] = take(TAG_START) ?? [];
    if (!start || !first) throw malformed("a tag with no valid name");
    const attributes: Attributes = {};
    let special: string[] | undefined;
    for (let match = take(ATTRIBUTE); match; match = take(ATTRIBUTE)) {
      const [name = "", value = ""] = [match[1], match[2] ?? match[3]];
      if (Object.hasOwn(attributes, name)) throw malformed("an attribute twice");
      if (name === "__proto__") throw new StreamError("policy-violation", "No attribute may be named __proto__.");
      attributes[name] = /[&\t\n\r]/.test(value) ? expand(value.replace(/\r\n|[\t\n\r]/g, " ")) : value;
      if (name === "xmlns" || name.includes(":")) special = append(special, name);
    }
    if (!take(TAG_END)) throw malformed("a broken tag");
    const scope = special ? enter(outer, attributes, special) : outer;
    const prefix = second ? first : undefined;
    const namespace = resolve(scope, prefix ?? "");
    const element: Element = { name: second ?? first, prefix, namespace, attributes, children: [], content: "" };
    if (source[position - 2] !== "/") readContent(element, start.slice(1), scope);
    return element;
  }

  function readContent(element: Element, qualifiedName: string, scope: Scope): void {
    const begin = position;
    for (;;) {
      const next = source.indexOf("<", position);
      if (next < 0) throw malformed("an element that does not end");
      if (next > position && source.slice(position, next).includes("]]>")) throw malformed("]]> in its text");
      position = next;
      if (source[next + 1] === "/") break;
      element.children.push(readElement(scope));
    }
    element.content = source.slice(begin, position);
    const matches = source.startsWith(qualifiedName, position + 2);
    position += qualifiedName.length + 2;
    if (!matches || !take(CLOSE_END)) throw malformed("an end tag that does not match");
  }

  return (xml) => {
    // Some clients' parsers lose the text after a CDATA section, so it is forwarded as escaped text.
    source = xml.includes("<![")
      ? xml.replace(CDATA, (_, text: string) => escapeXml(text.replace(/\r\n?/g, "\n")))
      : xml;
    position = 0;
    checkCharacters(source);
    return readElement(root);
  };
}

function append(list: string[] | undefined, item: string): string[] {
  if (!list) return [item];
  list.push(item);
  return list;
}
