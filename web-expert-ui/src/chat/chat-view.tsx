import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Icon } from "../icon.tsx";
import { Avatar, BackLink } from "../parts.tsx";
import type { Chat } from "../protocol.ts";
import { href, type Route } from "../route.ts";
import { state } from "../state.ts";
import { moment, nameOf } from "../words.ts";
import { Composer } from "./composer.tsx";
import { Conversation } from "./conversation.tsx";

/** `#/chat` is a new chat, and `#/chat/all` the list, which a narrow screen shows on its own. */
export function ChatView({ route }: { route: Route }): VNode {
  const chats = [...state.chats.values()].sort((a, b) => b.updatedAt - a.updatedAt);
  const chat = state.chats.get(route.id ?? "");
  return (
    <div class={`panes ${route.id === "all" ? "on-list" : "on-detail"}`}>
      <section class="list" aria-label="Chats">
        <div class="list-head">
          <a class="button" href={href({ view: "chat" })}>
            <Icon name="plus" />
            New chat
          </a>
        </div>
        <div class="list-body">
          <ul class="rows">
            {chats.map((one) => (
              <ChatRow key={one.id} chat={one} chosen={one === chat} />
            ))}
          </ul>
          {chats.length === 0 && <p class="list-note">Your chats appear here.</p>}
        </div>
      </section>
      <div class="detail chat" key={chat?.id}>
        {chat ? <Conversation chat={chat} /> : <NewChat />}
      </div>
    </div>
  );
}

function ChatRow({ chat, chosen }: { chat: Chat; chosen: boolean }): VNode {
  return (
    <li>
      <a class="row" href={href({ view: "chat", id: chat.id })} aria-current={chosen || undefined}>
        <span class="row-top">
          <span class="row-name">{nameOf(chat.agent)}</span>
          <span class="time">{chat.waiting ? "Waiting…" : moment(chat.updatedAt)}</span>
        </span>
        <span class="row-text">{chat.title}</span>
      </a>
    </li>
  );
}

function NewChat(): VNode {
  const { peers } = state.status;
  const [chosen, setChosen] = useState(peers[0]?.jid);
  const [typed, setTyped] = useState("");
  const other = typed.trim() && (typed.includes("@") ? typed.trim() : `${typed.trim()}@${state.session?.domain}`);
  return (
    <>
      {state.chats.size > 0 && <BackLink to={{ view: "chat", id: "all" }}>Chats</BackLink>}
      <div class="messages">
        <div class="column opening">
          <h2>What would you like to ask?</h2>
          <fieldset class="agents">
            <legend class="unseen">Agent</legend>
            {peers.map(({ jid, presence, description }) => (
              <label key={jid}>
                <input
                  type="radio"
                  name="agent"
                  checked={!other && chosen === jid}
                  onChange={() => {
                    setChosen(jid);
                    setTyped("");
                  }}
                />
                <Avatar jid={jid} />
                <span>
                  <strong>{nameOf(jid)}</strong>
                  <span class="hint">{description || jid}</span>
                </span>
                {presence !== "unknown" && (
                  <span class={`dot ${presence}`} role="img" aria-label={presence} title={presence} />
                )}
              </label>
            ))}
          </fieldset>
          <details class="other" open={peers.length === 0}>
            <summary>Another agent</summary>
            <input
              aria-label="The agent's address"
              placeholder={`name@${state.session?.domain}`}
              autocapitalize="none"
              spellcheck={false}
              value={typed}
              onInput={(event) => setTyped(event.currentTarget.value)}
            />
          </details>
        </div>
      </div>
      <Composer agent={other || (chosen ?? "")} />
    </>
  );
}
