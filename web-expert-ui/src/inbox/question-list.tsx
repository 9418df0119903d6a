import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useKeys } from "../parts.tsx";
import type { Card } from "../protocol.ts";
import { go } from "../state.ts";
import { QuestionRow } from "./question.tsx";

/** Rows are added in steps of this many, so that a long inbox costs no more to draw than a short one. */
const STEP = 100;

export function QuestionList(props: { cards: Card[]; view: "inbox" | "history"; chosen: string | undefined }): VNode {
  const { cards, view, chosen } = props;
  const [limit, setLimit] = useState(STEP);
  const moved = useRef(false);
  const position = cards.findIndex(({ id }) => id === chosen);
  const shown = cards.slice(0, Math.max(limit, Math.ceil((position + 2) / STEP) * STEP));
  const move = (by: number): void => {
    const next = cards[position < 0 ? 0 : position + by];
    moved.current = next !== undefined;
    if (next) go({ view, id: next.id }, { replace: true });
  };
  useKeys({ j: () => move(1), k: () => move(-1) });
  useLayoutEffect(() => {
    const row = document.getElementById(`row-${chosen}`);
    if (moved.current) row?.focus();
    else row?.scrollIntoView({ block: "nearest" });
    moved.current = false;
  }, [chosen]);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    move(event.key === "ArrowDown" ? 1 : -1);
  };
  return (
    <>
      <ul class="rows" onKeyDown={onKeyDown}>
        {shown.map((card, index) => (
          <QuestionRow
            key={card.id}
            card={card}
            view={view}
            chosen={index === position}
            tabStop={index === Math.max(0, position)}
          />
        ))}
      </ul>
      {shown.length < cards.length && (
        <button type="button" class="quiet more" onClick={() => setLimit(shown.length + STEP)}>
          Show more ({cards.length - shown.length} left)
        </button>
      )}
    </>
  );
}
