// All that the page knows, and how the gateway's events change it.
import { useLayoutEffect, useState } from "preact/hooks";
import type { Card, Chat, ClosedCard, Event, Exchange, SessionInfo, Status } from "./protocol.ts";
import { currentRoute, href, type Route } from "./route.ts";
import { load, save } from "./saved.ts";

const MAX_CLOSED = 200;

export interface State {
  /** Absent until the gateway has answered once. */
  session?: SessionInfo | undefined;
  /** Why the person is looking at the sign-in form, or cannot connect. */
  problem?: string | undefined;
  connection: "connecting" | "open" | "lost";
  /** Counts the connections, so that views know when to load again. */
  epoch: number;
  route: Route | undefined;
  jid: string;
  operator: boolean;
  /** The gateway's clock minus this browser's. */
  skewMs: number;
  status: Status;
  cards: Map<string, Card>;
  read: Set<string>;
  /** The newest of those that closed while this page was open. */
  closed: Map<string, ClosedCard>;
  chats: Map<string, Chat>;
  /** The exchanges of the chat on show. */
  thread?: { chat: string; exchanges: Map<string, Exchange> } | undefined;
  toast?: { text: string } | undefined;
}

export function signedOut(): Omit<State, "session" | "route"> {
  return {
    connection: "connecting",
    epoch: 0,
    jid: "",
    operator: false,
    skewMs: 0,
    status: { away: false, linked: true, peers: [] },
    cards: new Map(),
    read: new Set(),
    closed: new Map(),
    chats: new Map(),
    thread: undefined,
    problem: undefined,
    toast: undefined,
  };
}

/** Changed in place, and only through this module. Every change renders the page, whose lists are all bounded. */
export const state: State = { ...signedOut(), route: currentRoute() };

let render = (): void => {};

/** For the root component. */
export function useRenderOnChange(): void {
  const [, setCount] = useState(0);
  useLayoutEffect(() => {
    render = () => setCount((count) => count + 1);
  }, []);
}

export function update(changes: Partial<State> = {}): void {
  Object.assign(state, changes);
  render();
}

export function go(route: Route, { replace = false } = {}): void {
  history[replace ? "replaceState" : "pushState"](null, "", href(route));
  update({ route });
}

export function toast(text: string): void {
  update({ toast: { text } });
}

/** By the gateway's clock. */
export function now(): number {
  return Date.now() + state.skewMs;
}

export function draftKey(id: string): string {
  return `${state.jid} draft ${id}`;
}

/** Whether a question could have arisen from the message for which one of the person's own chats waits. */
export function mayBeFor({ chain, askedAt }: Card, { agent, waiting, updatedAt }: Chat): boolean {
  return waiting !== undefined && chain[0] === state.jid && chain[1] === agent && askedAt >= updatedAt;
}

export function markRead(id: string): void {
  if (state.read.has(id)) return;
  const read = [...state.read, id].filter((known) => state.cards.has(known) || known === id);
  save(`${state.jid} read`, read);
  update({ read: new Set(read) });
}

/** Also when another tab has read something. */
export function reloadRead(): void {
  update({ read: new Set(load<string[]>(`${state.jid} read`) ?? state.read) });
}

export function apply(event: Exclude<Event, { type: "result" }>): void {
  const { cards, closed, chats, thread } = state;
  switch (event.type) {
    case "hello": {
      const { jid, operator, status } = event;
      const lists = { cards: byId(event.cards), chats: byId(event.chats) };
      update({ jid, operator, status, ...lists, skewMs: event.now - Date.now() });
      update({ connection: "open", epoch: state.epoch + 1, problem: undefined });
      reloadRead();
      break;
    }
    case "status":
      state.status = event.status;
      break;
    case "opened":
      cards.set(event.card.id, event.card);
      break;
    case "closed": {
      const { id, outcome } = event.card;
      cards.delete(id);
      const [oldest = ""] = closed.set(id, event.card).keys();
      if (closed.size > MAX_CLOSED) closed.delete(oldest);
      if (outcome === "answered") save(draftKey(id), undefined);
      if (outcome === "unused") toast("Your answer was not used: someone else was first, or the question had closed.");
      break;
    }
    case "chat":
      chats.set(event.chat.id, event.chat);
      break;
    case "chatRemoved":
      chats.delete(event.id);
      save(draftKey(event.id), undefined);
      break;
    case "exchange":
      if (thread?.chat === event.exchange.chat) thread.exchanges.set(event.exchange.id, event.exchange);
      break;
    case "text": {
      const exchange = thread?.chat === event.chat ? thread.exchanges.get(event.id) : undefined;
      if (exchange) exchange.text = exchange.text.slice(0, event.at) + event.text;
    }
  }
}

function byId<T extends { id: string }>(items: T[]): Map<string, T> {
  return new Map(items.map((item) => [item.id, item]));
}
