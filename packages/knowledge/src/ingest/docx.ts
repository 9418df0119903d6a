import JSZip from "jszip";
import mammoth from "mammoth";
import { invalid } from "../invalid.ts";
import type { Parsed } from "./file-types.ts";
import { readHtml } from "./html.ts";

/** The tags of simple fields, of text with a reading above it, and of text with a direction. Mammoth drops all within. */
const WRAPPER = /<\/?w:(?:fldSimple|ruby|rubyBase|dir|bdo)(?:\s+[\w:]+="[^"]*")*\s*\/?>/g;
/** What Mammoth says that it has left out, and what users call it. */
const LOSSES = { oMath: "equations", altChunk: "inserted documents" };

/** A Word document as Markdown. */
export async function readDocx(bytes: Buffer): Promise<Parsed> {
  if (bytes.toString("hex", 0, 4) === "d0cf11e0") {
    throw invalid("It has a password, or is in Word's old format. Save it as a DOCX without a password.");
  }
  const convertImage = mammoth.images.imgElement(async () => ({ src: "" }));
  const { value, messages } = await mammoth.convertToHtml(
    { buffer: await unwrapped(bytes) },
    { convertImage, styleMap: ["p[style-name='Title'] => h1:fresh"] },
  );
  const lost = Object.entries(LOSSES).flatMap(([tag, name]) =>
    messages.some(({ message }) => message.includes(tag)) ? name : [],
  );
  return {
    sections: [readHtml(value)],
    partial: lost.length > 0 ? `Its ${lost.join(" and ")} are left out. Save it as a PDF to keep them.` : undefined,
  };
}

async function unwrapped(bytes: Buffer): Promise<Buffer> {
  const zip = await JSZip.loadAsync(bytes);
  let changed = false;
  for (const part of zip.file(/^word\/(document\d*|footnotes|endnotes)\.xml$/)) {
    const xml = await part.async("string");
    const plain = xml.replace(WRAPPER, "");
    if (plain === xml) continue;
    zip.file(part.name, plain);
    changed = true;
  }
  return changed ? zip.generateAsync({ type: "nodebuffer" }) : bytes;
}
