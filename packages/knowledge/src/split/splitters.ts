import { checkOptions, shown, wholeNumber } from "@threadbus/core";
import { invalid } from "../invalid.ts";
import { type Heading, headingsOf } from "./headings.ts";
import { type LengthFunction, measure, reach, sampleLengths } from "./lengths.ts";
import { type Break, Breaks, type KeepSeparator, patternOf } from "./separators.ts";

/** A passage, as offsets into its text. */
export interface TextSpan {
  start: number;
  end: number;
  /** The headings above it, outermost first. */
  headings?: string[];
}

/** Cuts a text into passages, in order. Its own fields stand for its settings: when they change, ingest cuts anew. */
export interface Splitter {
  /** The passages as offsets into the text. They may overlap, and leave gaps. */
  spans(text: string): Iterable<TextSpan>;
  /** Gives each passage its offset in its document, as `metadata.startIndex`. */
  readonly addStartIndex?: boolean | undefined;
}

export interface SplitterOptions {
  /** The greatest length of a passage. Default 2000. */
  chunkSize?: number | undefined;
  /** How much at most a passage repeats of the one before. Default a tenth of `chunkSize`. */
  chunkOverlap?: number | undefined;
  /** Measures a text for both of these, such as in tokens. Default: its characters. */
  lengthFunction?: ((text: string) => number) | undefined;
  /** Whether the separator at a cut ends the passage before (the default), starts the next, or is dropped. */
  keepSeparator?: "end" | "start" | false | undefined;
  /** Gives each passage its offset in its document, as `metadata.startIndex`. Default false. */
  addStartIndex?: boolean | undefined;
}

export interface RecursiveCharacterTextSplitterOptions extends SplitterOptions {
  /** Coarsest first. Default: the ends of paragraphs, lines, sentences and words. */
  separators?: readonly (string | RegExp)[] | undefined;
}

export interface CharacterTextSplitterOptions extends SplitterOptions {
  /** Default: a blank line. */
  separator?: string | RegExp | undefined;
}

const SEPARATORS = ["\n\n", "\n", ". ", "? ", "! ", "。", "？", "！", " "];

/** Ends each passage at the coarsest separator within reach: a paragraph, a line, a sentence, a word, or anywhere. */
export class RecursiveCharacterTextSplitter implements Splitter {
  readonly chunkSize: number;
  readonly chunkOverlap: number;
  readonly separators: readonly (string | RegExp)[];
  // At their defaults the rest are undefined, and so no part of the settings that an index records.
  readonly addStartIndex: boolean | undefined;
  /** @internal */
  readonly keepSeparator: KeepSeparator | undefined;
  /** @internal */
  readonly lengthFunction: LengthFunction | undefined;
  /** @internal */
  readonly sampleLengths: number[] | undefined;
  readonly #patterns: RegExp[];

  constructor(options: RecursiveCharacterTextSplitterOptions = {}) {
    checkOptions("a splitter", options);
    const { chunkSize = 2000, chunkOverlap, separators = SEPARATORS, keepSeparator = "end", lengthFunction } = options;
    this.chunkSize = wholeNumber("chunkSize", chunkSize, 2);
    this.chunkOverlap = wholeNumber("chunkOverlap", chunkOverlap ?? Math.floor(chunkSize / 10), 0, chunkSize - 1);
    if (!Array.isArray(separators)) throw invalid('separators must be a list, such as ["\\n\\n", " "].');
    this.separators = separators.filter((separator) => separator !== "");
    this.#patterns = this.separators.map(patternOf);
    if (!["end", "start", false].includes(keepSeparator)) {
      throw invalid(`keepSeparator must be "end", "start" or false, but is ${shown(keepSeparator)}.`);
    }
    this.keepSeparator = keepSeparator === "end" ? undefined : keepSeparator;
    this.addStartIndex = options.addStartIndex || undefined;
    this.lengthFunction = lengthFunction;
    this.sampleLengths = lengthFunction === undefined ? undefined : sampleLengths(lengthFunction);
  }

  /** The passages as text. */
  splitText(text: string): string[] {
    return Array.from(this.spans(text), ({ start, end }) => text.slice(start, end));
  }

