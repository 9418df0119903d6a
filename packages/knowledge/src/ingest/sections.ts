// What a parser or a loader has found in a file, on its way to becoming documents.
import { stripVTControlCharacters } from "node:util";
import { batches } from "../pace.ts";
import { type Parsed, type Reading, respelled, type Section } from "./file-types.ts";

const SECTIONS_PER_PACK = 200;

export function pack({ sections: untidy, partial }: Parsed): Omit<Reading, "hash"> {
  const sections = untidy.map(tidy).filter(({ content }) => content);
  if (sections.length === 0) return { skipped: partial ?? "It has no text." };
  return { partial, sections: Array.from(batches(sections, SECTIONS_PER_PACK), (batch) => JSON.stringify(batch)) };
}

export function* unpack({ sections = [] }: Reading): Generator<Section> {
  for (const packed of sections) yield* JSON.parse(packed) as Section[];
}

/** Drops what no reader sees. A terminal's colour code would also run into the word after it. */
function tidy(section: Section): Section {
  const lines = respelled(stripVTControlCharacters(section.content)).replaceAll("\0", "").split("\n");
  return {
    ...section,
    content: lines
      .map((line) => line.trimEnd())
      .join("\n")
      .trimEnd(),
  };
}
