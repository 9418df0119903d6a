import { compile, type FormatCallback, type HtmlToTextOptions } from "html-to-text";
import type { Section } from "./file-types.ts";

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

/** A row stays on one line, also when its cells hold paragraphs. A row that lays out a whole page is left as it is. */
const row: FormatCallback = (element, walk, builder) => {
  builder.openBlock({ leadingLineBreaks: 1 });
  for (const cell of element.children.filter(({ type }) => type === "tag")) {
    builder.openBlock({ leadingLineBreaks: 1 });
    walk(cell.children, builder);
    builder.closeBlock({ trailingLineBreaks: 1, blockTransform: (text) => `${text.trim()}\u2063` });
  }
  const blockTransform = (text: string): string => {
    const cells = text.split("\u2063").slice(0, -1);
    if (/^\s*#+ /m.test(text) && text.length > 500) return cells.join("\n");
    return `| ${cells.map((cell) => cell.replace(/\s+/g, " ").trim()).join(" | ")} |`;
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
    metadata: { title: bodyOf(markup).trim() || undefined },
  };
}
