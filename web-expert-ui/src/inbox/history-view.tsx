import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { BackLink, Empty, Problem, useAction } from "../parts.tsx";
import type { ClosedCard, Page } from "../protocol.ts";
import { isWide, type Route } from "../route.ts";
import { call } from "../socket.ts";
import { go, state } from "../state.ts";
import { ClosedSheet } from "./closed-sheet.tsx";
import { InboxTabs } from "./question.tsx";
import { QuestionList } from "./question-list.tsx";

export function HistoryView({ route }: { route: Route }): VNode {
  const [loaded, setLoaded] = useState<Page<ClosedCard>>();
  const { problem, run } = useAction();
  const load = (earlier?: Page<ClosedCard>): void =>
    run(async () => {
      const { items, next } = await call("history", { after: earlier?.next });
      setLoaded({ items: [...(earlier?.items ?? []), ...items], next });
    });
  useEffect(() => load(), [state.epoch]);
  const byId = new Map([...(loaded?.items ?? []).map((card) => [card.id, card] as const), ...state.closed]);
  const cards = [...byId.values()].sort((a, b) => b.closedAt - a.closedAt);
  const card = byId.get(route.id ?? "");
  const first = loaded && cards[0]?.id;
  useLayoutEffect(() => {
    if (!route.id && first && isWide()) go({ view: "history", id: first }, { replace: true });
  }, [route, first]);
  return (
    <div class={`panes ${route.id ? "on-detail" : "on-list"}`}>
      <section class="list" aria-label="Closed questions">
        <div class="list-head">
          <InboxTabs view="history" />
        </div>
        <div class="list-body">
          <QuestionList cards={cards} view="history" chosen={route.id} />
          <Problem text={problem} />
          {loaded && cards.length === 0 && <p class="list-note">No closed questions.</p>}
          {loaded?.next && (
            <button type="button" class="quiet more" onClick={() => load(loaded)}>
              Show older
            </button>
          )}
        </div>
      </section>
      <div class="detail" key={route.id}>
        {card && <ClosedSheet card={card} view="history" />}
        {!card && <BackLink to={{ view: "history" }}>All questions</BackLink>}
        {!card && loaded && (
          <Empty icon="clock" title={cards.length > 0 ? "Choose a question" : "No history yet"}>
            Questions that you answered, and those that ended without you, stay here for 90 days.
          </Empty>
        )}
      </div>
    </div>
  );
}
