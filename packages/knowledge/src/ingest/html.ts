import { compile, type FormatCallback, type HtmlToTextOptions } from "html-to-text";
import { respelled, type Section } from "./file-types.ts";

function heading(marks: string): FormatCallback {
  return (element, walk, builder) => {
    builder.openBlock({ leadingLineBreaks: 2 });
    walk(element.children, builder);
    const blockTransform = (text: string) => (text.trim() ? `${marks} ${text.replace(/[\s¶]+/g, " ").trim()}` : "");
    builder.closeBlock({ trailingLineBreaks: 2, blockTransform });
  };
}

/** Fenced, so that a comment in code is not taken for a heading. */
const code: FormatCallback = (element, walk, builder) => {
  builder.openBlock({ isPre: true, leadingLineBreaks: 2 });
  walk(element.children, builder);
  builder.closeBlock({ trailingLineBreaks: 2, blockTransform: (text) => `\`\`\`\`\n${text.trimEnd()}\n\`\`\`\`` });
};

type Node = Parameters<FormatCallback>[0];

const MAX_COLUMN_SPAN = 50;
const MAX_REPEATED_CHARACTERS = 200;
/** For each table, by column: the merged cell that reaches down into the rows to come. */
const reaching = new WeakMap<object, { text: string; rows: number }[]>();

/** One text for each column. A cell that spans rows is repeated in each, since it is their label too. */
function columnsOf(element: Node, cells: Node[], texts: string[]): string[] {
  const above = reaching.get(element.parent ?? element) ?? [];
  reaching.set(element.parent ?? element, above);
  const columns: string[] = [];
  const repeat = (): void => {
    for (let cell = above[columns.length]; cell && cell.rows-- > 0; cell = above[columns.length])
      columns.push(cell.text);
  };
  for (const [at, { attribs }] of cells.entries()) {
    repeat();
    const width = Math.min(MAX_COLUMN_SPAN, Math.max(1, Number(attribs?.colspan) || 1));
    for (const text of [texts[at] ?? "", ...Array.from({ length: width - 1 }, () => "")]) {
      above[columns.length] = { text: text.slice(0, MAX_REPEATED_CHARACTERS), rows: Number(attribs?.rowspan ?? 1) - 1 };
      columns.push(text);
    }
  }
  repeat();
  return columns;
}

/** A row stays on one line, also when its cells hold paragraphs. A row that lays out a whole page is left as it is. */
const row: FormatCallback = (element, walk, builder) => {
  builder.openBlock({ leadingLineBreaks: 1 });
  const elements = element.children.filter(({ type }) => type === "tag");
  for (const cell of elements) {
    builder.openBlock({ leadingLineBreaks: 1 });
    walk(cell.children, builder);
    builder.closeBlock({ trailingLineBreaks: 1, blockTransform: (text) => `${text.trim()}\u2063` });
  }
  const blockTransform = (text: string): string => {
    const cells = text.split("\u2063").slice(0, -1);
    if (/^\s*#+ /m.test(text) && text.length > 500) return cells.join("\n");
    const texts = cells.map((cell) => cell.replace(/\s+/g, " ").trim());
    return `| ${columnsOf(element, elements, texts).join(" | ")} |`;
  };
  builder.closeBlock({ trailingLineBreaks: 1, blockTransform });
};

const LEVELS = [1, 2, 3, 4, 5, 6];
const UNSEEN = ["head", "title", "script", "style", "noscript", "template", "svg", "img", "nav", "[hidden]"];
const COMMON: HtmlToTextOptions = {
  wordwrap: false,
  whitespaceCharacters: " \t\r\n\f\u200b\u00a0",
  limits: { maxInputLength: Infinity },
};

const bodyOf = compile({
  ...COMMON,
  baseElements: { selectors: [], returnDomByDefault: true },
  formatters: { code, row, ...Object.fromEntries(LEVELS.map((level) => [`h${level}`, heading("#".repeat(level))])) },
  selectors: [
    ...LEVELS.map((level) => ({ selector: `h${level}`, format: `h${level}` })),
    ...UNSEEN.map((selector) => ({ selector, format: "skip" })),
    ...["hr", "dt", "dd", "figcaption", "caption", "summary", "address"].map((selector) => ({
      selector,
      format: "block",
    })),
    { selector: "a", format: "inline" },
    { selector: "pre", format: "code" },
    { selector: "tr", format: "row" },
    { selector: "ul", options: { itemPrefix: "- " } },
  ],
});

/** What a reader of the page sees, as Markdown, so that its headings can guide the splitter. */
export function readHtml(html: string): Section {
  const [, markup = ""] = /<title[^>]{0,200}>([^<]{1,500})<\/title>/i.exec(html.split(/<body|<svg/i, 1)[0] ?? "") ?? [];
  return {
    content: bodyOf(html).replaceAll(" |\n\n| ", " |\n| ").trim(),
    metadata: { title: respelled(bodyOf(markup)).trim() || undefined },
  };
}
