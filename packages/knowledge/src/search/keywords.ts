// How text becomes terms, and how terms are weighed. Indexes store terms: changing `termsOf` needs a migration.
import { stemmer } from "stemmer";

/** Scripts in which spaces do not set words apart. They are matched by overlapping pairs of characters. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const WORD = new RegExp(String.raw`([${UNSPACED}]{1,4096})|(?:(?![${UNSPACED}])[\p{L}\p{N}\p{M}]){1,64}`, "gu");
const ASCII_WORD = /[a-z\d]{1,64}/g;
/** A Chinese character or Korean syllable is often a word by itself. */
const IDEOGRAPH = /[\p{sc=Han}\p{sc=Hangul}]/u;
/** Accents, Hebrew and Arabic vowel points, soft hyphens and joiners: all of them are often left out. */
const OPTIONAL_MARKS = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u064b-\u0652]|[\ufe00-\ufe0f]|\u00ad|\u200c|\u200d/g;
const PLAIN_LETTERS: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ı: "i", ς: "σ" };

const STOP_WORDS = new Set(
  `a about after again all also am an and any anyone anything are aren as at be because been before being between both
   but by can cannot could couldn d did didn do does doesn doing don during each for from had has hasn have haven having
   he her here hers him his how i if in into is isn it its itself just ll m many may me might more most much must my no
   nor not of on only or other our ours please re s shall she should shouldn so some such t than that the their theirs
   them then there these they this those through to too until us ve very was wasn we were weren what when where whether
   which while who whom whose why will with would wouldn you your yours
   的 了 是 在 吗 呢 和 什 么 怎 什么 怎么 은 는 이 가 을 를 에 의 요`.split(/\s+/),
);

const MAX_QUERY_TERMS = 256;
const MAX_CACHED_STEMS = 50_000;
const stems = new Map<string, string>();

function wordsOf(text: string): string[] {
  if (/^\p{ASCII}*$/u.test(text)) return text.toLowerCase().match(ASCII_WORD) ?? [];
  const folded = text
    .replace(/[™℠]/g, " ")
    .normalize("NFKD")
    .toLowerCase()
    .replace(OPTIONAL_MARKS, "")
    .replace(/[ßæœøłđıς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize("NFC");
  const words: string[] = [];
  for (const [word, unspaced] of folded.matchAll(WORD)) {
    if (!unspaced) words.push(word);
    const characters = [...(unspaced ?? "")];
    for (const [at, character] of characters.entries()) {
      if (characters.length === 1 || IDEOGRAPH.test(character)) words.push(character);
      if (at > 0) words.push(characters[at - 1] + character);
    }
  }
  return words;
}

function stem(word: string): string {
  let result = stems.get(word);
  if (result === undefined) {
    if (stems.size >= MAX_CACHED_STEMS) stems.clear();
    result = /^[a-z]+$/.test(word) ? stemmer(word) : word;
    stems.set(word, result);
  }
  return result;
}

/** The terms of a passage, in order and with repeats. */
export function termsOf(text: string): string[] {
  return wordsOf(text).map(stem);
}

/** The distinct terms of a query. Stop words count only as acronyms ("IT"), or when there is nothing else. */
export function queryTerms(query: string): string[] {
  const words = wordsOf(query);
  const acronyms = new Set(query.match(/\b(IT|US|WHO|AM|CAN)\b/g)?.map((word) => word.toLowerCase()));
  const telling = words.filter((word) => !STOP_WORDS.has(word) || acronyms.has(word));
  return [...new Set((telling.length > 0 ? telling : words).map(stem))].slice(0, MAX_QUERY_TERMS);
}

// BM25 with its customary constants.
const K1 = 1.2;
const B = 0.75;

/** The weight of a term that `holders` of `total` passages hold. It stays above zero however common the term is. */
export function rarity(holders: number, total: number): number {
  return Math.log(1 + (total - holders + 0.5) / (holders + 0.5));
}

/** The share of a term's weight, below 1, that a passage earns. Its length is given as a multiple of the mean. */
export function saturation(occurrences: number, relativeLength: number): number {
  return occurrences / (occurrences + K1 * (1 - B + B * relativeLength));
}
