// Puts the spans that agents report, each of its own work, together into requests and timelines.
import type { Span } from "../protocol.ts";

/** The first turn of each trace, newest first. */
export function requestsIn(spans: Span[]): Span[] {
  const first = new Map<string, Span>();
  const rank = (a: Span, b: Span): number => Number(Boolean(a.parent)) - Number(Boolean(b.parent)) || a.start - b.start;
  for (const span of spans.toSorted(rank)) if (!first.has(span.trace)) first.set(span.trace, span);
  return [...first.values()].sort((a, b) => b.start - a.start);
}

/** Each span after the turn that caused it. A request is left out when the turn that served it is there to be seen. */
export function timeline(spans: Span[]): { span: Span; depth: number }[] {
  const served = ({ kind, parent, name }: Span): boolean =>
    kind === "request" && spans.some((turn) => turn.kind === "turn" && turn.parent === parent && turn.agent === name);
  const left = new Set(spans.filter((span) => !served(span)).sort((a, b) => a.start - b.start));
  const ids = new Set(spans.map(({ id }) => id));
  const rows: { span: Span; depth: number }[] = [];
  const place = (span: Span, depth: number): void => {
    if (!left.delete(span)) return;
    rows.push({ span, depth });
    for (const child of left) if (child.parent === span.id) place(child, depth + 1);
  };
  for (const span of left) if (!ids.has(span.parent ?? "")) place(span, 0);
  return rows;
}
