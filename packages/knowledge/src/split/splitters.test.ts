import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../../../test/scratch.ts";
import { folderWith } from "../../test/files.ts";
import { chunksOf, documentsOf } from "../chunks.ts";
import { KnowledgeBase } from "../knowledge-base.ts";
import { pacer } from "../pace.ts";
import { CharacterTextSplitter, HeadingTextSplitter, RecursiveCharacterTextSplitter } from "./splitters.ts";

const words = (text) => text.split(/\s+/).filter(Boolean).length;

test("the recursive splitter prefers paragraphs to sentences, and sentences to words", () => {
  const split = (text) => new RecursiveCharacterTextSplitter({ chunkSize: 24, chunkOverlap: 0 }).splitText(text);
  expect(split("One. Two.\n\nThree. Four. Five.")).toEqual(["One. Two.", "Three. Four. Five."]);
  expect(split("One and two. Three and four and five.")).toEqual(["One and two.", "Three and four and five."]);
  expect(split(`${"退".repeat(20)}。${"款".repeat(30)}`)).toEqual([
    `${"退".repeat(20)}。`,
    "款".repeat(24),
    "款".repeat(6),
  ]);
});

test("passages overlap by whole words", () => {
  const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 13, chunkOverlap: 6 });
  expect(splitter.splitText("one two three four five")).toEqual(["one two three", "three four", "four five"]);
});

test("the character splitter packs the pieces between its separator", () => {
  const splitter = new CharacterTextSplitter({ separator: ";", chunkSize: 9, chunkOverlap: 0 });
  expect(splitter.splitText("a b;c d;e f g;h")).toEqual(["a b;c d;", "e f g;h"]);
});

test("the heading splitter gives each section its headings, and takes no comment in code for one", () => {
  const code = "## Code\n```sh\n# comment\n```\n#hashtag";
  const text = `Intro\n\n# Guide\n\n## **Refunds** ##\nFive days.\n\n${code}\n\n[Other](x.md)\n=====\nText\n\n---\n\nMore`;
  expect(
    Array.from(new HeadingTextSplitter().spans(text), ({ start, end, headings }) => [text.slice(start, end), headings]),
  ).toEqual([
    ["Intro", undefined],
    ["# Guide\n\n## **Refunds** ##\nFive days.", ["Guide", "Refunds"]],
    [code, ["Guide", "Code"]],
    ["[Other](x.md)\n=====\nText\n\n---\n\nMore", ["Other"]],
  ]);
});

