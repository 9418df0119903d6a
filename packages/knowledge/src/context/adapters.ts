// Sources whose blocks come from other software.
import { isRecord, type JsonObject, parseJson } from "@threadbus/core";
import { McpClient, type McpServerOptions } from "@threadbus/llm";
import { invalid } from "../invalid.ts";
import {
  BuiltInSource,
  type ContextBlock,
  type ContextQuery,
  type ContextSourceOptions,
  type Exchange,
} from "./source.ts";

/** Which field of an item holds each part of a block, such as `{ text: "passage" }`. */
type BlockFields = { [Part in keyof ContextBlock]?: string };

/** Each string or object with text is a block. Lists are opened, and so is an object without text that holds some. */
function blocksOf(item: unknown, fields: BlockFields): ContextBlock[] {
  if (typeof item === "string") return [{ text: item }];
  if (Array.isArray(item)) return item.flatMap((each) => blocksOf(each, fields));
  if (!isRecord(item)) return [];
  const value = (part: keyof ContextBlock, alias: string = part): unknown => {
    const field = fields[part];
    return field ? item[field] : (item[part] ?? item[alias]);
  };
  const label = (found: unknown) =>
    typeof found === "string" || typeof found === "number" ? String(found) : undefined;
  const [text, score, metadata] = [value("text", "content"), value("score"), value("metadata")];
  if (typeof text !== "string") return blocksOf(Object.values(item).filter(Array.isArray), fields);
  return [
    {
      text,
      title: label(value("title")),
      uri: label(value("uri", "url")),
      chunkId: label(value("chunkId", "chunk_id")),
      dedupeKey: label(value("dedupeKey", "dedupe_key")),
      score: typeof score === "number" ? score : undefined,
      metadata: isRecord(metadata) ? (metadata as JsonObject) : undefined,
    },
  ];
}

export interface CallbackSourceOptions extends ContextSourceOptions {
  /** Gives a list of strings, or of objects with a text. */
  retrieve(query: ContextQuery): unknown;
  /** Given each finished turn. Without it the source is only read. */
  remember?(exchange: Exchange): unknown;
  /** Which field of an item holds each part of a block, where the names differ. */
  fields?: BlockFields | undefined;
}

/** A source made of your own functions. */
export class CallbackSource extends BuiltInSource {
  readonly #options: CallbackSourceOptions;

  constructor(options: CallbackSourceOptions) {
    super("CALLBACK", options);
    if (typeof options.retrieve !== "function") throw invalid("A CallbackSource needs a function as `retrieve`.");
    this.#options = options;
  }

  async getBlocks(query: ContextQuery): Promise<ContextBlock[]> {
    return blocksOf(await this.#options.retrieve(query), this.#options.fields ?? {});
  }

  async remember(exchange: Exchange): Promise<void> {
    await this.#options.remember?.(exchange);
  }
}

export interface McpSourceOptions extends ContextSourceOptions {
  /** A client that is given stays open when the assistant stops. */
  server: McpServerOptions | McpClient;
  /** By the server's name for it. It must be safe to call twice. */
  tool: string;
  /** The tool's arguments. Default `{ query: text }`. */
  arguments?(query: ContextQuery): JsonObject;
  /** Which field of an item holds each part of a block, where the names differ. */
  fields?: BlockFields | undefined;
}

/** A tool of an MCP server as a source. A result in JSON is read as items; any other text is a block. */
export class McpSource extends BuiltInSource {
  readonly #options: McpSourceOptions;
  readonly #client: McpClient;

  constructor(options: McpSourceOptions) {
    super(options.server?.name ?? "MCP", options);
    if (!options.server || !options.tool) throw invalid("An McpSource needs a `server` and the name of a `tool`.");
    this.#options = options;
    this.#client = options.server instanceof McpClient ? options.server : new McpClient(options.server);
  }

  async getBlocks(query: ContextQuery): Promise<ContextBlock[]> {
    const { tool, fields = {} } = this.#options;
    const args = this.#options.arguments?.(query) ?? { query: query.text };
    const result = await this.#client.callTool(tool, args, { signal: query.signal, idempotent: true });
    const structured = blocksOf(result.structuredContent, fields);
    if (structured.length > 0) return structured;
    const parts = result.content.length > 0 ? result.content : [{ text: result.text }];
    return parts.flatMap(({ text, resource }: JsonObject) => {
      if (typeof text !== "string") return blocksOf(resource, {});
      const value = /^\s*[[{]/.test(text) ? parseJson(text) : undefined;
      const items = blocksOf(value, fields);
      const listsNothing = [value, ...(isRecord(value) ? Object.values(value) : [])].some(
        (each) => Array.isArray(each) && each.flat().length === 0,
      );
      return items.length > 0 || listsNothing ? items : [{ text }];
    });
  }

  async close(): Promise<void> {
    if (this.#client !== this.#options.server) await this.#client.close();
  }
}
