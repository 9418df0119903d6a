import { isUtf8 } from "node:buffer";
import { readdir, rm, stat } from "node:fs/promises";
import { extname } from "node:path";
import { decodeText, readBytes, readTextFile, ThreadbusError } from "@threadbus/core";
import { readDocument } from "@threadbus/knowledge";
import { field, spell } from "../engine/values.ts";
import { kindOf } from "../roots.ts";
import { type Access, appendTo, dataOf, modeOf, receipt, replace } from "./access.ts";

const DOCUMENTS = /\.(pdf|docx|x?html?)$/i;

export async function read({ path, name, settings, call }: Access): Promise<unknown> {
  const kind = await kindOf(path);
  if (!kind) throw new ThreadbusError("invalid_input", `File not found: ${name}`);
  if (kind === "folder") return (await readdir(path)).filter((entry) => !entry.startsWith(".")).sort();
  const options = { encoding: settings.text("encoding") };
  const content = await (DOCUMENTS.test(path)
    ? readDocument(path, { ...options, signal: call.run.signal })
    : readTextFile(path, options));
  if (settings.text("format") !== "structured") return content;
  return {
    content,
    metadata: { source: name, size: (await stat(path)).size, type: extname(path).slice(1).toLowerCase() || "text" },
  };
}

export async function write(access: Access): Promise<object> {
  const { path, name } = access;
  const mode = modeOf(access);
  const exists = (await kindOf(path)) !== undefined;
  if (mode === "delete") {
    await rm(path, { force: true });
    return receipt(access, mode, { total_affected: Number(exists) });
  }
  const data = dataOf(access);
  const text = spell(field(data, "content") ?? data);
  if (mode !== "append" || !exists) await replace(path, text);
  else {
    const bytes = await readBytes(path);
    // UTF-8 after another encoding would spoil both.
    if (isUtf8(bytes) && !bytes.includes(0)) await appendTo(path, `\n\n${text}`);
    else
      await replace(
        path,
        `${await decodeText(bytes, name, { encoding: access.settings.text("encoding") })}\n\n${text}`,
      );
  }
  return receipt(access, mode, { created_new: !exists });
}
