// What ingest and its reader thread agree on.
import { subtle } from "node:crypto";
import type { JsonObject, TextOptions } from "@threadbus/core";

export type Format = "markdown" | "text" | "html" | "pdf" | "docx" | "csv" | "json";

export const FORMATS: Record<string, Format | undefined> = {
  ".md": "markdown",
  ".markdown": "markdown",
  ".mdx": "markdown",
  ".txt": "text",
  ".text": "text",
  ".rst": "text",
  ".adoc": "text",
  ".html": "html",
  ".htm": "html",
  ".xhtml": "html",
  ".pdf": "pdf",
  ".docx": "docx",
  ".csv": "csv",
  ".tsv": "csv",
  ".json": "json",
  ".jsonl": "json",
  ".ndjson": "json",
};

/** The part of a file that becomes one document: all of it, a page or a record. */
export interface Section {
  /** Ends the document's id, such as `#page=3`. */
  part?: string;
  content: string;
  metadata?: JsonObject;
}

export interface Parsed {
  sections: Section[];
  /** What the file holds and the sections lack, with the remedy. */
  partial?: string | undefined;
}

export interface ReadRequest extends Omit<TextOptions, "onDoubt"> {
  path: string;
  format: Format;
  /** A file with this hash is not parsed. */
  knownHash: string | undefined;
}

export interface Reading {
  /** Empty when the file could not be opened, so that the next ingest tries again. */
  hash: string;
  /** Lists of sections as JSON text, which the main thread can unpack a little at a time. */
  sections?: string[];
  skipped?: string | undefined;
  partial?: string | undefined;
}

export async function hashOf(bytes: Buffer): Promise<string> {
  return Buffer.from(await subtle.digest("SHA-256", bytes as Buffer<ArrayBuffer>)).toString("base64url");
}

/** One spelling for what looks the same, so that a filter that is typed matches it. */
export function respelled(text: string): string {
  return text.normalize("NFC").replace(/[\u00a0\u202f]/g, " ");
}
