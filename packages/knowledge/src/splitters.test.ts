import fc from "fast-check";
import { expect, test } from "vitest";
import { chunksOf, documentsOf } from "./chunks.ts";
import { pacer } from "./pace.ts";
import { CharacterTextSplitter, HeadingTextSplitter, RecursiveCharacterTextSplitter } from "./splitters.ts";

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
  const holds = async (parts, Kind, chunkSize, overlap) => {
    const document = { id: "a", content: parts.join(""), metadata: {} };
    const chunks = await chunksOf(document, new Kind({ chunkSize, chunkOverlap: overlap % chunkSize }), pacer());
    for (const { content, seam } of chunks) {
      expect(content.length).toBeLessThanOrEqual(chunkSize);
      expect(content).toMatch(document.content.trim() ? /^(?!\s)\P{Cs}+(?<!\s)$/u : /^$/);
      expect((seam[1] + seam[2]).trim()).toBe("");
    }
    expect(documentsOf(chunks).get("a")).toEqual(document);
  };
  await fc.assert(
    fc.asyncProperty(fc.array(pieces, { size: "medium" }), kinds, fc.integer({ min: 2, max: 60 }), fc.nat(), holds),
    { numRuns: 500 },
  );
});

test("an overlap as large as the passage is refused", () => {
  expect(() => new HeadingTextSplitter({ chunkSize: 100, chunkOverlap: 100 })).toThrow(
    "chunkOverlap must be a whole number from 0 to 99",
  );
});
