import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { teamJsonSchema } from "../../packages/cli/src/team/file/json-schema.ts";
import { parseTeam } from "../../packages/cli/src/team/file/read.ts";
import { blocksOf, lineAt, pages, ROOT, tokensOf } from "./pages.ts";

const page = (...lines) => ({ path: "docs/new.md", text: lines.join("\n") });

describe("links", () => {
  const plain = (tokens) => tokens.map((token) => (token.tokens ? plain(token.tokens) : token.text)).join("");

  /** As GitHub makes them from the headings. */
  function anchorsOf(target) {
    const anchors = new Set();
    for (const { tokens } of tokensOf(target, "heading")) {
      const words = plain(tokens).toLowerCase();
      const slug = words.replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-");
      let anchor = slug;
      for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
      anchors.add(anchor);
    }
    return anchors;
  }
  const anchors = new Map(pages.map((target) => [target.path, anchorsOf(target)]));

  function brokenLinks(source) {
    const resolves = ({ href }) => {
      const [file, anchor] = href.split("#").map(decodeURIComponent);
      if (!file) return anchorsOf(source).has(anchor);
      const path = join(file.startsWith("/") ? "." : dirname(source.path), file);
      if (path.startsWith("..") || !existsSync(join(ROOT, path))) return false;
      return anchor === undefined || (anchors.get(path)?.has(anchor) ?? /^L\d+/.test(anchor));
    };
    return tokensOf(source, "link", "image")
      .filter((link) => !/^[a-z]+:/i.test(link.href) && !resolves(link))
      .map(({ line, href }) => `${source.path}:${line}: ${href}`);
  }

  test("every relative link leads to a file, and every anchor to a heading", () => {
    expect(pages.map(({ path }) => path)).toEqual(expect.arrayContaining(["README.md", "docs/agents.md"]));
    expect(pages.flatMap(brokenLinks)).toEqual([]);
  });

  test("a missing file, image or heading is named with its line", () => {
    const source = page(
      "# What's `new`?",
      "[Here](#whats-new), [there](../README.md), [far](https://example.com/#x), `[code](gone.md)`",
      "",
      "| A table |\n|---|\n| [file](gone.md) |",
      "",
      "- ![image](images/gone.png)",
      "- [heading](../README.md#gone) and [another](#gone)",
    );
    expect(brokenLinks(source)).toEqual([
      "docs/new.md:6: gone.md",
      "docs/new.md:8: images/gone.png",
      "docs/new.md:9: ../README.md#gone",
      "docs/new.md:9: #gone",
    ]);
  });
});

describe("team files", () => {
  const hasTeamKey = new RegExp(`^(${Object.keys(teamJsonSchema().properties).join("|")}):`, "m");

  /** With no part chosen to run, the files and variables that a part needs may be missing. */
  function teamMistakes(source) {
    return blocksOf(source, /^ya?ml\b/i)
      .filter(({ code }) => hasTeamKey.test(code))
      .flatMap(({ path, code }) => {
        try {
          parseTeam(code, path, { only: [], env: {} });
          return [];
        } catch (error) {
          return error.message.split("\n");
        }
      });
  }

  test("every YAML block that has a team file's keys is a valid one", () => {
    expect(pages.flatMap(teamMistakes)).toEqual([]);
  });

  test("a wrong key and a wrong reference are named with their lines", () => {
    const source = page("Text", "```yaml", "agents:", "  desk:", "    provider: main", "    prompt: Hi", "```");
    expect(teamMistakes(source)).toEqual([
      expect.stringContaining("docs/new.md:5: agents.desk.provider"),
      expect.stringContaining("docs/new.md:6: agents.desk.prompt"),
    ]);
  });
});

describe("installing", () => {
  const NAME = String.raw`threadbus(?:@\S*)?(?![\w./-])`;
  const INSTALLS = new RegExp(
    String.raw`\b(?:npm|pnpm|yarn|bun)(?: [\w@.=/-]+)*? (?:install|i|add)(?: [\w@.=/-]+)*? ${NAME}`,
    "g",
  );
  const FETCHES = new RegExp(String.raw`\b(?:pnpm|yarn) dlx(?: -\S+)* ${NAME}`, "g");
  /** These run the project's own copy, and fetch the name where there is none. */
  const RUNS = new RegExp(String.raw`\b(?:npx|bunx|npm exec)(?: (?!--no(?:-install)? )-\S+)* ${NAME}`, "g");
  const INSTALLS_A_COPY = /\bnpm (?:install|i) (?:-\S+ )*"?(?:[./~]|git\+|github:|\S+\.tgz)/;

  function installsByName({ path, text }) {
    const copyAt = INSTALLS_A_COPY.exec(text)?.index ?? Infinity;
    const runs = [...text.matchAll(RUNS)].filter(({ index }) => index < copyAt);
    return [...text.matchAll(INSTALLS), ...text.matchAll(FETCHES), ...runs].map(
      ({ 0: command, index }) => `${path}:${lineAt(text, index)}: ${command}`,
    );
  }

  test("no page takes the package from the registry, where the name is not this project's", () => {
    expect(pages.flatMap(installsByName)).toEqual([]);
  });

  test.for([
    ["npm install threadbus", 1],
    ["Run `npm i -g zod threadbus@latest`.", 1],
    ["yarn global add threadbus", 1],
    ["pnpm dlx threadbus demo", 1],
    ["npx --yes threadbus init", 1],
    ["npm install pg\nnpx threadbus up", 1],
    ["npm install /path/to/threadbus\nnpx threadbus up", 0],
    ["npm install threadbus-0.1.0.tgz", 0],
    ["npx --no threadbus up", 0],
  ])("%j counts %i times", ([text, count]) => {
    expect(installsByName(page(text))).toHaveLength(count);
  });
});
