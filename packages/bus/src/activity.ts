import { codeOf } from "@threadbus/core";

const CAPACITY = 2000;

/** One stretch of an agent's work. It holds no message text. */
export interface Span {
  /** Shared by all that is done, in any agent, for one user's request. */
  trace: string;
  id: string;
  parent?: string | undefined;
  agent: string;
  /** A `turn` handles a message; a `request` waits for an agent, and a `question` for a person. */
  kind: "turn" | "request" | "question" | "tool";
  /** The sender, the addressee or the tool. */
  name: string;
  /** In milliseconds since 1970. */
  start: number;
  end?: number;
  /** `ok`, or the code of the failure. */
  outcome?: string;
}

/** Ends a span, with the error if it failed. */
export type EndSpan = (error?: unknown) => void;

/** What an agent has been doing lately, for its operators. */
export class Activity {
  readonly tokens = { input: 0, output: 0 };
  readonly #spans: Span[] = [];

  begin(fields: Omit<Span, "start">): EndSpan {
    // The copy lets go of the packet that the names were cut from.
    const span: Span = structuredClone({ ...fields, start: Date.now() });
    if (this.#spans.push(span) > CAPACITY) this.#spans.shift();
    return (error) => {
      span.end ??= Date.now();
      span.outcome ??= error === undefined ? "ok" : (codeOf(error) ?? "failed");
    };
  }

  /** The newest spans of one trace, or else the newest turns. */
  list(trace: string | undefined, limit: number): Span[] {
    return this.#spans.filter((span) => (trace ? span.trace === trace : span.kind === "turn")).slice(-limit);
  }
}

/** W3C Trace Context. */
export function traceparent(trace: string, span: string): string {
  return `00-${trace}-${span}-01`;
}
