// A client of one Model Context Protocol server, and that server's tools as LLMTools.
import type { Client } from "@modelcontextprotocol/sdk/client/index.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import type { CallToolResult, Tool } from "@modelcontextprotocol/sdk/types.js";
import {
  abortable,
  checkOptions,
  codeOf,
  defaultLogger,
  deriveId,
  isRecord,
  type JsonObject,
  type Logger,
  messageOf,
  positive,
  ThreadbusError,
  throwIfAborted,
} from "@threadbus/core";
import type { StandardSchema } from "../schema.ts";
import { oneLine } from "../text.ts";
import { LLMTool, TOOL_NAME } from "./tool.ts";

/** A server that is started as a program, or one that is reached at a URL. */
export type McpServerOptions = {
  /** Its tools are offered to the model as `name_tool`. */
  name: string;
  /** The tools to offer, by the server's names for them. Default: all. */
  tools?: string[];
  /** The limit for connecting and for each call. Default 60,000. */
  timeoutMs?: number;
  /** The tools that run only once a person has approved the call: all, or those with these names. */
  needsApproval?: boolean | string[];
  /** Gets the server's standard error, at the level `debug`. */
  logger?: Logger;
} & (
  | {
      /** A program that speaks MCP on its standard input and output. */
      command: string;
      args?: string[];
      /** Added to the few safe variables, such as `PATH`, that it inherits. */
      env?: Record<string, string>;
      cwd?: string;
    }
  | {
      url: string;
      headers?: Record<string, string>;
      /** Default `http`, for Streamable HTTP. */
      transport?: "http" | "sse";
    }
);

/** The result of an MCP tool. */
export interface McpResult {
  /** All of its text, with a note in place of each image, sound or binary file. */
  text: string;
  /** The content blocks as the server sent them. */
  content: JsonObject[];
  /** Present if the tool gave its result as data too. */
  structuredContent?: JsonObject;
}

interface Session {
  client: Client;
  transport: Transport & { terminateSession?(): Promise<void> };
  /** Forgotten when the server says that its tools have changed. */
  tools?: Promise<Tool[]>;
  /** The calls under way. */
  calls: Set<Promise<unknown>>;
}

const MAX_PAGES = 1000;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const CONNECTION_CLOSED = -32000;
const REQUEST_TIMEOUT = -32001;
/** The server checks the arguments, and knows its own dialect of JSON Schema best. */
const UNCHECKED: StandardSchema<JsonObject> = {
  "~standard": { validate: (value) => ({ value: value as JsonObject }) },
};

/** The connection to one MCP server. It opens on first use, stays open, and opens again after `close`. */
export class McpClient {
  readonly name: string;
  readonly #options: McpServerOptions;
  readonly #timeoutMs: number;
  readonly #wrapped = new WeakMap<Tool[], LLMTool[]>();
  #session: Promise<Session> | undefined;
  /** Sessions that are being opened, used or wound down. */
  readonly #open = new Set<Session>();
  #closings = 0;

  constructor(options: McpServerOptions) {
    checkOptions("An MCP server", options);
    const reachable = "url" in options ? /^https?:/i.test(options.url) && URL.canParse(options.url) : options.command;
    if (!options.name || !reachable) {
      const message = `The MCP server "${options.name ?? ""}" needs a name, and either a command or an http(s) url.`;
      throw new ThreadbusError("invalid_input", message);
    }
    this.name = options.name;
    this.#options = options;
    this.#timeoutMs = Math.min(positive("timeoutMs", options.timeoutMs ?? 60_000), LONGEST_TIMEOUT_MS);
  }

  /** The server's tools, ready for a model. */
  async listTools({ signal }: { signal?: AbortSignal } = {}): Promise<LLMTool[]> {
    const listed = await this.#use("list its tools", true, signal, (session) => this.#list(session));
    const tools = this.#wrapped.get(listed) ?? this.#wrap(listed);
    this.#wrapped.set(listed, tools);
    return tools;
  }

