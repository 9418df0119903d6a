// The one place where users' files become text.
import { isUtf8 } from "node:buffer";
import { readFile, stat } from "node:fs/promises";
import { codeOf, messageOf, ThreadbusError } from "./errors.ts";
import { defaultLogger } from "./log.ts";

export interface TextOptions {
  /** The encoding of a file that has no byte-order mark and is not Unicode, such as `cp850`. Default: detected. */
  encoding?: string | undefined;
  /** A larger file is refused unread. Default 64 MiB. */
  maxBytes?: number | undefined;
  /** Is told when the bytes are too few or too odd to show their code page. Default: a warning in the log. */
  onDoubt?: ((doubt: string) => void) | undefined;
}

const MAX_FILE_BYTES = 64 * 2 ** 20;
const SAMPLE_BYTES = 32 * 1024;
/** UTF-32LE comes before UTF-16LE, whose mark is the start of its own. */
const MARKS = {
  "utf-8": "efbbbf",
  "utf-32le": "fffe0000",
  "utf-32be": "0000feff",
  "utf-16le": "fffe",
  "utf-16be": "feff",
};
const UTF8_RUN_OR_STRAY_BYTE =
  /(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}){1,1000}|[\x80-\xff]/g;
const LATIN_PAGE = /^(windows-125[02478]|iso-8859-[129])$/i;
/** The letters of Polish, Czech, Slovak, Hungarian, Romanian, and Croatian and its neighbours. */
const CENTRAL = ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"];
const ALPHABETS = { "windows-1250": CENTRAL, "iso-8859-2": CENTRAL, "windows-1254": ["âçğıîİöşûü"] };
/** What the letters of those alphabets become in Windows-1252, and Western text hardly has. */
const NOT_WESTERN = /[a-z][\xa1-\xac\xb1\xb3\xb6\xb9\xbc\xbe\xbf\xf0\xfd\xfe][a-z]|[\x81\x8d\x8f\x90\x9d]/;
/** How far, of 100, another Latin code page must lead Windows-1252, since short samples fit several. */
const CLEAR_LEAD = 10;
/** With fewer bytes than this, a text in another script than Latin fits several code pages. */
const ENOUGH_BYTES = 32;
/** Punctuation or an ideograph of GB 2312, as its row and its cell. */
const GB_CHARACTER = /[\xa1-\xa3\xb0-\xf7][\xa1-\xfe]/g;

/** The text of a file, in any common encoding, without a byte-order mark and with `\n` line ends. */
export async function readTextFile(path: string, options: TextOptions = {}): Promise<string> {
  return decodeText(await readBytes(path, options), path, options);
}

/** The bytes of an ordinary file. Pipes and devices, which may never end, are refused. */
export async function readBytes(path: string, { maxBytes = MAX_FILE_BYTES }: TextOptions = {}): Promise<Buffer> {
  try {
    const status = await stat(path);
    if (!status.isFile()) throw new ThreadbusError("invalid_input", `${path} is not a file. Give the path of a file.`);
    if (status.size <= maxBytes) return await readFile(path);
    const sizes = `${status.size.toLocaleString("en")} bytes, over the limit of ${maxBytes.toLocaleString("en")}`;
    throw new ThreadbusError("too_large", `${path} has ${sizes}. Split it into smaller files.`);
  } catch (cause) {
    throw cause instanceof ThreadbusError ? cause : unreadable(path, cause);
  }
}

/** Says why the system would not open a file or folder. */
export function unreadable(path: string, cause: unknown): ThreadbusError {
  const code = codeOf(cause);
  const problem =
    code === "ENOENT" || code === "ENOTDIR"
      ? "does not exist. Check the path."
      : `cannot be read (${code ?? messageOf(cause)}). Check the path and its permissions.`;
  return new ThreadbusError("invalid_input", `${path} ${problem}`, { cause });
}

/** As `readTextFile`, for bytes at hand. `name` stands for them in errors. */
export async function decodeText(data: Uint8Array, name: string, options: TextOptions = {}): Promise<string> {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const start = bytes.toString("hex", 0, 4);
  const marked = Object.entries(MARKS).find(([, mark]) => start.startsWith(mark))?.[0];
  const known = marked ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? "utf-8" : options.encoding);
  const { found, doubtful } = known === undefined ? await guess(bytes) : { found: known, doubtful: false };
  // Joined files carry marks in the middle, and DOS ends a file with Ctrl-Z.
  const text = (await decode(bytes, found)).replace(/(^|\n)\ufeff+/g, "$1").replace(/\r\r?\n|\r/g, "\n");
  if (isBinary(text)) {
    throw new ThreadbusError("invalid_input", `${name} holds binary data, not text. Save it as UTF-8 text.`);
  }
  if (doubtful) {
    const doubt = `${name} was read as ${found}, which is a guess. Save it as UTF-8, or name its encoding.`;
    if (options.onDoubt) options.onDoubt(doubt);
    else defaultLogger().warn({}, doubt);
  }
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

