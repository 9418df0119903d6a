// How a question looks, open or closed, in a list and in full.
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Icon } from "../icon.tsx";
import { Avatar, BackLink, useTick } from "../parts.tsx";
import type { Card, ClosedCard } from "../protocol.ts";
import { href } from "../route.ts";
import { now, state } from "../state.ts";
import { duration, moment, nameOf, revealed } from "../words.ts";

const KINDS = { text: "Question", choice: "Choice", edit: "Edit", approval: "Approval" };
const URGENT_MS = 60_000;

type View = "inbox" | "history";

export function InboxTabs({ view }: { view: View }): VNode {
  return (
    <nav class="segments" aria-label="Questions">
      <a href={href({ view: "inbox" })} aria-current={view === "inbox" ? "page" : undefined}>
        Open
      </a>
      <a href={href({ view: "history" })} aria-current={view === "history" ? "page" : undefined}>
        History
      </a>
    </nav>
  );
}

function TimeLeft({ deadline }: { deadline: number }): VNode {
  const left = Math.max(0, deadline - now());
  useTick(left < 3 * URGENT_MS ? 1000 : 15_000);
  return (
    <span class={left < URGENT_MS ? "time urgent" : "time"}>
      <Icon name="clock" />
      {left < 10_000 ? `${Math.ceil(left / 1000)} s` : duration(left)} left
    </span>
  );
}

export function outcomeOf({ outcome, answer }: ClosedCard): string {
  if (outcome !== "answered") return { expired: "Expired", withdrawn: "Withdrawn", unused: "Not used" }[outcome];
  if (answer?.approved === undefined) return "Answered";
  return answer.approved ? `Approved${answer.arguments ? " with changes" : ""}` : "Rejected";
}

function Standing({ card }: { card: Card | ClosedCard }): VNode | null {
  if (!("outcome" in card)) return card.deadline === undefined ? null : <TimeLeft deadline={card.deadline} />;
  const tone = card.outcome !== "answered" ? "" : card.answer?.approved === false ? "bad" : "good";
  return <span class={`tag ${tone}`}>{outcomeOf(card)}</span>;
}

export function QuestionRow(props: { card: Card | ClosedCard; view: View; chosen: boolean; tabStop: boolean }): VNode {
  const { card, view, chosen, tabStop } = props;
  const unread = view === "inbox" && !state.read.has(card.id);
  return (
    <li>
      <a
        id={`row-${card.id}`}
        class={unread ? "row unread" : "row"}
        href={href({ view, id: card.id })}
        aria-current={chosen || undefined}
        tabIndex={tabStop ? 0 : -1}
      >
        <span class="row-top">
          <span class="row-name">
            {unread && <span class="unseen">Unread: </span>}
            {nameOf(card.chain.at(-1))} · {KINDS[card.question.kind]}
          </span>
          <Standing card={card} />
        </span>
        <span class="row-text">{card.question.question.slice(0, 200)}</span>
      </a>
    </li>
  );
}

export function QuestionSheet(props: { card: Card | ClosedCard; view: View; children: ComponentChildren }): VNode {
  const { question, chain, code, askedAt, id } = props.card;
  const heading = useRef<HTMLHeadingElement>(null);
  const asker = chain.at(-1) ?? "";
  const [user, ...between] = chain.slice(0, -1);
  // The control that had the focus has gone with the question before.
  useLayoutEffect(() => {
    if (document.activeElement === document.body) heading.current?.focus({ preventScroll: true });
  }, [id]);
  return (
    <article class="sheet">
      <BackLink to={{ view: props.view }}>All questions</BackLink>
      <header class="asker">
        <Avatar jid={asker} />
        <div>
          <strong>{asker}</strong>
          <span class="hint">
            {user &&
              `for ${user === state.jid ? "you" : user}${between.map((jid) => `, via ${nameOf(jid)}`).join("")} · `}
            {moment(askedAt)}
            {code && " · "}
            {code && <code title="Its code in a chat app">{code}</code>}
          </span>
        </div>
        <Standing card={props.card} />
      </header>
      <h2 class={question.question.length > 240 ? "asked long" : "asked"} ref={heading} tabIndex={-1}>
        {question.question}
      </h2>
      {question.context && <Passage title="Context">{question.context}</Passage>}
      {props.children}
    </article>
  );
}

export function Passage({ title, children }: { title: string; children: string }): VNode {
  return (
    <section>
      <h3 class="label">{title}</h3>
      <p class="passage">{children}</p>
    </section>
  );
}

/** Every argument in full. A string is shown as it reads, and all else as JSON. */
export function Arguments({ title, values }: { title: string; values: object }): VNode {
  const entries = Object.entries(values);
  return (
    <section>
      <h3 class="label">{title}</h3>
      {entries.length === 0 && <p class="passage muted">None.</p>}
      <dl class="arguments">
        {entries.map(([name, value]) => (
          <div key={name}>
            <dt>{revealed(name)}</dt>
            <dd class={typeof value === "string" && value ? "" : "json"}>
              {revealed(typeof value === "string" && value ? value : JSON.stringify(value, null, 2))}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