  /**
   * Calls a tool by the server's name for it; a tool that reports an error rejects with `tool_failed`.
   * A call whose connection broke half-way is repeated only if it is `idempotent`.
   */
  async callTool(
    name: string,
    args: JsonObject = {},
    { signal, idempotent = false }: { signal?: AbortSignal; idempotent?: boolean } = {},
  ): Promise<McpResult> {
    const result = (await this.#use(`run "${name}"`, idempotent, signal, async ({ client }) => {
      // The SDK never takes its listener off a signal, and would cancel a finished call when that is aborted later.
      const call = new AbortController();
      const cancel = (): void => call.abort(signal?.reason);
      signal?.addEventListener("abort", cancel);
      const options = { signal: call.signal, timeout: this.#timeoutMs };
      return client
        .callTool({ name, arguments: args }, undefined, options)
        .finally(() => signal?.removeEventListener("abort", cancel));
    })) as CallToolResult;
    const structuredContent = result.structuredContent as JsonObject | undefined;
    const text = result.content.map(blockText).join("\n") || (JSON.stringify(structuredContent) ?? "");
    if (result.isError) {
      const message = `The MCP tool "${name}" of "${this.name}" failed: ${oneLine(text)}.`;
      throw new ThreadbusError("tool_failed", message, { cause: new Error(text) });
    }
    return { text, content: result.content as JsonObject[], structuredContent };
  }

  /** Ends the session, and the server's process if this client started it. */
  async close(): Promise<void> {
    this.#closings++;
    this.#session = undefined;
    await Promise.all([...this.#open].map((session) => this.#end(session)));
  }

  /** Does `work` in the open session. If that session proves dead, does it once more in a new one, when that is safe. */
  async #use<T>(
    action: string,
    repeatable: boolean,
    signal: AbortSignal | undefined,
    work: (session: Session) => Promise<T>,
  ): Promise<T> {
    const closings = this.#closings;
    for (let attempt = 0; ; attempt++) {
      throwIfAborted(signal);
      this.#session ??= this.#connect();
      const opening = this.#session;
      const session = await abortable(opening, signal);
      throwIfAborted(signal);
      const call = work(session);
      session.calls.add(call);
      try {
        return await abortable(call, signal);
      } catch (cause) {
        throwIfAborted(signal);
        const failed = `The MCP server "${this.name}" could not ${action}`;
        if (closings !== this.#closings) throw new ThreadbusError("stopped", `${failed}: its client was closed.`);
        const fate = fateOf(cause);
        if (fate === "timeout") {
          const message = `${failed} within ${this.#timeoutMs} ms${repeatable ? "" : ", and may or may not have done it"}.`;
          throw new ThreadbusError("timeout", `${message} Raise its timeoutMs if it needs longer.`, { cause });
        }
        if (fate === "refused") throw new ThreadbusError("tool_failed", `${failed}: ${oneLine(messageOf(cause))}.`);
        if (this.#session === opening) this.#session = undefined;
        // Other calls learn their own fate first: closing now would turn "not delivered" into "unknown".
        void Promise.allSettled(session.calls).then(() => this.#end(session));
        if (fate === "cut" && !repeatable) {
          const message = `${failed}: the connection broke, and the call may or may not have taken effect.`;
          throw new ThreadbusError("outcome_unknown", message, { cause });
        }
        if (attempt > 0) throw new ThreadbusError("unreachable", `${failed}. Check that it is running.`, { cause });
      } finally {
        session.calls.delete(call);
      }
    }
  }

  #connect(): Promise<Session> {
    const forget = (): void => {
      if (this.#session === opening) this.#session = undefined;
    };
    const opening = this.#openSession(forget);
    opening.catch(forget);
    return opening;
  }

  async #openSession(onLost: () => void): Promise<Session> {
    const closings = this.#closings;
    const options = this.#options;
    const logger = options.logger ?? defaultLogger();
    const [{ Client }, { ToolListChangedNotificationSchema }, transport] = await Promise.all([
      import("@modelcontextprotocol/sdk/client/index.js"),
      import("@modelcontextprotocol/sdk/types.js"),
      transportFor(options, (line) => logger.debug({ server: this.name, line }, "An MCP server wrote to stderr")),
    ]);
    if (closings !== this.#closings) {
      throw new ThreadbusError("stopped", `The client of the MCP server "${this.name}" was closed.`);
    }
    const client = new Client({ name: "threadbus", version: "1" });
    const session: Session = { client, transport, calls: new Set() };
    this.#open.add(session);
    client.setNotificationHandler(ToolListChangedNotificationSchema, () => {
      session.tools = undefined;
    });
    client.onclose = () => {
      this.#open.delete(session);
      onLost();
    };
    client.onerror = (err) => {
      logger.debug({ err, server: this.name }, "An MCP connection reported an error");
      // An SSE session lives only as long as its stream. The SDK would go on in a new one that nobody initialised.
      if (err.message.startsWith("SSE error") && client.getServerVersion()) void this.#end(session);
      // The SDK lets a call whose stream broke wait out its time. A ping tells whether there is anything to wait for.
      if (err.message.startsWith("SSE stream disconnected") && session.calls.size > 0) {
        client.ping({ timeout: this.#timeoutMs }).catch(() => this.#end(session));
      }
    };
    try {
      await abortable(client.connect(transport, { timeout: this.#timeoutMs }), AbortSignal.timeout(this.#timeoutMs));
      return session;
    } catch (cause) {
      await this.#end(session);
      throw connectionError(options, cause);
    }
  }

  async #end(session: Session): Promise<void> {
    // Telling the server is a courtesy that a dead one must not hold up.
    const told = session.transport.terminateSession?.();
    if (told) await Promise.allSettled([abortable(told, AbortSignal.timeout(1000))]);
    await session.client.close();
    this.#open.delete(session);
  }

  #list(session: Session): Promise<Tool[]> {
    const readPages = async (): Promise<Tool[]> => {
      const tools = new Map<string, Tool>();
      if (!session.client.getServerCapabilities()?.tools) return [];
      let cursor: string | undefined;
      for (let pages = 0; pages < MAX_PAGES; pages++) {
        const page = await session.client.listTools(cursor ? { cursor } : undefined, { timeout: this.#timeoutMs });
        for (const tool of page.tools) tools.set(tool.name, tool);
        cursor = page.nextCursor;
        if (!cursor) return [...tools.values()];
      }
      throw new Error(`the list has more than ${MAX_PAGES} pages`);
    };
    session.tools ??= readPages().catch((error: unknown) => {
      session.tools = undefined;
      throw error;
    });
    return session.tools;
  }

  #wrap(listed: Tool[]): LLMTool[] {
    const { tools: wanted, needsApproval } = this.#options;
    // A slip in `needsApproval` would let the tool that was meant run unasked.
    const named = [...(wanted ?? []), ...(Array.isArray(needsApproval) ? needsApproval : [])];
    const missing = named.find((name) => !listed.some((tool) => tool.name === name));
    if (missing) {
      const names = oneLine(listed.map((tool) => tool.name).join(", "));
      const message = `The MCP server "${this.name}" has no tool "${missing}". Its tools are: ${names}.`;
      throw new ThreadbusError("invalid_input", message);
    }
    return listed
      .filter((tool) => wanted?.includes(tool.name) ?? true)
      .map(({ name, title, description, inputSchema, annotations }) => {
        const idempotent = annotations?.readOnlyHint === true || annotations?.idempotentHint === true;
        return new LLMTool({
          name: aliasOf(this.name, name),
          description: description ?? title,
          parameters: UNCHECKED,
          jsonSchema: inputSchema,
          idempotent,
          needsApproval: Array.isArray(needsApproval) ? needsApproval.includes(name) : needsApproval,
          timeoutMs: Number.POSITIVE_INFINITY,
          func: (args, { signal }) =>
            this.callTool(name, args, { signal, idempotent }).then(({ text }) => text, inFull),
        });
      });
  }
}

/** A name that models accept. It depends on nothing but the two names, so it is the same after any restart. */
function aliasOf(server: string, tool: string): string {
  const name = `${server}_${tool}`;
  if (TOOL_NAME.test(name)) return name;
  const legal = name.replace(/[^\w-]+/g, "_").replace(/^(?=[\d-])/, "_");
  return `${legal.slice(0, 55)}_${deriveId(server, tool).slice(0, 8)}`;
}

/** To correct its call, a model needs all of what the tool said, and not one line of it. */
function inFull(error: unknown): never {
  throw error instanceof ThreadbusError && error.code === "tool_failed" ? (error.cause ?? error) : error;
}

function blockText(block: CallToolResult["content"][number]): string {
  if (block.type === "text") return block.text;
  if (block.type === "resource_link") return `[${block.name}](${block.uri})`;
  if (block.type !== "resource") return `[${block.type} of type ${block.mimeType}, not shown]`;
  return "text" in block.resource ? block.resource.text : `[binary file ${block.resource.uri}, not shown]`;
}

/** What an error says about a request: the server refused it, never got it, or may have got it. */
function fateOf(error: unknown): "timeout" | "refused" | "undelivered" | "cut" {
  const code = isRecord(error) ? error.code : undefined;
  const message = messageOf(error);
  if (code === REQUEST_TIMEOUT) return "timeout";
  if (code === CONNECTION_CLOSED && message.endsWith("Connection closed")) return "cut";
  // The specification has 404 for a session that the server does not know. Many servers answer 400.
  if (code === 404 || code === 400 || /^Not connected|\(HTTP 40[04]\)/.test(message)) return "undelivered";
  if (typeof code === "number" && code >= 500) return "cut";
  if (!(error instanceof TypeError)) return "refused";
  return codeOf(error.cause) === "ECONNREFUSED" ? "undelivered" : "cut";
}

async function transportFor(options: McpServerOptions, onStderr: (text: string) => void): Promise<Transport> {
  if (!("url" in options)) {
    const { StdioClientTransport } = await import("@modelcontextprotocol/sdk/client/stdio.js");
    const { command, args, env, cwd } = options;
    const transport = new StdioClientTransport({ command, args, env, cwd, stderr: "pipe" });
    transport.stderr?.on("data", (chunk) => onStderr(String(chunk)));
    return transport;
  }
  const [url, settings] = [new URL(options.url), { requestInit: { headers: options.headers } }];
  return options.transport === "sse"
    ? new (await import("@modelcontextprotocol/sdk/client/sse.js")).SSEClientTransport(url, settings)
    : new (await import("@modelcontextprotocol/sdk/client/streamableHttp.js")).StreamableHTTPClientTransport(
        url,
        settings,
      );
}

/** Names neither the URL's path nor the command's arguments, which often hold a key. */
function connectionError(options: McpServerOptions, cause: unknown): ThreadbusError {
  const server = `The MCP server "${options.name}"`;
  const code = isRecord(cause) ? cause.code : undefined;
  if (code === 401 || code === 403) {
    return new ThreadbusError("auth_failed", `${server} refused access (HTTP ${code}). Check its headers.`, { cause });
  }
  const late = code === "timeout" || code === REQUEST_TIMEOUT;
  const status = typeof code === "number" && code > 0 ? `HTTP ${code}` : undefined;
  const system = codeOf(cause) ?? codeOf(cause instanceof Error ? cause.cause : undefined);
  const why = late ? "no answer in time" : (status ?? system ?? "the connection closed");
  const message =
    "url" in options
      ? `${server} cannot be reached at ${new URL(options.url).origin} (${why}). Check its url and transport.`
      : `${server} did not start (${why}). Check that \`${options.command}\` runs; THREADBUS_LOG=debug shows its output.`;
  return new ThreadbusError("unreachable", message, { cause });
}
