import { codeOf, copyText, exportSpan, isTracing, type TraceContext } from "@threadbus/core";

const CAPACITY = 2000;

/** One stretch of an agent's work. It holds no message text. */
export interface Span {
  /** Shared by all that is done, in any agent, for one user's request. */
  trace: string;
  id: string;
  parent?: string | undefined;
  agent: string;
  /** A `turn` handles a message; a `request` waits for an agent, and a `question` for a person. */
  kind: "turn" | "request" | "question" | "tool" | "model";
  /** The sender, the addressee, the tool or the model. */
  name: string;
  /** In milliseconds since 1970. */
  start: number;
  end?: number;
  /** `ok`, or the code of the failure. */
  outcome?: string;
}

/** A span that has begun. */
export interface OpenSpan extends TraceContext {
  /** Runs code under it. */
  within<T>(work: () => T): T;
  /** Ends it, with the error if it failed. Only the first call counts. */
  end(error?: unknown, attributes?: Record<string, number>): void;
}

/** The names, kinds and attributes of OpenTelemetry's conventions. */
function exported({
  kind,
  name,
  agent,
}: Pick<Span, "kind" | "name" | "agent">): [string, "SERVER" | "CLIENT" | "INTERNAL", Record<string, string>] {
  const own = { "threadbus.agent": agent };
  if (kind === "turn") return [`turn ${agent}`, "SERVER", { ...own, "threadbus.sender": name }];
  if (kind === "tool")
    return [
      `execute_tool ${name}`,
      "INTERNAL",
      { ...own, "gen_ai.operation.name": "execute_tool", "gen_ai.tool.name": name },
    ];
  if (kind === "model")
    return [`chat ${name}`, "CLIENT", { ...own, "gen_ai.operation.name": "chat", "gen_ai.request.model": name }];
  return [kind, "CLIENT", { ...own, "threadbus.to": name }];
}

/** What an agent is doing, for its operators, its metrics and OpenTelemetry. */
export class Activity {
  readonly tokens = { input: 0, output: 0 };
  /** Absent when the agent has no operators to show them to. */
  readonly #spans: Span[] | undefined;
  readonly #observers = new Set<(span: Span) => void>();

  constructor(keep: boolean) {
    this.#spans = keep ? [] : undefined;
  }

  /** Spans cost nothing while nobody looks. */
  get watched(): boolean {
    return this.#spans !== undefined || this.#observers.size > 0 || isTracing();
  }

  /** Is told of each span that ends, until the returned function is called. */
  observe(observer: (span: Span) => void): () => void {
    this.#observers.add(observer);
    return () => void this.#observers.delete(observer);
  }

  /** The ids in `fields` give way to OpenTelemetry's, if that is in use. */
  begin(fields: Omit<Span, "start" | "parent">, parent: TraceContext | "active" | undefined): OpenSpan {
    const outer = exportSpan(...exported(fields), parent);
    const above = parent === "active" ? undefined : parent;
    const { trace, id } = outer ?? fields;
    const span: Span = {
      trace: copyText(trace),
      id: copyText(id),
      parent: above && copyText(above.id),
      agent: fields.agent,
      kind: fields.kind,
      name: copyText(fields.name),
      start: Date.now(),
    };
    if ((this.#spans?.push(span) ?? 0) > CAPACITY) this.#spans?.shift();
    return {
      trace: span.trace,
      id: span.id,
      sampled: (outer ?? above)?.sampled ?? true,
      within: outer?.within ?? ((work) => work()),
      end: (error, attributes) => {
        if (span.outcome) return;
        const failure = error === undefined ? undefined : (codeOf(error) ?? "failed");
        Object.assign(span, { end: Date.now(), outcome: failure ?? "ok" });
        outer?.end(failure, attributes);
        for (const observer of this.#observers) observer(span);
      },
    };
  }

  /** The newest spans of one trace, or else the newest turns. */
  list(trace: string | undefined, limit: number): Span[] {
    return (this.#spans ?? []).filter((span) => (trace ? span.trace === trace : span.kind === "turn")).slice(-limit);
  }
}
