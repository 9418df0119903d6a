// The project's Markdown files, and their fenced blocks.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { marked, type Token } from "marked";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export interface Page {
  /** From the project's root. */
  path: string;
  text: string;
}

export interface Block {
  path: string;
  /** After as many empty lines as give each of its lines the number that it has on the page. */
  code: string;
}

function markdownIn(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { withFileTypes: true })
    .filter(({ name }) => !/^(\.|node_modules$|dist$)/.test(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? markdownIn(path) : path.endsWith(".md") ? [path] : [];
    });
}

export const pages: Page[] = markdownIn(".").map((path) => ({
  path,
  text: readFileSync(join(ROOT, path), "utf8").replaceAll("\r\n", "\n"),
}));

export const lineAt = (text: string, index: number): number => text.slice(0, index).split("\n").length;

/** A page's tokens of the given types, at any depth, each with its line. */
export function tokensOf<Type extends Token["type"]>({ text }: Page, ...types: Type[]) {
  const found: (Extract<Token, { type: Type }> & { line: number })[] = [];
  let from = 0;
  marked.walkTokens(marked.lexer(text), (token) => {
    if (!types.includes(token.type as Type)) return;
    // Lists and quotes take their marks off a token's lines, so it is found by its first.
    const at = text.indexOf(token.raw.split("\n")[0] ?? "", from);
    found.push({ ...(token as Extract<Token, { type: Type }>), line: lineAt(text, Math.max(at, from)) });
    if (at < 0) return;
    from = at + 1;
    if (token.type === "code") from += token.text.length;
  });
  return found;
}

export function blocksOf(page: Page, language: RegExp): Block[] {
  return tokensOf(page, "code")
    .filter(({ lang = "" }) => language.test(lang))
    .map(({ text, line }) => ({ path: page.path, code: "\n".repeat(line) + text }));
}
