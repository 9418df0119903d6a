import { extractText, getDocumentProxy, getResolvedPDFJS } from "unpdf";
import { invalid } from "../invalid.ts";
import type { Parsed } from "./file-types.ts";

type Page = Awaited<ReturnType<Awaited<ReturnType<typeof getDocumentProxy>>["getPage"]>>;

/** A scanned page may carry this much real text: a page number, or a scanner's stamp. */
const STAMP_CHARACTERS = 80;
/** Looking at a scan means decoding it. Past this many, the other pages without text are taken for scans unseen. */
const SCANS_INSPECTED = 5;
/** A page that draws so much and has no text most likely has its letters as outlines. */
const OUTLINE_OPERATIONS = 200;
const LISTED_RANGES = 20;
const UNDECODED =
  "Text in a Chinese, Japanese or Korean font cannot be decoded. Print it to a new PDF, or run OCR on it.";

/** One section for each page, and an account of the text that could not be had. */
export async function readPdf(bytes: Buffer): Promise<Parsed> {
  // PDF.js asks for character maps and picture decoders that this build lacks, and goes on in silence without them.
  const lacking: string[] = [];
  class BinaryDataFactory {
    async fetch({ kind }: { kind: string }): Promise<never> {
      lacking.push(kind);
      throw new Error(`There is no ${kind}.`);
    }
  }
  const pdf = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0, BinaryDataFactory }).catch((cause) => {
    throw cause?.name === "PasswordException" ? invalid("It has a password. Save a copy without one.", cause) : cause;
  });
  try {
    const { text: pages } = await extractText(pdf);
    const losses = lacking.includes("cMapUrl") ? [UNDECODED] : [];
    if (!pages.some((page) => page.trim())) {
      throw invalid(losses[0] ?? "It has no text, only pictures, as a scan has. Run OCR on it first.");
    }
    const scans: number[] = [];
    for (const [at, text] of pages.entries()) {
      if (text.trim().length > STAMP_CHARACTERS) continue;
      lacking.length = 0;
      const pictured = scans.length >= SCANS_INSPECTED || (await isPicture(await pdf.getPage(at + 1), text));
      if (pictured || lacking.includes("wasmUrl")) scans.push(at + 1);
    }
    if (scans.length > 0) {
      const which = scans.length > 1 ? `Pages ${rangesOf(scans)} are pictures` : `Page ${scans[0]} is a picture`;
      losses.push(`${which} with little or no text, as in a scan. Run OCR on the file.`);
    }
    const sections = pages.map((page, at) => ({
      part: `#page=${at + 1}`,
      content: page.replace(/(?<=\p{Ll})[-\u00ad]\n(?=\p{Ll})/gu, ""), // A word that was broken at a line's end.
      metadata: { page: at + 1 },
    }));
    return { sections, partial: losses.join(" ") || undefined };
  } finally {
    await pdf.loadingTask.destroy();
  }
}

/** Whether pictures cover a third of the page. Each fills the unit square, as the matrices before it have scaled that. */
async function isPicture(page: Page, text: string): Promise<boolean> {
  const { OPS } = await getResolvedPDFJS();
  const pictures = [OPS.paintImageXObject, OPS.paintInlineImageXObject, OPS.paintImageMaskXObject];
  const { fnArray, argsArray } = await page.getOperatorList();
  const saved: number[] = [];
  let [scale, covered] = [1, 0];
  const transform = ([a = 1, b = 0, c = 0, d = 1]: number[]): void => {
    scale *= Math.abs(a * d - b * c);
  };
  for (const [at, operation] of fnArray.entries()) {
    if (operation === OPS.save || operation === OPS.paintFormXObjectBegin) saved.push(scale);
    if (operation === OPS.restore || operation === OPS.paintFormXObjectEnd) scale = saved.pop() ?? 1;
    if (operation === OPS.transform) transform(argsArray[at]);
    if (operation === OPS.paintFormXObjectBegin) transform(argsArray[at][0] ?? []);
    if (pictures.includes(operation)) covered += scale;
  }
  const { width, height } = page.getViewport({ scale: 1 });
  return covered > (width * height) / 3 || (!text.trim() && fnArray.length > OUTLINE_OPERATIONS);
}

/** Such as "2, 4-6". */
function rangesOf(numbers: number[]): string {
  const all = new Set(numbers);
  const lasts = numbers.filter((number) => !all.has(number + 1));
  const ranges = numbers
    .filter((number) => !all.has(number - 1))
    .map((first, at) => (first === lasts[at] ? first : `${first}-${lasts[at]}`));
  return ranges.slice(0, LISTED_RANGES).join(", ") + (ranges.length > LISTED_RANGES ? " and more" : "");
}
