import { type Agent, currentTurn, type Message, type Turn } from "@threadbus/bus";
import { isRecord, ThreadbusError } from "@threadbus/core";
import { LLMTool, type LLMToolOptions, type Source, type ToolContext } from "@threadbus/llm";

/** The agent on whose behalf a tool or a context source runs, and the turn. */
export interface Caller {
  agent: Agent;
  turn: Turn;
  message: Message;
}

/** `what` names the one who needs it, for the error. */
export function callerOf(what: string): Caller {
  const caller = currentTurn();
  if (caller) return caller;
  throw new ThreadbusError("invalid_input", `${what} works only during an agent's turn. Give it to an LLMAgent.`);
}

export interface BusToolOptions<Args> extends Pick<LLMTool, "name" | "description" | "parameters"> {
  /** Those whose presence the tool needs to know. */
  watches?: string[];
  func(args: Args, context: ToolContext & Caller): unknown;
}

/**
 * A tool that asks others over the bus. Its requests have their own deadlines, and a resumed turn waits for the
 * same answers instead of asking again, so it is always safe to run again.
 */
export class BusTool<Args> extends LLMTool {
  /** @internal */
  readonly watches: string[];

  constructor({ watches = [], func, ...signature }: BusToolOptions<Args>) {
    super({
      ...signature,
      idempotent: true,
      timeoutMs: Infinity,
      func: (args, context) => func(args as Args, { ...context, ...callerOf(`The tool ${signature.name}`) }),
    } satisfies LLMToolOptions);
    this.watches = watches;
  }
}

/** The sources that an assistant's reply carries. */
export function sourcesOf({ data }: Message): Source[] {
  return isRecord(data) && Array.isArray(data.sources) ? (data.sources.filter(isRecord) as Source[]) : [];
}
