// The reader thread: it turns a file into sections. Each parser loads when its first file comes.
import { decodeText, messageOf, readBytes, type TextOptions, ThreadbusError, unfenced } from "@threadbus/core";
import {
  type Format,
  hashOf,
  type Parsed,
  type Reading,
  type ReadRequest,
  respelled,
  type Section,
} from "./file-types.ts";
import { pack } from "./sections.ts";

type Reader = (bytes: Buffer, options: TextOptions) => Promise<Section[] | Parsed>;

const textOf = (bytes: Buffer, options: TextOptions): Promise<string> => decodeText(bytes, "It", options);

const READERS: Record<Format, Reader> = {
  text: async (bytes, options) => [{ content: await textOf(bytes, options) }],
  markdown: async (bytes, options) => [markdown(await textOf(bytes, options))],
  csv: async (bytes, options) => (await import("./table.ts")).readTable(unfenced(await textOf(bytes, options))),
  json: async (bytes, options) => (await import("./records.ts")).readRecords(unfenced(await textOf(bytes, options))),
  docx: async (bytes) => (await import("./docx.ts")).readDocx(bytes),
  pdf: async (bytes) => (await import("./pdf.ts")).readPdf(bytes),

  async html(bytes, options) {
    const declared = /<(?:meta|\?xml)\s[^>]{0,200}?(?:charset|encoding)\s*=\s*["']?([\w-]+)/i.exec(
      bytes.toString("latin1", 0, 4096),
    )?.[1];
    // The declaration matters only when the bytes are not Unicode, and then one that says they are is wrong.
    const encoding = options.encoding ?? (/^utf/i.test(declared ?? "") ? undefined : declared);
    const html = await textOf(bytes, { ...options, encoding }).catch(() => textOf(bytes, options));
    return [(await import("./html.ts")).readHtml(html)];
  },
};

/** Front matter is left out of the text, but for its title. */
function markdown(text: string): Section {
  const [block, fields] = /^---[ \t]*\n([\w-]+:[\s\S]{0,8000}?)\n(?:---|\.\.\.)[ \t]*(?:\n|$)/.exec(text) ?? [];
  const title = /^title:[ \t]*(["']?)([^>|\s].*)\1$/m.exec(fields?.replace(/ +$/gm, "") ?? "")?.[2];
  return { content: text.slice(block?.length), metadata: { title: title && respelled(title) } };
}

export const service = {
  ready(): void {},

  async read({ path, format, knownHash, ...options }: ReadRequest): Promise<Reading> {
    const reading: Reading = { hash: "" };
    try {
      const bytes = await readBytes(path, options);
      reading.hash = await hashOf(bytes);
      if (reading.hash === knownHash) return reading;
      let doubt: string | undefined;
      const onDoubt = (said: string): unknown => (doubt = said);
      const found = bytes.length > 0 ? await READERS[format](bytes, { ...options, onDoubt }) : [];
      const { sections, partial = doubt }: Parsed = Array.isArray(found) ? { sections: found } : found;
      return { ...reading, ...pack({ sections, partial }) };
    } catch (error) {
      const detail = messageOf(error).split("\n")[0]?.slice(0, 120);
      const damaged = `It cannot be read as ${format.toUpperCase()} (${detail}). Open it and save it again.`;
      return { ...reading, skipped: error instanceof ThreadbusError ? error.message.replace(path, "It") : damaged };
    }
  },
};
