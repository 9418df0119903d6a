import type { VNode } from "preact";
import { Icon } from "../icon.tsx";
import { BackLink, Empty, Problem } from "../parts.tsx";
import type { Span } from "../protocol.ts";
import { call } from "../socket.ts";
import { now } from "../state.ts";
import { duration, moment, nameOf } from "../words.ts";
import { usePolled } from "./polling.ts";
import { timeline } from "./spans.ts";

const LOOKS = {
  turn: { icon: "chat", word: "agent" },
  request: { icon: "chat", word: "agent" },
  tool: { icon: "tool", word: "tool" },
  model: { icon: "chat", word: "model" },
  question: { icon: "person", word: "person" },
} as const;

export function Outcome({ span: { outcome } }: { span: Span }): VNode {
  const tone = outcome === "ok" ? "good" : outcome === undefined ? "busy" : outcome === "cancelled" ? "" : "bad";
  return <span class={`tag ${tone}`}>{outcome === "ok" ? "done" : (outcome?.replaceAll("_", " ") ?? "running")}</span>;
}

export function Timeline({ trace }: { trace: string }): VNode {
  const { value, problem } = usePolled(() => call("timeline", { trace }));
  const rows = timeline(value ?? []);
  const first = rows[0]?.span;
  const start = Math.min(...rows.map(({ span }) => span.start));
  const length = Math.max(1, ...rows.map(({ span }) => (span.end ?? now()) - start));
  const percent = (ms: number): string => `${(100 * ms) / length}%`;
  return (
    <div class="page">
      <BackLink to={{ view: "team" }}>Team</BackLink>
      <Problem text={problem} />
      {value && !first && (
        <Empty icon="clock" title="No record of this request">
          Agents keep only their latest work, and forget it when they restart.
        </Empty>
      )}
      {first && (
        <section>
          <h2>
            {first.name} asked {nameOf(first.agent)}
          </h2>
          <p class="muted">
            {moment(start)} · {duration(length)} · trace <code>{trace}</code>
          </p>
          <ol class="timeline" aria-label="Timeline">
            {rows.map(({ span, depth }) => {
              const took = (span.end ?? now()) - span.start;
              const { icon, word } = LOOKS[span.kind] ?? LOOKS.turn;
              return (
                <li key={`${span.id} ${span.start}`} class={word}>
                  <span class="step" style={{ "--depth": Math.min(depth, 8) }}>
                    <Icon name={icon} />
                    <span>{span.kind === "turn" ? span.agent : span.name}</span>
                    <span class="hint">{word}</span>
                  </span>
                  <span class="track">
                    <span style={{ left: percent(span.start - start), width: percent(took) }} />
                  </span>
                  <span class="took">{duration(took)}</span>
                  <Outcome span={span} />
                </li>
              );
            })}
          </ol>
        </section>
      )}
    </div>
  );
}
