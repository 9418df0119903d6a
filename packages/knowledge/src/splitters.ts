import { wholeNumber } from "@threadbus/core";
import { invalid } from "./documents.ts";

/** A passage, as offsets into its text. */
export interface Span {
  start: number;
  end: number;
  /** The headings above it, outermost first. */
  headings?: string[];
}

/** Cuts a text into passages, in order. Its JSON form stands for its settings: when that changes, ingest cuts anew. */
export interface Splitter {
  /** The passages as offsets into the text. They may overlap, and leave gaps. */
  spans(text: string): Iterable<Span>;
}

export interface SplitterOptions {
  /** The longest passage, in characters. Default 2000. */
  chunkSize?: number;
  /** How many characters at most a passage repeats of the one before. Default a tenth of `chunkSize`. */
  chunkOverlap?: number;
}

const SEPARATORS = ["\n\n", "\n", ". ", "? ", "! ", "。", "？", "！", " "];

/** Ends each passage at the coarsest separator within reach: a paragraph, a line, a sentence, a word, or anywhere. */
export class RecursiveCharacterTextSplitter implements Splitter {
  readonly chunkSize: number;
  readonly chunkOverlap: number;
  readonly separators: readonly string[];

  constructor({
    chunkSize = 2000,
    chunkOverlap,
    separators = SEPARATORS,
  }: SplitterOptions & { separators?: string[] } = {}) {
    this.chunkSize = wholeNumber("chunkSize", chunkSize, 2);
    this.chunkOverlap = wholeNumber("chunkOverlap", chunkOverlap ?? Math.floor(chunkSize / 10), 0, chunkSize - 1);
    if (!Array.isArray(separators) || separators.some((separator) => typeof separator !== "string")) {
      throw invalid('Separators must be text, such as "\\n\\n".');
    }
    this.separators = separators.filter(Boolean);
  }

  /** The passages as text. */
  splitText(text: string): string[] {
    return Array.from(this.spans(text), ({ start, end }) => text.slice(start, end));
  }

  *spans(text: string): Iterable<Span> {
    const length = text.trimEnd().length;
    let start = skipSpace(text, 0);
    /** Where the text that no passage holds yet begins. */
    let fresh = start;
    while (fresh < length) {
      if (fresh + 2 > start + this.chunkSize) start = fresh;
      const cut = length - start <= this.chunkSize ? length : this.#cut(text, start, fresh);
      const passage = text.slice(start, cut).trimEnd();
      const end = start + passage.length;
      yield { start, end };
      fresh = skipSpace(text, cut);
      start = this.#overlapStart(text, start, end) ?? fresh;
    }
  }

  #cut(text: string, start: number, fresh: number): number {
    const limit = start + this.chunkSize;
    const window = text.slice(fresh, limit + 2);
    const cuts = this.separators.map((separator) => {
      // The white space of a separator is trimmed off, so it may lie past the limit.
      const kept = separator.trimEnd().length;
      const at = fresh + kept > limit ? -1 : window.lastIndexOf(separator, limit - fresh - kept);
      return at > 0 ? at + kept : 0;
    });
    // A cut near the start would leave a scrap, such as a heading without its text.
    const cut = cuts.find((at) => at >= (limit - fresh) / 4) ?? Math.max(0, ...cuts);
    if (cut > 0) return fresh + cut;
    return (text.codePointAt(limit - 1) ?? 0) > 0xffff ? limit - 1 : limit;
  }

  /** The start of the whole paragraphs, sentences or words at the end of a passage that fit the overlap. */
  #overlapStart(text: string, start: number, end: number): number | undefined {
    const from = Math.max(start + 1, end - this.chunkOverlap);
    for (const separator of this.separators) {
      const lookFrom = Math.max(start, from - separator.length);
      const at = text.slice(lookFrom, end - 1).indexOf(separator);
      if (at >= 0) return skipSpace(text, lookFrom + at + separator.length);
    }
    return undefined;
  }
}

/** Cuts at one separator, by default a blank line. A piece longer than `chunkSize` is cut at that size. */
export class CharacterTextSplitter extends RecursiveCharacterTextSplitter {
  constructor({ separator = "\n\n", ...sizes }: SplitterOptions & { separator?: string } = {}) {
    super({ ...sizes, separators: [separator] });
  }
}

/** Keeps the sections of Markdown apart, and tells each passage the headings above it. */
export class HeadingTextSplitter extends RecursiveCharacterTextSplitter {
  /** @internal Sets its settings apart from a recursive splitter's. */
  readonly byHeading = true;

  override *spans(text: string): Iterable<Span> {
    let trail: Heading[] = [];
    let start = 0;
    const atEnd = { level: 0, title: "", start: text.length, end: text.length };
    for (const next of [...headingsOf(text), atEnd]) {
      const current = trail.at(-1);
      // A heading with nothing under it but a subheading opens that one's passage.
      const bare = current && next.level > current.level && skipSpace(text, current.end) >= next.start;
      if (!bare) {
        const headings = trail.map(({ title }) => title).filter(Boolean);
        for (const span of super.spans(text.slice(start, next.start))) {
          yield { start: start + span.start, end: start + span.end, ...(headings.length > 0 && { headings }) };
        }
        start = next.start;
      }
      trail = [...trail.filter(({ level }) => level < next.level), next];
    }
  }
}

function skipSpace(text: string, from: number): number {
  const space = /\s*/y;
  space.lastIndex = from;
  return space.test(text) ? space.lastIndex : text.length;
}

interface Heading {
  level: number;
  title: string;
  start: number;
  end: number;
}

/** A code fence; a `#` heading; or a line after a blank one, underlined (CommonMark, sections 4.2 to 4.5). */
const MARKUP =
  /^ {0,3}(?:(`{3,}|~{3,})(.*)|(#{1,6})[ \t](.*)|(?<=(?:\n\r?\n|(?<![\s\S])) {0,3})([^\s#>|*+-].{0,200})\r?\n {0,3}(={2,}|-{2,})[ \t]*)$/gm;

function* headingsOf(text: string): Generator<Heading> {
  let fence: string | undefined;
  for (const match of text.matchAll(MARKUP)) {
    const [line, marker, info, hashes, hashed, underlined, underline] = match;
    if (fence) {
      if (marker?.startsWith(fence) && !info?.trim()) fence = undefined;
    } else if (marker) {
      if (!info?.includes("`")) fence = marker;
    } else {
      const title = (hashed ?? underlined ?? "")
        .slice(0, 300)
        .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
        .replace(/\s#+\s*$|\s\{#[^}]*\}\s*$|\*\*|`/g, "")
        .trim();
      const level = hashes?.length ?? (underline?.startsWith("=") ? 1 : 2);
      yield { level, title, start: match.index, end: match.index + line.length };
    }
  }
}
