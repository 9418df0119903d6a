import type { Message, Reply } from "@threadbus/bus";
import { type Json, newId, parseJid } from "@threadbus/core";
import type { Caller } from "../bus-tool.ts";
import type { ConversationState } from "./conversations.ts";

/** Where an answer goes, with changes to it. */
export interface RoutingResponse {
  /** A JID, or several. */
  recipients: string | string[];
  /** Changes the text for all the recipients. */
  transform?: (text: string) => string;
  /** Added to the answer's own. */
  metadata?: Record<string, string>;
}

/** Says where an answer goes. Returning nothing sends it to `replyTo`, or else back to the sender. */
export type RoutingFunction = (
  message: Message,
  response: string,
  context: { conversationId: string; state: ConversationState },
) => RoutingChoice | Promise<RoutingChoice>;
type RoutingChoice = string | string[] | RoutingResponse | undefined;

export interface Answer {
  body: string;
  metadata: Record<string, string>;
  data?: Json;
}

/** Where an answer goes, and in what words. */
export interface Route extends Omit<Answer, "data"> {
  recipients: string[];
  thread: string;
}

const THREAD_PREFIX = "route-";

export function planRoute(choice: RoutingChoice, message: Message, answer: Answer, earlierThread?: string): Route {
  const { recipients, transform, metadata }: RoutingResponse =
    typeof choice === "object" && choice !== null && !Array.isArray(choice) ? choice : { recipients: choice ?? [] };
  // One thread serves a whole route, so that agents who pass work back and forth keep their history of it.
  // It cannot be guessed, so no other user can join it.
  // SPADE passes the thread on in what looks like a request. Keeping it lets a circle through SPADE be counted.
  const routed = message.kind === "inform" || message.origin === "spade";
  const inherited = routed && message.thread?.startsWith(THREAD_PREFIX) ? message.thread : undefined;
  return {
    recipients: [...new Set([recipients].flat().map((jid) => parseJid(jid).full))],
    body: transform ? transform(answer.body) : answer.body,
    metadata: { ...answer.metadata, ...metadata },
    thread: inherited ?? earlierThread ?? THREAD_PREFIX + newId(),
  };
}

/** Sends an answer along its route, and returns what the sender is to be told. */
export async function followRoute({ agent, message }: Caller, route: Route, data?: Json): Promise<Reply | undefined> {
  const { recipients, body, metadata, thread } = route;
  // A routed message that is routed back goes on as one: a reply would start no turn there.
  const isCaller = (jid: string): boolean =>
    message.kind === "request" && (jid === message.sender || jid === message.from);
  const others = recipients.filter((jid) => !isCaller(jid));
  for (const jid of others) await agent.send(jid, body, { thread, metadata, data });
  if (others.length === 0) return { body, metadata, data };
  const passedOn = { routed_to: others.join(" ") };
  if (recipients.some(isCaller)) return { body, metadata: { ...metadata, ...passedOn }, data };
  if (message.kind !== "request" || message.origin !== "threadbus") return undefined;
  return { body: `The answer was passed on to ${others.join(", ")}.`, metadata: passedOn };
}
