import type { JsonObject } from "@threadbus/core";

/** A piece of context. */
export interface ContextBlock {
  text: string;
  /** A block with a title or a uri becomes one of the reply's sources. */
  title?: string | undefined;
  uri?: string | undefined;
  /** Tells apart the blocks of one uri. */
  chunkId?: string | undefined;
  /** Orders the blocks of one source, highest first. Scores of different sources are never compared. */
  score?: number | undefined;
  metadata?: JsonObject | undefined;
  /** Blocks with one key are duplicates. Without it, those with the same text, or the same `uri` and `chunkId`, are. */
  dedupeKey?: string | undefined;
}

/** Whose turn it is. Both are opaque. */
export interface ContextScope {
  user?: string | undefined;
  conversation?: string | undefined;
}

/** What a source is asked. */
export interface ContextQuery extends ContextScope {
  /** The user's message, or the model's query. */
  text: string;
  /** More blocks than this are not used. */
  k: number;
  signal: AbortSignal;
}

/** A finished turn. */
export interface Exchange extends ContextScope {
  input: string;
  output: string;
}

export interface ContextSourceOptions {
  /** Names the source to the model and in logs. */
  label?: string | undefined;
  /** Tells the model what an active source holds. */
  description?: string | undefined;
  /** Its blocks are put into every prompt. Default: true unless it is active. */
  passive?: boolean | undefined;
  /** The model may query it through the tool `retrieve_context`. Default false. */
  active?: boolean | undefined;
}

/** Anything that gives context: a memory, a retriever, an MCP tool. */
export interface ContextSource extends Readonly<ContextSourceOptions> {
  /** The blocks that fit the query. A failure is logged, and the turn goes on without them. */
  getBlocks(query: ContextQuery): ContextBlock[] | Promise<ContextBlock[]>;
  /** Called after each turn that succeeds, without holding up its reply. */
  remember?(exchange: Exchange): void | Promise<void>;
  /** Called when the assistant stops. It may start again. */
  close?(): Promise<void>;
}

/** What the built-in sources share. */
export abstract class BuiltInSource implements ContextSource {
  readonly label: string;
  readonly description: string | undefined;
  readonly passive: boolean | undefined;
  readonly active: boolean | undefined;

  constructor(defaultLabel: string, { label, description, passive, active }: ContextSourceOptions) {
    this.label = label ?? defaultLabel;
    this.description = description;
    this.passive = passive;
    this.active = active;
  }

  abstract getBlocks(query: ContextQuery): Promise<ContextBlock[]>;
}
