// OpenTelemetry, for programs that have registered a tracer provider. Others never load its API.
import type * as OpenTelemetry from "@opentelemetry/api";

/** A place in a trace (W3C Trace Context). */
export interface TraceContext {
  trace: string;
  id: string;
  sampled: boolean;
}

export interface ExportedSpan extends TraceContext {
  /** Makes it the parent of whatever instrumented code `work` runs. */
  within<T>(work: () => T): T;
  /** `failure` is an error's code. */
  end(failure: string | undefined, attributes?: OpenTelemetry.Attributes): void;
}

let api: typeof OpenTelemetry | undefined;

/** Notices a provider that has been registered by now. */
export async function loadTracing(): Promise<void> {
  if (Symbol.for("opentelemetry.js.api.1") in globalThis) api ??= await import("@opentelemetry/api");
}

export function isTracing(): boolean {
  return api !== undefined;
}

export function formatTraceparent({ trace, id, sampled }: TraceContext): string {
  return `00-${trace}-${id}-${sampled ? "01" : "00"}`;
}

export function parseTraceparent(text: string | undefined): TraceContext | undefined {
  const [, trace, id, flags] = /^[\da-f]{2}-([\da-f]{32})-([\da-f]{16})-([\da-f]{2})$/.exec(text ?? "") ?? [];
  return trace && id && flags ? { trace, id, sampled: (Number.parseInt(flags, 16) & 1) === 1 } : undefined;
}

/** Starts a span under `parent`, under the caller's own active span, or as a root. */
export function exportSpan(
  name: string,
  kind: keyof typeof OpenTelemetry.SpanKind,
  attributes: OpenTelemetry.Attributes,
  parent: TraceContext | "active" | undefined,
): ExportedSpan | undefined {
  if (!api) return undefined;
  const { trace, context, ROOT_CONTEXT, SpanKind, SpanStatusCode } = api;
  const remote = ({ trace: traceId, id: spanId, sampled }: TraceContext): OpenTelemetry.Context =>
    trace.setSpanContext(ROOT_CONTEXT, { traceId, spanId, traceFlags: Number(sampled), isRemote: true });
  const outer = parent === "active" ? context.active() : parent ? remote(parent) : ROOT_CONTEXT;
  const span = trace.getTracer("threadbus").startSpan(name, { kind: SpanKind[kind], attributes }, outer);
  const own = span.spanContext();
  // Without a provider, the API hands back an empty context or the parent's own.
  if (!trace.isSpanContextValid(own) || own.spanId === trace.getSpanContext(outer)?.spanId) return undefined;
  return {
    trace: own.traceId,
    id: own.spanId,
    sampled: (own.traceFlags & 1) === 1,
    within: (work) => context.with(trace.setSpan(outer, span), work),
    end(failure, more = {}) {
      if (failure) span.setAttribute("error.type", failure).setStatus({ code: SpanStatusCode.ERROR });
      span.setAttributes(more).end();
    },
  };
}
