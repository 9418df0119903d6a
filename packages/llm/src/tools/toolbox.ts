// The tools of one assistant: its own, and those that its MCP servers list.
import { abortable, atMost, codeOf, type Logger, ThreadbusError } from "@threadbus/core";
import type { McpClient } from "./mcp.ts";
import { LLMTool, type ToolLike } from "./tool.ts";

export type Tools = ReadonlyMap<string, LLMTool>;

/** How long turns wait for a server's list before they go on with the last one. */
const LIST_WAIT_MS = 2000;

export class Toolbox {
  /** Replaced rather than changed, so that a running turn keeps the tools that it began with. */
  #own: Tools = new Map();
  /** The tools that each server listed last. */
  readonly #servers: Map<McpClient, LLMTool[]>;
  /** For each listing under way, the wait that all turns share. */
  readonly #listings = new Map<McpClient, Promise<void>>();
  readonly #hasApprover: boolean;

  constructor(servers: McpClient[], hasApprover: boolean) {
    this.#servers = new Map(servers.map((server) => [server, []]));
    this.#hasApprover = hasApprover;
  }

  add(given: ToolLike[]): void {
    const tools = given.map((tool) => (tool instanceof LLMTool ? tool : new LLMTool(tool)));
    for (const tool of tools) this.#checkApprover(tool);
    byName([...this.list(), ...tools]);
    this.#own = byName([...this.#own.values(), ...tools]);
  }

  list(): LLMTool[] {
    return [...this.#own.values()].concat(...this.#servers.values());
  }

  /** Checks the schemas, and connects to the servers. */
  async open(): Promise<void> {
    await Promise.all([
      ...Array.from(this.#own.values(), (tool) => tool.prepare()),
      ...Array.from(this.#servers.keys(), async (server) => this.#servers.set(server, await server.listTools())),
    ]);
    for (const tool of byName(this.list()).values()) this.#checkApprover(tool);
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.#servers.keys(), (server) => server.close()));
  }

  /** A server that is down keeps its tools: the turn may not need them, and a call tells the model what is wrong. */
  forTurn(signal: AbortSignal | undefined, logger: Logger): Tools | Promise<Tools> {
    if (this.#servers.size === 0) return this.#own;
    const waits = Array.from(
      this.#servers.keys(),
      (server) => this.#listings.get(server) ?? this.#relist(server, logger),
    );
    return abortable(Promise.all(waits), signal).then(() => byName(this.list()));
  }

  #relist(server: McpClient, logger: Logger): Promise<void> {
    const listing = server
      .listTools()
      .then((tools) => this.#servers.set(server, tools))
      .catch((err: unknown) => {
        if (codeOf(err) !== "stopped")
          logger.warn({ err, server: server.name }, "An MCP server did not list its tools");
      })
      .finally(() => this.#listings.delete(server));
    const wait = atMost(LIST_WAIT_MS, listing);
    this.#listings.set(server, wait);
    return wait;
  }

  #checkApprover({ name, needsApproval }: LLMTool): void {
    if (!needsApproval || this.#hasApprover) return;
    const problem = `The tool "${name}" needs approval, and there is nobody to ask.`;
    throw new ThreadbusError("invalid_input", `${problem} Give the agent \`approvers\`, or an \`approve\` function.`);
  }
}

/** Refuses two tools of one name. */
function byName(tools: LLMTool[]): Tools {
  const all = new Map<string, LLMTool>();
  for (const tool of tools) {
    if ((all.get(tool.name) ?? tool) !== tool) {
      throw new ThreadbusError("invalid_input", `Two tools are named "${tool.name}". Give each a name of its own.`);
    }
    all.set(tool.name, tool);
  }
  return all;
}
