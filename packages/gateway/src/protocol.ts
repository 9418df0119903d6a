// What the page and the gateway say to each other, which is private to the two and may change in any release.
// The page imports these types, and nothing else of the gateway.
import type { Answer, Question } from "@threadbus/agents";
import type { AgentReport, Span } from "@threadbus/bus";

export type { AgentReport, Answer, Question, Span };

/** The answer of `GET api/session`. */
export interface SessionInfo {
  domain: string;
  /** Absent when nobody is signed in, and so is the notice. */
  jid?: string | undefined;
  notice?: string | undefined;
}

/** An open question. Times are the gateway's, in milliseconds since 1970. */
export interface Card {
  id: string;
  code: string | undefined;
  question: Question;
  /** From the user to the agent that asks. Only the last is vouched for. */
  chain: readonly string[];
  askedAt: number;
  /** Absent when the asker is other software, which does not say how long it waits. */
  deadline: number | undefined;
}

export interface ClosedCard extends Card {
  /** An `answered` one becomes `unused` when its asker says that the answer came too late. */
  outcome: "answered" | "unused" | "withdrawn" | "expired";
  closedAt: number;
  answer?: Answer | undefined;
}

export interface Chat {
  id: string;
  agent: string;
  title: string;
  updatedAt: number;
  /** The exchange whose answer is awaited. */
  waiting?: string | undefined;
}

export interface Source {
  title: string;
  uri?: string | undefined;
  excerpt: string;
  /** A remembered answer, and the retrieval agent that can forget it. */
  remembered?: { id: string; agent: string } | undefined;
}

export interface ToolCall {
  id: string;
  name: string;
  state: "running" | "done" | "failed";
}

/** A message and its answer. */
export interface Exchange {
  id: string;
  chat: string;
  at: number;
  /** Absent when the other side wrote unasked. */
  asked?: string | undefined;
  state: "waiting" | "answered" | "stopped" | "failed";
  text: string;
  error?: string | undefined;
  tools: ToolCall[];
  sources: Source[];
}

/** One of the console's agents, as anyone may see it. */
export interface Peer {
  jid: string;
  /** `unknown` when it does not share its presence. */
  presence: "online" | "offline" | "unknown";
  description: string;
}

export type Member = { jid: string } & ({ report: AgentReport } | { code: string | undefined; problem: string });

export interface Status {
  away: boolean;
  /** Whether the gateway's link to the XMPP server is up. */
  linked: boolean;
  peers: Peer[];
}

export interface Page<T> {
  items: T[];
  /** Pass it as `after` for the next, older page. */
  next: string | undefined;
}

/** What the page may ask, with the parameters and the result of each. */
export interface Calls {
  ping(parameters: object): void;
  setAway(parameters: { away: boolean }): void;
  answer(parameters: { id: string; answer: Answer }): void;
  history(parameters: { after?: string | undefined }): Page<ClosedCard>;
  /** Without `chat`, starts one. */
  say(parameters: { agent: string; chat?: string | undefined; text: string }): Chat;
  exchanges(parameters: { chat: string; after?: string | undefined }): Page<Exchange>;
  stop(parameters: { chat: string }): void;
  removeChat(parameters: { chat: string }): void;
  forget(parameters: { agent: string; id: string }): void;
  team(parameters: object): Member[];
  timeline(parameters: { trace: string }): Span[];
}

/** The gateway sends arrays of these. The first on every connection is `hello`, with the whole present state. */
export type Event =
  | { type: "hello"; jid: string; operator: boolean; now: number; status: Status; cards: Card[]; chats: Chat[] }
  | { type: "status"; status: Status }
  | { type: "opened"; card: Card }
  | { type: "closed"; card: ClosedCard }
  | { type: "chat"; chat: Chat }
  | { type: "chatRemoved"; id: string }
  | { type: "exchange"; exchange: Exchange }
  /** The exchange's text from position `at` on. */
  | { type: "text"; chat: string; id: string; at: number; text: string }
  | { type: "result"; id: number; value?: unknown; error?: string };

export type Emit = (event: Event) => void;
