import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { ClosedCard } from "../protocol.ts";
import { load } from "../saved.ts";
import { draftKey } from "../state.ts";
import { moment } from "../words.ts";
import type { Draft } from "./answer-form.tsx";
import { Arguments, outcomeOf, Passage, QuestionSheet } from "./question.tsx";

const WHY = {
  answered: "",
  unused: " Before your answer arrived, someone else answered or the question closed.",
  withdrawn: " Someone else answered first, or the asker no longer needs it.",
  expired: " Its time ran out before anyone answered.",
};

/** A question that needs nothing more. What the person had begun to write stays there to be copied. */
export function ClosedSheet({ card, view }: { card: ClosedCard; view: "inbox" | "history" }): VNode {
  const { question, answer, outcome, closedAt, id } = card;
  const unsent = answer ? undefined : load<Draft>(draftKey(id))?.text;
  const draft = useRef<HTMLTextAreaElement>(null);
  // Someone who was typing when the question closed types on for a moment, and those keys must not be shortcuts.
  useLayoutEffect(() => void (view === "inbox" && draft.current?.focus()), []);
  return (
    <QuestionSheet card={card} view={view}>
      {question.kind === "approval" && question.arguments && (
        <Arguments title={answer?.arguments ? "Arguments asked for" : "Arguments"} values={question.arguments} />
      )}
      {answer?.arguments && <Arguments title="Arguments approved" values={answer.arguments} />}
      {answer?.text && (
        <Passage title={question.kind === "approval" ? "Your reason" : "Your answer"}>{answer.text}</Passage>
      )}
      <p class="ending" role="status">
        {outcomeOf(card)}, {moment(closedAt)}.{WHY[outcome]}
        {outcome === "answered" && answer?.remember && " You asked for it to be remembered."}
      </p>
      {unsent && (
        <label class="field">
          <span class="label">Your unsent draft</span>
          <textarea class="passage" ref={draft} readOnly value={unsent} />
        </label>
      )}
    </QuestionSheet>
  );
}
