// How a question reaches someone who is looking at something else.
import type { Card, Event } from "./protocol.ts";
import { go, state, update } from "./state.ts";
import { nameOf } from "./words.ts";

let shown: { notification: Notification; id: string } | undefined;

export function unreadCount(): number {
  return [...state.cards.keys()].filter((id) => !state.read.has(id)).length;
}

/** A browser without notifications, as on a page without TLS, has nothing to offer. */
export function canOfferNotifications(): boolean {
  return "Notification" in window && Notification.permission === "default";
}

export async function offerNotifications(): Promise<void> {
  await Notification.requestPermission();
  update();
}

/** One notification stands for all the questions of a batch, and goes when its question does. */
export function announce(events: Event[]): void {
  if (shown && !state.cards.has(shown.id)) shown.notification.close();
  const fresh = events.flatMap((event) => (event.type === "opened" && isNews(event.card) ? [event.card] : []));
  const [card] = fresh;
  if (!card || state.status.away || document.hasFocus()) return;
  if (!("Notification" in window) || Notification.permission !== "granted") return;
  const title = fresh.length > 1 ? `${fresh.length} new questions` : `${nameOf(card.chain.at(-1))} has a question`;
  try {
    // The tag makes one of the notifications that several tabs raise.
    const notification = new Notification(title, { body: card.question.question.slice(0, 200), tag: card.id });
    notification.onclick = () => {
      focus();
      go({ view: "inbox", id: card.id });
    };
    shown?.notification.close();
    shown = { notification, id: card.id };
  } catch {
    // Chrome on Android allows notifications only from a service worker. The title still counts the question.
  }
}

function isNews({ id }: Card): boolean {
  return state.cards.has(id) && !state.read.has(id);
}
