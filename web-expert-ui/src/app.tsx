import type { VNode } from "preact";
import { useEffect, useLayoutEffect } from "preact/hooks";
import { canOfferNotifications, offerNotifications, unreadCount } from "./attention.ts";
import { ChatView } from "./chat/chat-view.tsx";
import { Icon } from "./icon.tsx";
import { HistoryView } from "./inbox/history-view.tsx";
import { InboxView } from "./inbox/inbox-view.tsx";
import { Avatar, Empty, IconButton } from "./parts.tsx";
import { href, type Route } from "./route.ts";
import { signOut } from "./session.ts";
import { SignIn } from "./sign-in.tsx";
import { call } from "./socket.ts";
import { go, state, toast, update, useRenderOnChange } from "./state.ts";
import { TeamView } from "./team/team-view.tsx";
import { switchTheme } from "./theme.ts";

const TOAST_MS = 4000;
const VIEWS = {
  chat: { title: "Chat", View: ChatView },
  inbox: { title: "Inbox", View: InboxView },
  history: { title: "History", View: HistoryView },
  team: { title: "Team", View: TeamView },
};

const complain = (error: Error): void => toast(error.message);

export function App(): VNode {
  useRenderOnChange();
  const { session, epoch, route } = state;
  const inside = epoch > 0;
  const unread = unreadCount();
  useLayoutEffect(() => {
    if (inside && !route) go({ view: state.cards.size > 0 ? "inbox" : "chat" }, { replace: true });
    const place = inside && route ? `${VIEWS[route.view].title} · ` : "";
    document.title = `${unread > 0 ? `(${unread}) ` : ""}${place}Threadbus`;
  }, [inside, route, unread]);
  if (inside && route) return <Shell route={route} />;
  return session && !session.jid ? <SignIn domain={session.domain} /> : <Connecting />;
}

function Connecting(): VNode {
  return (
    <main class="gate" aria-live="polite">
      <h1 class="unseen">Threadbus</h1>
      {state.connection === "lost" ? (
        <Empty icon="alert" title="The console cannot be reached">
          {state.problem ?? "This page keeps trying. Behind a proxy, check that it passes WebSockets on."}
        </Empty>
      ) : (
        <Empty icon="spinner" title="Connecting…" />
      )}
    </main>
  );
}

function Shell({ route }: { route: Route }): VNode {
  const { jid, status, session } = state;
  const { title, View } = VIEWS[route.view];
  return (
    <div class="shell">
      <header class="bar">
        <span class="brand">
          <img src="icon.svg" alt="" width={26} height={26} />
          Threadbus
        </span>
        <nav aria-label="Views">
          <Tab view="chat" current={route.view === "chat"} />
          <Tab view="inbox" current={route.view === "inbox" || route.view === "history"} count={state.cards.size} />
          {state.operator && <Tab view="team" current={route.view === "team"} />}
        </nav>
        <div class="bar-tools">
          <button
            type="button"
            class="availability"
            title={status.away ? "Become available" : "Go away: questions go to others first"}
            onClick={() => call("setAway", { away: !status.away }).catch(complain)}
          >
            <span class={`dot ${status.away ? "away" : "online"}`} />
            {status.away ? "Away" : "Available"}
          </button>
          {canOfferNotifications() && (
            <IconButton icon="bell" label="Turn on desktop notifications" onClick={offerNotifications} />
          )}
          <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
          <span class="account">
            <Avatar jid={jid} />
            {jid}
          </span>
          <IconButton icon="leave" label="Sign out" onClick={() => signOut().catch(complain)} />
        </div>
      </header>
      <aside aria-label="Notices">
        {session?.notice && <p class="banner">{session.notice}</p>}
        <div role="status">
          <Trouble />
        </div>
        <Toast />
      </aside>
      <main>
        <h1 class="unseen">{title}</h1>
        <View route={route} />
      </main>
    </div>
  );
}

function Tab({ view, current, count }: { view: "chat" | "inbox" | "team"; current: boolean; count?: number }): VNode {
  const lastChat = view === "chat" ? state.chats.get(state.thread?.chat ?? "") : undefined;
  return (
    <a href={href({ view, id: lastChat?.id })} aria-current={current ? "page" : undefined}>
      <Icon name={view} />
      {VIEWS[view].title}
      {count ? <span class="count">{count}</span> : null}
    </a>
  );
}

function Trouble(): VNode | null {
  const lost = state.connection !== "open";
  if (!lost && state.status.linked) return null;
  return (
    <p class="banner warning">
      <Icon name="spinner" />
      {lost
        ? `Reconnecting to the console. ${state.problem ?? "Your drafts are kept."}`
        : "Reconnecting to the XMPP server. What you send goes out when it is back."}
    </p>
  );
}

function Toast(): VNode {
  const shown = state.toast;
  useEffect(() => {
    const timer = shown && setTimeout(() => update({ toast: undefined }), TOAST_MS);
    return () => clearTimeout(timer);
  }, [shown]);
  return <div role="status">{shown && <p class="toast">{shown.text}</p>}</div>;
}