async function decode(bytes: Buffer, encoding: string): Promise<string> {
  if (encoding === "utf-8" && isUtf8(bytes)) return bytes.toString();
  // Node 20's TextDecoder reads Windows-1252 as Latin-1, which loses the euro sign and curly quotes.
  const { default: iconv } = await import("iconv-lite");
  if (encoding === "utf-8") {
    // A byte that breaks UTF-8 was most likely pasted or appended by a program that writes Windows-1252.
    const mend = (piece: string) =>
      iconv.decode(Buffer.from(piece, "latin1"), piece.length > 1 ? "utf-8" : "windows-1252");
    return bytes.toString("latin1").replace(UTF8_RUN_OR_STRAY_BYTE, mend);
  }
  const page = encoding.replace(/^(iso-?8859-1|latin-?1|(us-)?ascii)$/i, "windows-1252");
  if (iconv.encodingExists(page)) return iconv.decode(bytes, page);
  throw new ThreadbusError("invalid_input", `"${encoding}" is not a known encoding. Name one such as windows-1252.`);
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.join("").length ?? 0;
}

function isBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_BYTES);
  // A tenth of random bytes are control codes. Text holds a stray one at most, or a terminal's colour codes.
  const controls = sample.replaceAll("\x1b[", "").replace(/[^\p{Cc}\p{Co}]|\s|[\x80-\x9f]/gu, "");
  return controls.length > 1 + sample.length / 50;
}

/** UTF-16 shows in its spaces, line ends and ASCII letters, each of which has a NUL on the same side. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  if (bytes.length % 2) return undefined;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const ascii = (side: number): number =>
    sample.filter((byte, at) => at % 2 === side && byte > 8 && byte < 0x7f && sample[at ^ 1] === 0).length;
  const [little, big] = [ascii(0), ascii(1)];
  // Russian in UTF-16 is also valid UTF-8, but full of control codes. Chinese has few NULs, but is not valid UTF-8.
  const plausible = isUtf8(bytes)
    ? sample.filter((byte) => byte < 7).length > sample.length / 8
    : Math.max(little, big) > sample.length / 400;
  if (!plausible || little === big) return undefined;
  return little > big ? "utf-16le" : "utf-16be";
}

/** The likeliest encoding of bytes that are not valid UTF-8, judged by the lines that are not ASCII. */
async function guess(bytes: Buffer): Promise<{ found: string; doubtful?: boolean }> {
  const first = bytes.findIndex((byte) => byte > 0x7f);
  const from = Math.max(bytes.lastIndexOf(0x0a, first) + 1, first - 200);
  const telling = bytes.toString("latin1", from, from + 32 * SAMPLE_BYTES).split("\n");
  const lines = telling
    .filter((line) => /[\x80-\xff]/.test(line))
    .join("\n")
    .slice(0, SAMPLE_BYTES);
  const sample = Buffer.from(lines, "latin1");
  const asUtf8 = sample.toString();
  if (count(asUtf8, /[\u0080-\ufffc]/g) > 2 * count(asUtf8, /\ufffd/g)) return { found: "utf-8" }; // But for stray bytes.

  const [{ analyse }, { default: iconv }] = await Promise.all([import("chardet"), import("iconv-lite")]);
  const matches = analyse(sample).filter(({ name }) => !/^utf/i.test(name) && iconv.encodingExists(name));
  // Accented letters stand among plain ones, while other scripts fill whole words with high bytes.
  const unpunctuated = lines.replace(/(?<![\x80-\xff])[\x85\x91-\x97]+(?![\x80-\xff])/g, "");
  const high = count(lines, /[\x80-\xff]/g);
  const inWords = count(unpunctuated, /[\x80-\xff]{3,}/g);
  if (inWords >= high / 4) {
    const fits = (name: string) => !LATIN_PAGE.test(name) && !/[\ufffd\x80-\x9f]./.test(iconv.decode(sample, name));
    const script = byRows(lines, high) ?? matches.find(({ name, confidence }) => confidence > 0 && fits(name))?.name;
    if (script) return { found: script, doubtful: high < ENOUGH_BYTES };
  }
  const confidence = (page: RegExp): number => matches.find(({ name }) => page.test(name))?.confidence ?? 0;
  if (NOT_WESTERN.test(lines) || confidence(/125[04]|8859-[29]$/) >= confidence(/1252|8859-1$/) + CLEAR_LEAD) {
    for (const [page, alphabets] of Object.entries(ALPHABETS)) {
      const letters = iconv.decode(sample, page).replace(/[\p{ASCII}\s–—…„“”‘’«»€°§]/gu, "");
      const spells = (alphabet: string) => count(letters, new RegExp(`[${alphabet}]`, "giu")) > 0.95 * letters.length;
      if (alphabets.some(spells)) return { found: page };
    }
  }
  return { found: "windows-1252", doubtful: inWords >= high / 2 };
}

/** Tells Chinese from Korean where chardet cannot: in a few characters, or a list without the commonest words. */
function byRows(lines: string, high: number): string | undefined {
  const rows = (lines.match(GB_CHARACTER) ?? []).map((pair) => pair.charCodeAt(0));
  const shareFrom = (first: number): number => rows.filter((row) => row >= first).length / rows.length;
  // The common characters end with row C8 in Korean, with CF in Japanese, and with D7 in Chinese.
  if (2 * rows.length < high || shareFrom(0xd8) > 0.15) return undefined;
  if (shareFrom(0xd0) > 0.1) return "gb18030";
  if (shareFrom(0xc9) === 0 && rows.length >= 6) return "euc-kr";
  return high < ENOUGH_BYTES ? "gb18030" : undefined;
}
