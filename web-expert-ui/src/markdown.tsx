// Markdown becomes Preact nodes and never HTML, so nothing that a model or a document writes can run or load.
import { getDefaults, Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { type ComponentChildren, h, type VNode } from "preact";
import { useMemo } from "preact/hooks";

/** The parser's time grows with the square of some inputs, so a text past any of these limits is shown plain. */
const MAX_CHARACTERS = 50_000;
const MAX_CELLS = 50_000;
const MAX_DEPTH = 32;
/** From each mark, such as `*`, the parser may search the rest of the paragraph. This bounds those rests in all. */
const MAX_SEARCHED = 5_000_000;
const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" }));

export function Markdown({ text }: { text: string }): VNode {
  return useMemo(() => <div class="markdown">{parse(text) ?? <p class="plain">{text}</p>}</div>, [text]);
}

/** The address, if following it can only open a web page or a new mail. */
export function safeUrl(address: string | undefined): string | undefined {
  return address && /^(https?:\/\/|mailto:)/i.test(address) ? address : undefined;
}

export function OutsideLink({ to, children }: { to: string | undefined; children: ComponentChildren }): VNode {
  const url = safeUrl(to);
  if (!url) return <span>{children}</span>;
  return (
    <a href={url} title={url} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  );
}

function parse(text: string): ComponentChildren {
  if (text.length > MAX_CHARACTERS) return undefined;
  const lines = text.split("\n");
  // A table's short rows are filled up to the width of its first.
  if (lines.some((line) => line.split("|").length * lines.length > MAX_CELLS)) return undefined;
  try {
    const tokens = lex(text);
    return isShallow(tokens, MAX_DEPTH) ? nodes(tokens) : undefined;
  } catch {
    // There were too many marks, or nesting deeper than the parser's stack.
    return undefined;
  }
}

function lex(text: string): Token[] {
  let searched = 0;
  // The parser offers each position to its extensions first. This one takes nothing, and only counts.
  const count = (rest: string): undefined => {
    if (/^[*_~`[!<]/.test(rest)) searched += rest.length;
    if (searched > MAX_SEARCHED) throw new RangeError("Too many marks.");
  };
  return new Lexer({ ...getDefaults(), extensions: { inline: [count], renderers: {}, childTokens: {} } }).lex(text);
}

function isShallow(tokens: Tokens.Generic[], depth: number): boolean {
  const inside = (token: Tokens.Generic) =>
    token.tokens ?? token.items ?? token.rows?.flat().concat(token.header) ?? [];
  return tokens.every((token) => depth > 0 && isShallow(inside(token), depth - 1));
}

/** A document's long lines were broken to fit an editor. Short ones, as in an address, were broken on purpose. */
function isWrapped(paragraph: string): boolean {
  return paragraph
    .split("\n")
    .slice(0, -1)
    .every((line) => line.length >= 60);
}

function decoded(text: string): string {
  return text.replace(/&(?:#(\d{1,6})|#x([\da-f]{1,5})|(\w+));/gi, (whole, decimal, hex, name) =>
    name ? (ENTITIES.get(name) ?? whole) : String.fromCodePoint(decimal ? Number(decimal) : Number.parseInt(hex, 16)),
  );
}

function nodes(tokens: Token[]): ComponentChildren {
  return (tokens as MarkedToken[]).map(node);
}

function node(token: MarkedToken): ComponentChildren {
  switch (token.type) {
    case "space":
    case "def":
      return null;
    case "text":
      return token.tokens ? nodes(token.tokens) : decoded(token.text);
    case "escape":
      return token.text;
    case "paragraph":
      return <p class={isWrapped(token.text) ? undefined : "plain"}>{nodes(token.tokens)}</p>;
    case "heading":
      return h(`h${Math.min(6, Math.max(3, token.depth + 1))}`, null, nodes(token.tokens));
    case "strong":
    case "em":
    case "del":
    case "blockquote":
      return h(token.type, null, nodes(token.tokens));
    case "br":
    case "hr":
      return h(token.type, null);
    case "codespan":
      return <code>{token.text}</code>;
    case "code":
      return <pre>{token.text}</pre>;
    case "list": {
      const items = token.items.map((item) => h("li", null, nodes(item.tokens)));
      return token.ordered ? <ol start={Number(token.start)}>{items}</ol> : <ul>{items}</ul>;
    }
    case "checkbox":
      return token.checked ? "☑ " : "☐ ";
    case "table":
      return table(token);
    case "link":
      return <OutsideLink to={decoded(token.href)}>{nodes(token.tokens)}</OutsideLink>;
    case "image":
      // Loading it would tell its host what the model had put into the address.
      return <OutsideLink to={decoded(token.href)}>[Image{token.text && `: ${token.text}`}]</OutsideLink>;
    case "html":
      return token.block ? <p class="plain">{token.raw.trimEnd()}</p> : token.raw;
    default:
      return token.raw;
  }
}

function table({ header, rows }: Tokens.Table): VNode {
  const row = (tag: string, cells: Tokens.TableCell[]): VNode => (
    <tr>{cells.map((cell) => h(tag, { style: { textAlign: cell.align } }, nodes(cell.tokens)))}</tr>
  );
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table scrolls, and the keyboard must reach it
    <div class="table" tabIndex={0}>
      <table>
        <thead>{row("th", header)}</thead>
        <tbody>{rows.map((cells) => row("td", cells))}</tbody>
      </table>
    </div>
  );
}
