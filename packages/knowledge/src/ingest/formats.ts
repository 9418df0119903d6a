// The reader thread: it turns a file into sections. Each parser loads when its first file comes.
import { hash } from "node:crypto";
import { stripVTControlCharacters } from "node:util";
import { decodeText, messageOf, readBytes, type TextOptions, ThreadbusError } from "@threadbus/core";
import { invalid } from "../documents.ts";
import { batches } from "../pace.ts";
import type { Format, Reading, ReadRequest, Section } from "./file-types.ts";

type Reader = (bytes: Buffer, options: TextOptions) => Promise<Section[]>;

const textOf = (bytes: Buffer, options: TextOptions): Promise<string> => decodeText(bytes, "It", options);

const READERS: Record<Format, Reader> = {
  text: async (bytes, options) => [{ content: await textOf(bytes, options) }],
  markdown: async (bytes, options) => [markdown(await textOf(bytes, options))],
  csv: async (bytes, options) => (await import("./table.ts")).readTable(unfenced(await textOf(bytes, options))),
  json: async (bytes, options) => (await import("./records.ts")).readRecords(unfenced(await textOf(bytes, options))),

  async html(bytes, options) {
    const declared = /<(?:meta|\?xml)\s[^>]{0,200}?(?:charset|encoding)\s*=\s*["']?([\w-]+)/i.exec(
      bytes.toString("latin1", 0, 4096),
    )?.[1];
    // The declaration matters only when the bytes are not Unicode, and then one that says they are is wrong.
    const encoding = options.encoding ?? (/^utf/i.test(declared ?? "") ? undefined : declared);
    const html = await textOf(bytes, { encoding }).catch(() => textOf(bytes, options));
    return [(await import("./html.ts")).readHtml(html)];
  },

  async docx(bytes) {
    if (bytes.toString("hex", 0, 4) === "d0cf11e0") {
      throw invalid("It has a password, or is in Word's old format. Save it as a DOCX without a password.");
    }
    const { default: mammoth } = await import("mammoth");
    const convertImage = mammoth.images.imgElement(async () => ({ src: "" }));
    const { value } = await mammoth.convertToHtml(
      { buffer: bytes },
      { convertImage, styleMap: ["p[style-name='Title'] => h1:fresh"] },
    );
    return [(await import("./html.ts")).readHtml(value)];
  },

  async pdf(bytes) {
    const { extractText, getDocumentProxy } = await import("unpdf");
    const pdf = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0 }).catch((cause) => {
      throw cause?.name === "PasswordException" ? invalid("It has a password. Save a copy without one.", cause) : cause;
    });
    try {
      const { text: pages } = await extractText(pdf);
      if (!pages.some((page) => page.trim()))
        throw invalid("It has no text, only pictures, as a scan has. Run OCR on it first.");
      return pages.map((page, at) => ({
        part: `#page=${at + 1}`,
        content: page.replace(/(?<=\p{Ll})[-\u00ad]\n(?=\p{Ll})/gu, ""), // A word that was broken at a line's end.
        metadata: { page: at + 1 },
      }));
    } finally {
      await pdf.loadingTask.destroy();
    }
  },
};

/** Data that was copied from a chat often keeps its code fence. */
function unfenced(text: string): string {
  const trimmed = text.trim();
  return /^```\w*\n/.test(trimmed) && trimmed.endsWith("\n```") ? trimmed.slice(trimmed.indexOf("\n") + 1, -3) : text;
}

/** Drops what no reader sees. A terminal's colour code would also run into the word after it. */
function tidy(section: Section): Section {
  const lines = stripVTControlCharacters(section.content).replaceAll("\0", "").split("\n");
  return {
    ...section,
    content: lines
      .map((line) => line.trimEnd())
      .join("\n")
      .trimEnd(),
  };
}

/** Front matter is left out of the text, but for its title. */
function markdown(text: string): Section {
  const [block, fields] = /^---[ \t]*\n([\w-]+:[\s\S]{0,8000}?)\n(?:---|\.\.\.)[ \t]*(?:\n|$)/.exec(text) ?? [];
  const title = /^title:[ \t]*(["']?)([^>|\s].*)\1$/m.exec(fields?.replace(/ +$/gm, "") ?? "")?.[2];
  return { content: text.slice(block?.length), metadata: { title } };
}

export const service = {
  ready(): void {},

  async read({ path, format, knownHash, ...options }: ReadRequest): Promise<Reading> {
    const reading: Reading = { hash: "" };
    try {
      const bytes = await readBytes(path, options);
      reading.hash = hash("sha256", bytes, "base64url");
      if (reading.hash === knownHash) return reading;
      const found = bytes.length > 0 ? await READERS[format](bytes, options) : [];
      const sections = found.map(tidy).filter(({ content }) => content);
      if (sections.length === 0) return { ...reading, skipped: "It has no text." };
      return { ...reading, sections: Array.from(batches(sections, 200), (batch) => JSON.stringify(batch)) };
    } catch (error) {
      const detail = messageOf(error).split("\n")[0]?.slice(0, 120);
      const damaged = `It cannot be read as ${format.toUpperCase()} (${detail}). Open it and save it again.`;
      return { ...reading, skipped: error instanceof ThreadbusError ? error.message.replace(path, "It") : damaged };
    }
  },
};
