import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { BackLink, IconButton, Problem, useAction } from "../parts.tsx";
import type { Chat } from "../protocol.ts";
import { call } from "../socket.ts";
import { go, state, update } from "../state.ts";
import { Composer } from "./composer.tsx";
import { ExchangeView } from "./exchange.tsx";

/** Within this many pixels of the end, the view follows new text. */
const FOLLOW_PX = 60;

export function Conversation({ chat }: { chat: Chat }): VNode {
  const [older, setOlder] = useState<string>();
  const loading = useAction();
  const removal = useAction();
  const scroller = useRef<HTMLDivElement>(null);
  const following = useRef(true);
  const load = (after?: string): void =>
    loading.run(() =>
      call("exchanges", { chat: chat.id, after }, ({ items, next }) => {
        if (!scroller.current) return;
        const kept = after ? (state.thread?.exchanges ?? []) : [];
        update({
          thread: { chat: chat.id, exchanges: new Map([...kept, ...items.map((one) => [one.id, one] as const)]) },
        });
        setOlder(next);
      }),
    );
  useLayoutEffect(() => load(), [state.epoch]);
  const exchanges =
    state.thread?.chat === chat.id ? [...state.thread.exchanges.values()].sort((a, b) => a.at - b.at) : [];
  useLayoutEffect(() => {
    following.current ||= chat.waiting !== undefined;
  }, [chat.waiting]);
  const follow = (): void => {
    if (following.current) scroller.current?.scrollTo({ top: scroller.current.scrollHeight });
  };
  useLayoutEffect(follow);
  // A phone's keyboard, or a message of several lines, takes room from below.
  useLayoutEffect(() => {
    const observer = new ResizeObserver(follow);
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);
  const onScroll = (event: Event): void => {
    const { scrollHeight, scrollTop, clientHeight } = event.currentTarget as HTMLElement;
    following.current = scrollHeight - scrollTop - clientHeight < FOLLOW_PX;
  };
  const remove = (): void => {
    if (!confirm("Delete this chat?")) return;
    removal.run(() => call("removeChat", { chat: chat.id }, () => go({ view: "chat" }, { replace: true })));
  };
  const peer = state.status.peers.find(({ jid }) => jid === chat.agent);
  return (
    <>
      <header class="chat-head">
        <BackLink to={{ view: "chat", id: "all" }}>Chats</BackLink>
        <h2>{chat.agent}</h2>
        {peer && peer.presence !== "unknown" && (
          <span class="presence">
            <span class={`dot ${peer.presence}`} />
            {peer.presence}
          </span>
        )}
        <IconButton icon="bin" label="Delete this chat" onClick={remove} />
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the keyboard must reach it */}
      <div class="messages" ref={scroller} role="log" aria-label="Messages" tabIndex={0} onScroll={onScroll}>
        <div class="column">
          {older && (
            <button type="button" class="quiet more" onClick={() => load(older)}>
              Show earlier messages
            </button>
          )}
          {exchanges.map((exchange) => (
            <ExchangeView key={exchange.id} exchange={exchange} chat={chat} />
          ))}
          <Problem text={loading.problem ?? removal.problem} />
        </div>
      </div>
      <Composer agent={chat.agent} chat={chat} />
    </>
  );
}