test("with any text and sizes, passages fit, keep characters whole, drop only white space and restore the text", async () => {
  const pieces = fc.constantFrom(
    "a",
    "word",
    " ",
    "  ",
    "\n",
    "\n\n",
    ". ",
    "。",
    "🙂",
    "\n# H\n",
    "\n## I\n",
    "\n```\n",
    "x".repeat(30),
  );
  const kinds = fc.constantFrom(CharacterTextSplitter, RecursiveCharacterTextSplitter, HeadingTextSplitter);
  const settings = fc.record({
    keepSeparator: fc.constantFrom("end", "start"),
    separators: fc.constantFrom(undefined, [/^(?=#)/m, /\s+/], [/x+/, /(?:)/]),
    // The last one makes some texts longer than those that they begin.
    lengthFunction: fc.constantFrom(
      undefined,
      words,
      (text) => Math.ceil(text.length / 3) + Number(text.endsWith("d")),
    ),
  });
  const holds = async (parts, Kind, chunkSize, overlap, options) => {
    const document = { id: "a", content: parts.join(""), metadata: {} };
    const chunks = await chunksOf(
      document,
      new Kind({ ...options, chunkSize, chunkOverlap: overlap % chunkSize }),
      pacer(),
    );
    for (const { content, seam } of chunks) {
      expect(options.lengthFunction?.(content) ?? content.length).toBeLessThanOrEqual(chunkSize);
      expect(content).toMatch(document.content.trim() ? /^(?!\s)\P{Cs}+(?<!\s)$/u : /^$/);
      expect((seam[1] + seam[2]).trim()).toBe("");
    }
    expect(documentsOf(chunks).get("a")).toEqual(document);
  };
  await fc.assert(
    fc.asyncProperty(
      fc.array(pieces, { size: "medium" }),
      kinds,
      fc.integer({ min: 2, max: 60 }),
      fc.nat(),
      settings,
      holds,
    ),
    { numRuns: 500 },
  );
});

test("a length function measures both the passage and the overlap", () => {
  const splitter = new RecursiveCharacterTextSplitter({ chunkSize: 3, chunkOverlap: 1, lengthFunction: words });
  expect(splitter.splitText("a extraordinarily b c supercalifragilistic d")).toEqual([
    "a extraordinarily b",
    "b c supercalifragilistic",
    "supercalifragilistic d",
  ]);
  const bytes = new CharacterTextSplitter({ chunkSize: 3, lengthFunction: (text) => 4 * text.length });
  expect(bytes.splitText("a🙂b")).toEqual(["a", "🙂", "b"]);
});

test("the work of measuring and of matching grows only as the text does", () => {
  const work = (piece, times) => {
    let characters = 0;
    const lengthFunction = (text) => {
      characters += text.length;
      return text.length / 4;
    };
    const { exec } = RegExp.prototype;
    const spy = vi.spyOn(RegExp.prototype, "exec").mockImplementation(function (text) {
      const from = this.lastIndex;
      const match = exec.call(this, text);
      if (this.global) characters += (match ? this.lastIndex : text.length) - from;
      return match;
    });
    const separators = [/never/, /x+/, " "];
    new RecursiveCharacterTextSplitter({ chunkSize: 50, separators, lengthFunction }).splitText(piece.repeat(times));
    spy.mockRestore();
    return characters;
  };
  for (const piece of ["some words ", "xxxxxxxxxx"]) expect(work(piece, 2000) / work(piece, 200)).toBeLessThan(12);
});

test.each([
  ["end", ["Intro §1", "One two §2", "Three"]],
  ["start", ["Intro", "§1 One two", "§2 Three"]],
  [false, ["Intro", "One two", "Three"]],
])("with keepSeparator %j, a pattern cuts into %j", (keepSeparator, passages) => {
  const splitter = new CharacterTextSplitter({ separator: /§\d/, keepSeparator, chunkSize: 10, chunkOverlap: 0 });
  expect(splitter.splitText("Intro §1 One two §2 Three")).toEqual(passages);
});

test("a pattern sees past the end of a passage, and a text separator is no pattern", () => {
  const split = (separator, text) => new CharacterTextSplitter({ separator, chunkSize: 8 }).splitText(text);
  expect(split(/^(?=Chapter)/my, "a\nb c\nChapter")).toEqual(["a\nb c", "Chapter"]);
  expect(split(".|", "ab.|cdefghi")).toEqual(["ab.|", "cdefghi"]);
});

async function open(options) {
  const knowledge = await KnowledgeBase.open(options);
  onTestFinished(() => knowledge.close());
  return knowledge;
}

test("a passage tells where it starts in its document, which keeps the separators that were dropped", async () => {
  const options = { separators: [";"], keepSeparator: false, addStartIndex: true, chunkSize: 12 };
  const knowledge = await open({ splitter: new HeadingTextSplitter(options) });
  const document = { id: "a", content: "Intro\n# Zoo\nCats;Walruses", metadata: {} };
  await knowledge.add([document]);
  expect(await knowledge.search("walruses", { filters: { startIndex: { $gt: 0 } } })).toMatchObject([
    { content: "Walruses", metadata: { startIndex: document.content.indexOf("Walruses") } },
  ]);
  expect(await knowledge.get("a")).toEqual(document);
});

test("ingest cuts anew when any setting changes, also a pattern or what a length function counts", async () => {
  const [path, folder] = [join(scratch(), "index.db"), folderWith({ "a.txt": "One." })];
  const per = (size) => (text) => text.length / size;
  const recut = async (options) => {
    const knowledge = await open({ path, splitter: new CharacterTextSplitter(options) });
    return (await knowledge.ingest(folder)).unchanged.length === 0;
  };
  await recut({});
  expect(await recut({ keepSeparator: "end", addStartIndex: false })).toBe(false);
  for (const options of [
    () => ({ keepSeparator: false }),
    () => ({ addStartIndex: true }),
    () => ({ separator: /a/ }),
    () => ({ separator: /b/ }),
    () => ({ lengthFunction: per(3) }),
    () => ({ lengthFunction: per(4) }),
  ]) {
    expect([await recut(options()), await recut(options())], `${options}`).toEqual([true, false]);
  }
});

test.each([
  [{ chunkSize: 100, chunkOverlap: 100 }, "chunkOverlap must be a whole number from 0 to 99"],
  [{ keepSeparator: true }, 'keepSeparator must be "end", "start" or false'],
  [{ separators: [1] }, "A separator must be text"],
  [{ lengthFunction: "tokens" }, "lengthFunction must be a function"],
  [{ lengthFunction: async () => 1 }, "without waiting"],
  [{ chunk_size: 100 }, "such as chunkSize"],
])("the settings %j are refused", (options, message) => {
  expect(() => new HeadingTextSplitter(options)).toThrow(message);
});

test("a span outside the text is refused", async () => {
  const knowledge = await open({ splitter: { spans: () => [{ start: 0, end: 9 }] } });
  await expect(knowledge.add([{ content: "One." }])).rejects.toThrow("Spans must come in order, within the text");
});
