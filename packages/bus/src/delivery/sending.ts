import {
  abortError,
  checkOptions,
  codeOf,
  deriveId,
  exportSpan,
  formatTraceparent,
  isTracing,
  type Json,
  newId,
  parseJid,
  positive,
  ThreadbusError,
  throwIfAborted,
} from "@threadbus/core";
import type { OpenSpan } from "../activity.ts";
import { callSafely } from "../events.ts";
import type { Message } from "../message.ts";
import { MAX_TIMEOUT_MS } from "../settings.ts";
import { type Owner, type RunningTurn, scopeOf } from "../turns/turn.ts";
import { ID, MAX_THREAD_LENGTH, parseContent } from "../wire/envelope.ts";
import { type Call, type Delta, type Outcome, unwrap } from "./call.ts";
import { type Order, type OrderParts, openCall, postInform } from "./orders.ts";

const REQUEST_TIMEOUT_MS = 120_000;
const INFORM_TIMEOUT_MS = 24 * 3_600_000;

export interface SendOptions {
  /** Messages with one sender and one thread form a conversation. */
  thread?: string | undefined;
  metadata?: Record<string, string> | undefined;
  /** Structured data beside the text, for Threadbus peers. */
  data?: Json | undefined;
  /** Up to 200 visible ASCII characters. The addressee deals with an id once, however often it is sent. */
  id?: string | undefined;
  /** After this long the message is void. Default: 2 minutes for a request, 24 hours otherwise. */
  timeoutMs?: number | undefined;
}

export interface RequestOptions extends SendOptions {
  /** Aborting it cancels the request, and all that the addressee has asked of others for it. */
  signal?: AbortSignal | undefined;
  /** Receives the answer as it is made. */
  onDelta?: ((delta: Delta) => unknown) | undefined;
  /**
   * The addressee is a person: the request gets a short code by which a chat app's answer can name it.
   * With `needsCode`, a message that names no question is never taken as the answer.
   */
  question?: boolean | { needsCode: boolean } | undefined;
  /** @internal It is too late to ask. An earlier request with this id still gives its outcome. */
  onlyCollect?: boolean | undefined;
}

/** Has another replica send in this one's place. */
export interface Relay {
  /** A request to that replica, which holds the order. */
  wrap(order: Order): Order;
  /** The addressee's reply, out of that replica's. */
  unwrap(reply: Message): Message;
}

export interface SendingParts extends OrderParts {
  owner: Owner;
  relay: Relay | undefined;
}

interface Draft {
  order: Order;
  /** The turn that sends it. */
  turn: RunningTurn | undefined;
}

/** Sent from a turn, a message extends the turn's chain and has an id that a resumed turn derives again. */
function draft(
  parts: SendingParts,
  kind: "request" | "inform",
  to: string,
  body: string,
  options: RequestOptions,
): Draft {
  const { self } = parts.settings;
  const { full, bare: peer } = parseJid(to);
  checkOptions(kind === "request" ? "request()" : "send()", options);
  const { thread, metadata, data, timeoutMs = kind === "request" ? REQUEST_TIMEOUT_MS : INFORM_TIMEOUT_MS } = options;
  if (options.id !== undefined && !ID.test(options.id)) {
    throw new ThreadbusError("invalid_input", "An id must be 1 to 200 visible ASCII characters, without spaces.");
  }
  if (thread !== undefined && (typeof thread !== "string" || thread.length > MAX_THREAD_LENGTH)) {
    throw new ThreadbusError("invalid_input", "A thread must be a string of at most 1,024 characters.");
  }
  const content = parseContent({ body, metadata, data });
  let deadline = Date.now() + Math.ceil(Math.min(positive("timeoutMs", timeoutMs), MAX_TIMEOUT_MS));
  let id = options.id;

  const scope = scopeOf(parts.owner);
  throwIfAborted(scope?.turn?.signal);
  // What a finished turn has left running is on its own.
  const turn = scope?.turn?.job.closed ? undefined : scope?.turn;
  if (scope && turn) {
    scope.sent ??= new Map();
    const position = scope.sent.get(peer) ?? 0;
    scope.sent.set(peer, position + 1);
    id ??= deriveId(turn.idempotencyKey, scope.step ?? "", peer, position);
    if (kind === "request") deadline = Math.min(deadline, turn.deadline);
  }
  const cause = turn?.job.message ?? scope?.standIn;
  const envelope: Order["envelope"] = {
    body: content.body,
    metadata: content.metadata,
    data: content.data,
    kind,
    id: id ?? newId(),
    to: full,
    thread: thread || undefined,
    deadline,
    chain: cause && [...cause.chain, self],
    // The chain is only what the sender claimed, and whoever trusts this agent must not take that for its word.
    user: cause?.user,
    traceparent: turn?.traceparent,
    stream: options.onDelta !== undefined,
    reader: undefined,
  };
  const repeatableUntil = id === undefined ? undefined : (turn?.deadline ?? deadline);
  const question = options.question
    ? { needsCode: options.question !== true && options.question.needsCode }
    : undefined;
  return { order: { envelope, peer, parent: turn?.job.key, repeatableUntil, question }, turn };
}

