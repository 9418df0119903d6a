import { isUtf8 } from "node:buffer";
import { decodeText, readBytes, ThreadbusError } from "@threadbus/core";
import { say } from "./output.ts";

const MAX_SETTINGS_BYTES = 2 ** 20;

/** The text of a team file or a `.env`. Their few words may fit several code pages, so a guess is made known. */
export async function readSettings(path: string): Promise<string> {
  const bytes = await readBytes(path, { maxBytes: MAX_SETTINGS_BYTES });
  const text = await decodeText(bytes, path, { onDoubt: () => {} });
  // Every guess is in doubt here. Only UTF-16 and UTF-32, which are no guess, have NULs.
  if (!isUtf8(bytes) && !bytes.includes(0)) say(`warning: ${path}: Its code page is a guess. Save it as UTF-8.`);
  return text;
}

/** The text of standard input. A pipe may never end, so it is refused as soon as it passes `maxBytes`. */
export async function readInput(maxBytes: number): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of process.stdin) {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes <= maxBytes) continue;
    const limit = `${maxBytes.toLocaleString("en")} bytes`;
    throw new ThreadbusError("invalid_input", `Standard input is over the limit of ${limit}. Give less.`);
  }
  return decodeText(Buffer.concat(chunks), "Standard input");
}
