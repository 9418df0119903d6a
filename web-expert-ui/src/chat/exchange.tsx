import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Icon } from "../icon.tsx";
import { Markdown, OutsideLink, safeUrl } from "../markdown.tsx";
import { Avatar, Problem, useAction } from "../parts.tsx";
import type { Chat, Exchange, Source, ToolCall } from "../protocol.ts";
import { href } from "../route.ts";
import { call } from "../socket.ts";
import { mayBeFor, state } from "../state.ts";
import { nameOf } from "../words.ts";

/** What the built-in tools do, while they run and afterwards. Any other tool is shown by its name. */
const DOINGS = new Map([
  ["retrieve_documents", ["Searching the documents", "Searched the documents"]],
  ["ask_human_expert", ["Asking an expert", "Asked an expert"]],
  ["send_to_agent", ["Asking another agent", "Asked another agent"]],
  ["send_to_agents_parallel", ["Asking other agents", "Asked other agents"]],
]);

export function ExchangeView({ exchange, chat }: { exchange: Exchange; chat: Chat }): VNode {
  const { asked, text, tools, sources, error } = exchange;
  const waiting = exchange.state === "waiting";
  return (
    <div class="exchange">
      {asked !== undefined && (
        <p class="said">
          <span class="unseen">You: </span>
          {asked}
        </p>
      )}
      <div class="reply" aria-busy={waiting}>
        <Avatar jid={chat.agent} />
        <div class="reply-body">
          <span class="unseen">{nameOf(chat.agent)}: </span>
          {tools.length > 0 && (
            <ul class="tools" aria-label="Tool activity">
              {tools.map((tool) => (
                <Tool key={tool.id} tool={tool} over={!waiting} answered={exchange.state === "answered"} />
              ))}
            </ul>
          )}
          {text && <Markdown text={text} />}
          {waiting && <Waiting exchange={exchange} chat={chat} />}
          {exchange.state === "stopped" && <p class="hint">You stopped this answer.</p>}
          {exchange.state === "answered" && !text && <p class="hint">The answer was empty.</p>}
          <Problem text={error} />
          {sources.length > 0 && <Sources sources={sources} />}
        </div>
      </div>
    </div>
  );
}

/** News of a tool's end may be lost, so the end of the exchange settles what still seems to run. */
function Tool({ tool, over, answered }: { tool: ToolCall; over: boolean; answered: boolean }): VNode {
  const standing = tool.state === "running" && over ? (answered ? "done" : "stopped") : tool.state;
  const doing = DOINGS.get(tool.name)?.[standing === "done" ? 1 : 0];
  return (
    <li class={standing}>
      <Icon name={standing === "running" ? "spinner" : standing === "done" ? "check" : "cross"} />
      {doing ?? <code>{tool.name}</code>}
      {(standing === "failed" || standing === "stopped") && ` (${standing})`}
    </li>
  );
}

/** Someone who is both the asker and the expert would otherwise wait for themselves. */
function Waiting({ exchange, chat }: { exchange: Exchange; chat: Chat }): VNode | null {
  const own = [...state.cards.values()].filter((card) => mayBeFor(card, chat));
  // With several chats waiting on one agent, the question that followed this message most closely is the likeliest.
  const [card] = own.sort((a, b) => a.askedAt - b.askedAt);
  if (card) {
    return (
      <div class="callout" role="status">
        <div>
          <strong>
            {nameOf(card.chain.at(-1))} {card.question.kind === "approval" ? "needs your approval" : "is asking you"}
          </strong>
          <p>{card.question.question.slice(0, 300)}</p>
        </div>
        <a class="button primary" href={href({ view: "inbox", id: card.id, from: chat.id })}>
          Answer in the inbox
          <Icon name="next" />
        </a>
      </div>
    );
  }
  if (state.status.peers.some(({ jid, presence }) => jid === chat.agent && presence === "offline")) {
    return <p class="hint">{nameOf(chat.agent)} is offline. Your message waits until it is back.</p>;
  }
  if (exchange.text || exchange.tools.some((tool) => tool.state === "running")) return null;
  return <span class="thinking" role="img" aria-label="Waiting for the answer" />;
}

function Sources({ sources }: { sources: Source[] }): VNode {
  const [open, setOpen] = useState<number>();
  const source = open === undefined ? undefined : sources[open];
  return (
    <div class="sources">
      <ul aria-label="Sources">
        {sources.map(({ title, uri, remembered }, index) => (
          <li key={index}>
            <button
              type="button"
              aria-expanded={index === open}
              onClick={() => setOpen(index === open ? undefined : index)}
            >
              <Icon name={remembered || uri?.startsWith("xmpp:") ? "person" : "page"} />
              <span>{title}</span>
              {uri && uri !== title && !uri.startsWith("xmpp:") && <span class="muted">{uri}</span>}
            </button>
          </li>
        ))}
      </ul>
      {source && <Excerpt key={open} source={source} />}
    </div>
  );
}

function Excerpt({ source: { excerpt, uri, remembered } }: { source: Source }): VNode {
  const { busy, problem, run } = useAction();
  const [forgotten, setForgotten] = useState(false);
  const forget = (): void => {
    if (!remembered || !confirm("Remove this remembered answer for everyone?")) return;
    run(() => call("forget", remembered).then(() => setForgotten(true)));
  };
  return (
    <div class="excerpt">
      <Markdown text={excerpt || "This source came without its text."} />
      {safeUrl(uri) && <OutsideLink to={uri}>Open the source</OutsideLink>}
      {remembered && !forgotten && (
        <button type="button" class="danger" aria-disabled={busy} onClick={forget}>
          <Icon name="bin" />
          Forget this answer
        </button>
      )}
      {forgotten && (
        <p class="hint" role="status">
          Forgotten. It will not be used again.
        </p>
      )}
      <Problem text={problem} />
    </div>
  );
}
