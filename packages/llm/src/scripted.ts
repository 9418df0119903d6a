import { type JsonObject, sleep, ThreadbusError } from "@threadbus/core";
import type { ModelEvent, ModelRequest, Provider, Usage } from "./model.ts";

/** What a scripted model does with one request. A string is its text, and an error is thrown. */
export type ScriptedReply =
  | string
  | Error
  | {
      text?: string;
      reasoning?: string;
      toolCalls?: { name: string; arguments?: JsonObject | string; id?: string }[];
      /** Thrown after the text has streamed. */
      error?: Error;
      /** The wait before the first piece. */
      delayMs?: number;
      usage?: Usage;
    };

type Responder = (request: ModelRequest, index: number) => ScriptedReply | Promise<ScriptedReply>;

/** A model for tests: it gives the listed replies in order, or what a function makes of each request. */
export class ScriptedProvider implements Provider {
  /** The newest 1,000 requests, oldest first. */
  readonly requests: ModelRequest[] = [];
  readonly #script: (ScriptedReply | Responder)[] | Responder;
  readonly #delayMs: number;
  #count = 0;

  /** `delayMs` is the wait before each reply that names none of its own. */
  constructor(script: (ScriptedReply | Responder)[] | Responder, { delayMs = 0 }: { delayMs?: number } = {}) {
    this.#script = script;
    this.#delayMs = delayMs;
  }

  async *stream(request: ModelRequest): AsyncGenerator<ModelEvent> {
    const index = this.#count++;
    if (this.requests.push(request) > 1000) this.requests.shift();
    const entry = Array.isArray(this.#script) ? this.#script[index] : this.#script;
    if (entry === undefined) {
      throw new ThreadbusError("provider_failed", `The script has no reply for request ${index + 1}. Add one.`);
    }
    const given = typeof entry === "function" ? await entry(request, index) : entry;
    const reply = typeof given === "string" ? { text: given } : given instanceof Error ? { error: given } : given;
    const delayMs = reply.delayMs ?? this.#delayMs;
    if (delayMs > 0) await sleep(delayMs, request.signal);
    if (reply.reasoning) yield { type: "reasoning", text: reply.reasoning };
    for (const text of reply.text?.match(/\S+\s*|\s+/g) ?? []) yield { type: "text", text };
    if (reply.error) throw reply.error;
    for (const [position, { id, name, arguments: args }] of (reply.toolCalls ?? []).entries()) {
      yield { type: "tool_call", id: id ?? `call_${index}_${position}`, name, arguments: args };
    }
    if (reply.usage) yield { type: "finish", usage: reply.usage };
  }
}
