import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { BackLink, Empty, useDocumentEvent } from "../parts.tsx";
import type { Card } from "../protocol.ts";
import { isWide, type Route } from "../route.ts";
import { go, markRead, mayBeFor, state, toast } from "../state.ts";
import { nameOf } from "../words.ts";
import { AnswerForm } from "./answer-form.tsx";
import { ClosedSheet } from "./closed-sheet.tsx";
import { InboxTabs, QuestionSheet } from "./question.tsx";
import { QuestionList } from "./question-list.tsx";

/** With fewer questions than this, a search field is only in the way. */
const SEARCH_FROM = 8;

function matching(search: string): Card[] {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const fits = ({ question, chain, code }: Card): boolean => {
    const text = [question.question, question.context, code, ...chain].join(" ").toLowerCase();
    return words.every((word) => text.includes(word));
  };
  const all = [...state.cards.values()];
  return (words.length > 0 ? all.filter(fits) : all).sort((a, b) => a.askedAt - b.askedAt);
}

export function InboxView({ route }: { route: Route }): VNode {
  const [search, setSearch] = useState("");
  const cards = matching(search);
  const card = state.cards.get(route.id ?? "");
  const first = cards[0]?.id;
  // Only an empty pane is filled. A question never takes the place of one that the person may be typing into.
  useLayoutEffect(() => {
    if (!route.id && first && isWide()) go({ view: "inbox", id: first }, { replace: true });
  }, [route, first]);
  const see = (): void => {
    if (card && document.visibilityState === "visible") markRead(card.id);
  };
  useLayoutEffect(see, [card]);
  useDocumentEvent("visibilitychange", see);

  const moveOn = (sent: Card): void => {
    toast(`Sent to ${nameOf(sent.chain.at(-1))}`);
    if (state.route?.id !== sent.id) return;
    const rest = cards.filter(({ id }) => state.cards.has(id));
    const next = cards.slice(cards.indexOf(sent)).find(({ id }) => state.cards.has(id)) ?? rest.at(-1);
    const own = [...state.chats.values()].find((chat) => mayBeFor(sent, chat));
    const back = route.from ?? (next ? undefined : own?.id);
    go(back ? { view: "chat", id: back } : { view: "inbox", id: next?.id }, { replace: true });
  };
  return (
    <div class={`panes ${route.id ? "on-detail" : "on-list"}`}>
      <section class="list" aria-label="Open questions">
        <div class="list-head">
          <InboxTabs view="inbox" />
          {(state.cards.size >= SEARCH_FROM || search) && (
            <input
              type="search"
              aria-label="Search the open questions"
              placeholder="Search"
              value={search}
              onInput={(event) => setSearch(event.currentTarget.value)}
            />
          )}
        </div>
        <div class="list-body">
          <QuestionList cards={cards} view="inbox" chosen={route.id} />
          {cards.length === 0 && <p class="list-note">{search ? "No question matches." : "No open questions."}</p>}
          {state.cards.size === 0 && !route.id && <NoOpenQuestion id={undefined} />}
        </div>
        <p class="list-foot hint keys">
          <kbd>J</kbd> next · <kbd>K</kbd> previous · <kbd>Esc</kbd> leaves a field
        </p>
      </section>
      <div class="detail" key={route.id}>
        {card ? (
          <QuestionSheet card={card} view="inbox">
            <AnswerForm card={card} onSent={() => moveOn(card)} />
          </QuestionSheet>
        ) : (
          <NoOpenQuestion id={route.id} />
        )}
      </div>
    </div>
  );
}

function NoOpenQuestion({ id }: { id: string | undefined }): VNode {
  const closed = state.closed.get(id ?? "");
  if (closed) return <ClosedSheet card={closed} view="inbox" />;
  if (id) {
    return (
      <>
        <BackLink to={{ view: "inbox" }}>All questions</BackLink>
        <Empty icon="inbox" title="This question is not open">
          If it was yours, History says how it ended.
        </Empty>
      </>
    );
  }
  if (state.cards.size > 0) return <Empty icon="inbox" title="Choose a question" />;
  return (
    <Empty icon="check" title="Nothing is waiting for you">
      {state.status.away
        ? "You are away, so questions go to others first."
        : "When an agent needs your knowledge or your approval, its question appears here."}
    </Empty>
  );
}