  *spans(text: string): Iterable<TextSpan> {
    const length = text.trimEnd().length;
    const breaks = this.#patterns.map((pattern) => new Breaks(text, pattern, this.keepSeparator ?? "end"));
    const limitFrom = (from: number): number =>
      from + reach(this.lengthFunction, this.chunkSize, length - from, (count) => text.slice(from, from + count));
    let start = skipSpace(text, 0);
    /** Where the text that no passage holds yet begins. */
    let fresh = start;
    while (fresh < length) {
      let limit = limitFrom(start);
      if (start < fresh && limit < Math.min(length, fresh + 2)) [start, limit] = [fresh, limitFrom(fresh)];
      const next = limit < length ? this.#fittingCut(text, breaks, start, fresh, limit) : cutAt(length);
      if (!next) {
        start = fresh;
        continue;
      }
      const end = start + text.slice(start, next.cut).trimEnd().length;
      yield { start, end };
      fresh = skipSpace(text, next.resume);
      start = (fresh < length ? this.#overlapStart(text, breaks, start, end) : undefined) ?? fresh;
    }
  }

  /**
   * The best cut whose passage fits, since a shorter text can have more tokens than a longer one.
   * There is none if only the overlap fits. A single character is a passage whatever its length.
   */
  #fittingCut(text: string, breaks: Breaks[], start: number, fresh: number, limit: number): Break | undefined {
    const { lengthFunction, chunkSize } = this;
    for (let to = limit; ; ) {
      const next = bestBreak(breaks, start, fresh, to) ?? cutAt(isPair(text, to - 1) ? to - 1 : to);
      if (next.cut <= fresh) return start < fresh ? undefined : cutAt(fresh + (isPair(text, fresh) ? 2 : 1));
      if (!lengthFunction || measure(lengthFunction, text.slice(start, next.cut).trimEnd()) <= chunkSize) return next;
      to = next.cut - 1;
    }
  }

  /** The start of the whole paragraphs, sentences or words at the end of a passage that fit the overlap. */
  #overlapStart(text: string, breaks: Breaks[], start: number, end: number): number | undefined {
    const last = (count: number): string => text.slice(end - count, end);
    const from = end - reach(this.lengthFunction, this.chunkOverlap, end - start - 1, last);
    for (const each of from < end ? breaks : []) {
      const first = each.between(start, end).find(({ resume }) => resume >= from && resume < end);
      if (first) return skipSpace(text, first.resume);
    }
    return undefined;
  }
}

/** Cuts at one separator, by default a blank line. A piece longer than `chunkSize` is cut at that size. */
export class CharacterTextSplitter extends RecursiveCharacterTextSplitter {
  constructor(options: CharacterTextSplitterOptions = {}) {
    checkOptions("a splitter", options);
    super({ ...options, separators: [options.separator ?? "\n\n"] });
  }
}

/** Keeps the sections of Markdown apart, and tells each passage the headings above it. */
export class HeadingTextSplitter extends RecursiveCharacterTextSplitter {
  /** @internal Sets its settings apart from a recursive splitter's. */
  readonly byHeading = true;

  override *spans(text: string): Iterable<TextSpan> {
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

/** The last break of the coarsest separator that has one after `fresh` and by `limit`. */
function bestBreak(breaks: Breaks[], start: number, fresh: number, limit: number): Break | undefined {
  let furthest: Break | undefined;
  for (const each of breaks) {
    const last = each.between(start, limit).at(-1);
    if (!last || last.at <= fresh) continue;
    // A cut near the start would leave a scrap, such as a heading without its text.
    if (last.cut - fresh >= (limit - fresh) / 4) return last;
    if (last.cut > (furthest?.cut ?? 0)) furthest = last;
  }
  return furthest;
}

const cutAt = (at: number): Break => ({ at, cut: at, resume: at });
const isPair = (text: string, at: number): boolean => (text.codePointAt(at) ?? 0) > 0xffff;

function skipSpace(text: string, from: number): number {
  const space = /\s*/y;
  space.lastIndex = from;
  return space.test(text) ? space.lastIndex : text.length;
}