export async function send(parts: SendingParts, to: string, body: string, options: SendOptions): Promise<void> {
  const { order, turn } = draft(parts, "inform", to, body, options);
  const post = async (): Promise<void> =>
    void (await (parts.relay ? exchange(parts, { order, turn }, {}) : postInform(parts, order)));
  await (turn && !options.id ? turn.step(`send ${order.envelope.id}`, post, { idempotent: true }) : post());
}

export function request(parts: SendingParts, to: string, body: string, options: RequestOptions): Promise<Message> {
  return exchange(parts, draft(parts, "request", to, body, options), options);
}

async function exchange(parts: SendingParts, made: Draft, options: RequestOptions): Promise<Message> {
  const { signal, onDelta, id, onlyCollect } = options;
  const { calls, relay, report } = parts;
  const { turn } = made;
  const order = relay?.wrap(made.order) ?? made.order;
  const { envelope, peer } = order;
  const replyOf = (outcome: Outcome): Message => (relay ? relay.unwrap(unwrap(outcome)) : unwrap(outcome));
  throwIfAborted(signal);
  let call = calls.find(peer, envelope.id);
  if (!call && (id !== undefined || turn?.job.resumed)) {
    const recall = () => calls.recall(peer, envelope.id);
    const outcome = await (turn ? turn.during(`recall ${envelope.id}`, recall) : recall());
    if (outcome) return replyOf(outcome);
    throwIfAborted(signal);
    throwIfAborted(turn?.signal);
    call = calls.find(peer, envelope.id);
  }
  if (!call && onlyCollect)
    return replyOf({ code: "timeout", text: `There was no time left to ask ${made.order.peer}.` });
  const open = call ?? (turn || !isTracing() ? openCall(parts, order) : openTraced(parts, made.order));
  if (onDelta) open.listeners.push((delta) => callSafely(() => onDelta(delta), report));

  const onAbort = (): void => {
    const { code, message } = abortError(signal as AbortSignal);
    // A stopping agent leaves its requests open for its next start.
    if (code !== "stopped") void calls.cancel(open, { code, text: message });
  };
  signal?.addEventListener("abort", onAbort);
  const span = open.traced ? undefined : turn?.span(made.order.question ? "question" : "request", made.order.peer);
  if (span) endWith(open, span);
  try {
    const { promise } = open.outcome;
    return replyOf(await (turn ? turn.away(promise, made.order.question !== undefined) : promise));
  } finally {
    signal?.removeEventListener("abort", onAbort);
  }
}

/** The span lasts as long as the call, which may be longer than its turn stays in memory. */
function endWith(call: Call, span: OpenSpan): void {
  call.traced = true;
  void call.outcome.promise.then((outcome) => span.end("code" in outcome ? outcome : undefined));
}

/** A request from outside any turn is a span only to OpenTelemetry, under whatever span the program is in. */
function openTraced(parts: SendingParts, order: Order): Call {
  const span = exportSpan(
    "request",
    "CLIENT",
    { "threadbus.agent": parts.settings.self, "threadbus.to": order.peer },
    "active",
  );
  try {
    const envelope = span && { ...order.envelope, traceparent: formatTraceparent(span) };
    const own = envelope ? { ...order, envelope } : order;
    const call = openCall(parts, parts.relay?.wrap(own) ?? own);
    if (span) void call.outcome.promise.then((outcome) => span.end("code" in outcome ? outcome.code : undefined));
    return call;
  } catch (error) {
    span?.end(codeOf(error));
    throw error;
  }
}
