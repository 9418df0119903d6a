import { after, backoff, type ErrorCode, ThreadbusError } from "@threadbus/core";
import type { Change } from "@threadbus/store";
import { toMessage } from "../message.ts";
import { MAX_PENDING_BYTES } from "../settings.ts";
import { bare, type Gaps, type Incoming, sizeOf } from "../wire/envelope.ts";
import type { Assembly } from "./assembly.ts";
import { Call, type CallRecord, callKey, type Outcome } from "./call.ts";
import { CallIndex, labels } from "./call-index.ts";
import { markClosed } from "./closed.ts";
import type { Outbox, OutboxParts } from "./outbox.ts";
import type { Peers } from "./peers.ts";
import { Prober } from "./prober.ts";
import { codesIn, withdrawal, withoutCode } from "./questions.ts";

const OPEN = "call/";
const SETTLED = "outcome/";
const FIRST_PROBE_MS = 2000;
const LONGEST_PROBE_MS = 60_000;
/** The time between a bounce and its probe, in which a server can forget a dead session. */
const BOUNCE_GRACE_MS = 400;
/** Bounces that say "not now" rather than "nobody". */
const PASSING = ["recipient-unavailable", "resource-constraint", "internal-server-error", "remote-server-timeout"];

const isRefused = ({ bounce }: Call): boolean => bounce !== undefined && !PASSING.includes(bounce);

export interface CallsParts extends OutboxParts {
  outbox: Outbox;
  peers: Peers;
  assembly: Assembly;
}

/** The requester's side of delivery: follows each request that this agent made until it has exactly one outcome. */
export class Calls {
  readonly index = new CallIndex();
  readonly #parts: CallsParts;
  readonly #open = new Map<string, Call>();
  readonly #prober = new Prober<Call>(
    (call) => this.probe(call),
    (call) => this.#wait(call),
  );
  #bytes = 0;
  #errands = 0;
  #stopped: Outcome | undefined;

  constructor(parts: CallsParts) {
    this.#parts = parts;
  }

  async load(): Promise<void> {
    for (const { value } of await this.#parts.store.list<CallRecord>(OPEN)) this.#track(new Call(value, true));
  }

  find(peer: string, id: string): Call | undefined {
    return this.#open.get(callKey(peer, id));
  }

  /** The outcome of an earlier request with this id. */
  recall(peer: string, id: string): Promise<Outcome | undefined> {
    return this.#parts.store.get<Outcome>(SETTLED + callKey(peer, id));
  }

  /** Sends a request, which is committed first if it is `stored`. */
  open(record: CallRecord, stored: boolean): Call {
    const { outbox, link } = this.#parts;
    const call = new Call(record, stored);
    if (this.#stopped) {
      call.outcome.resolve(this.#stopped);
      return call;
    }
    if (!record.errand) this.#checkRoom();
    this.#track(call);
    this.#wait(call);
    const changes = stored ? [{ put: OPEN + call.key, value: record, expiresAt: record.expiresAt }] : [];
    // After a crash, a request that may have gone out is probed for: a person would see a resent one twice.
    const durable = stored && !link.session;
    outbox.post(record.request, { expiresAt: record.request.deadline, durable, changes }).catch((error: Error) => {
      this.#release(call, { code: "store_failed", text: error.message });
    });
    return call;
  }

  /** Takes what a Threadbus peer says about a call: its answer, or news of it. */
  receive(call: Call, incoming: Incoming, changes: Change[] = []): Promise<void> | undefined {
    if (call.settled) return undefined;
    const { kind, attempt = 1, body, data } = incoming;
    call.acknowledged = kind !== "missing";
    call.bounce = undefined;
    if (kind === "reply") {
      // A question tells its reader to begin with the code, and a program may obey too. Data marks an exact answer.
      const code = data === undefined ? call.record.question?.code : undefined;
      const answer = code && codesIn(body).includes(code) ? { ...incoming, body: withoutCode(body, code) } : incoming;
      return this.settle(call, { reply: toMessage(answer) }, changes);
    }
    if (kind === "error")
      return this.settle(call, { code: (incoming.code ?? "handler_failed") as ErrorCode, text: body }, changes);
    if (kind === "missing") {
      call.probes = 0;
      this.#resend(call, incoming.from, incoming.gaps);
    }
    if (kind === "delta") {
      for (const listener of call.listeners)
        listener({ attempt, text: body, ...(data !== undefined && { progress: data }) });
    }
    this.#wait(call);
    return undefined;
  }

  /** A Threadbus peer has written, so it is there to be probed. */
  heard(peer: string, about: Call | undefined): void {
    this.#prober.heard(peer, about);
  }

  /** A peer has come online. */
  appeared(peer: string): void {
    this.#prober.retry(peer);
  }

  /** A chunk of the reply has come, so the rest is on its way and needs no probe yet. */
  progressed(call: Call): void {
    call.probes = 0;
    if (!call.settled) this.#wait(call);
  }

  /**
   * A session or a cluster node that dies returns even what did arrive, in the words that it has for a missing account.
   * So the address counts as wrong only when a later probe comes back too.
   */
  bounced(call: Call, condition: string, what: "request" | "probe"): void {
    if (call.settled || call.acknowledged || (what === "probe" && !isRefused(call))) return;
    const { peer, request } = call.record;
    const { outbox, peers, settings } = this.#parts;
    // This agent's own account exists, even while none of its replicas takes messages.
    if (peer === settings.self) return;
    call.bounce = condition;
    if (!isRefused(call)) return;
    if (what === "probe" || (condition !== "service-unavailable" && !peers.knows(peer))) {
      const remedy = /[@.]/.test(peer)
        ? "Check the address, and that its account exists."
        : `Write it as ${peer}@${settings.account.jid.domain}.`;
      const text = `There is no agent at ${request.to} (${condition}). ${remedy}`;
      void this.settle(call, { code: "no_such_agent", text });
      return;
    }
    outbox.withdraw(request);
    call.disarm();
    call.disarm = after(BOUNCE_GRACE_MS, () => {
      this.probe(call);
      this.#wait(call);
    });
  }

  /** Whatever was on its way may have gone with the last session, or with the server. */
  probeAll(): void {
    for (const call of this.#open.values()) {
      call.probes = 0;
      if (!call.settled) this.#due(call);
    }
    for (const peer of new Set([...this.#open.values()].map((call) => call.record.peer))) this.#prober.retry(peer);
  }

  probe(call: Call): void {
    const { request, peer } = call.record;
    const { outbox, assembly } = this.#parts;
    if (outbox.holds(request)) return;
    const gaps = assembly.gaps("answering", peer, request.id);
    const { id, to, deadline } = request;
    outbox.signal(bare("probe", id, to, { deadline, gaps, insistent: isRefused(call) }));
  }

  /** Ends a call, and tells the addressee to stop. */
  cancel(call: Call, outcome: Outcome): Promise<void> {
    const { request, question } = call.record;
    const { id, to, deadline } = request;
    const posting = { expiresAt: deadline, durable: true };
    const { outbox } = this.#parts;
    return this.#conclude(call, outcome, [], async (changes) => {
      await outbox.post(bare("cancel", id, to, { deadline }), { ...posting, changes });
      // A chat app shows nothing for a cancel.
      if (question && !call.acknowledged) await outbox.post(withdrawal(request, question.code), posting);
    });
  }

  /** Cancels the requests that a turn made. */
  cancelOf(turn: string): void {
    for (const call of [...this.index.find(labels.parent(turn))]) {
      // One that shares its turn's deadline has expired with it.
      if (call.record.request.deadline <= Date.now()) this.#expire(call);
      else void this.cancel(call, { code: "cancelled", text: "The request was cancelled with the turn that made it." });
    }
  }

  /** Commits a call's outcome with `changes`, and then reveals it. The first outcome stands. */
  settle(call: Call, outcome: Outcome, changes: Change[] = []): Promise<void> {
    return this.#conclude(call, outcome, changes, (all) =>
      all.length > 0 ? this.#parts.store.commit(all) : undefined,
    );
  }

  /** Releases those who wait. Stored calls stay open, to be taken up at the next start. */
  stop(error: ThreadbusError): void {
    this.#stopped = { code: error.code, text: error.message };
    for (const call of this.#open.values()) {
      if (call.settled) continue;
      this.#keep(call);
      this.#release(call, this.#stopped);
    }
  }

  async #conclude(
    call: Call,
    outcome: Outcome,
    changes: Change[],
    commit: (changes: Change[]) => Promise<void> | undefined,
  ): Promise<void> {
    if (call.settled) return;
    const { record, key } = call;
    const { outbox, peers, report } = this.#parts;
    this.#untrack(call);
    outbox.withdraw(record.request);
    const all = [...changes];
    if (call.stored)
      all.push({ remove: OPEN + key }, { put: SETTLED + key, value: outcome, expiresAt: record.expiresAt });
    const reached = "reply" in outcome || outcome.code === "timeout" || outcome.code === "cancelled";
    const foreign = record.question || !(call.acknowledged || peers.knows(record.peer));
    if (foreign && reached) all.push(...markClosed(record, outcome));
    // Should the commit fail, the outcome is still true, and the next start finds it out again.
    await commit(all)?.catch(report);
    this.#release(call, outcome);
  }

  #checkRoom(): void {
    const { outbox, settings } = this.#parts;
    outbox.checkRoom();
    if (this.#open.size - this.#errands < settings.maxPending && this.#bytes < MAX_PENDING_BYTES) return;
    throw new ThreadbusError("busy", `${settings.self} is waiting for too many answers. Try again later.`);
  }

  #track(call: Call): void {
    this.#open.set(call.key, call);
    if (call.record.errand) this.#errands++;
    this.index.add(call);
    this.#bytes += sizeOf(call.record.request);
  }

  #untrack(call: Call): void {
    if (call.settled) return;
    call.settled = true;
    if (call.record.errand) this.#errands--;
    call.disarm();
    this.index.remove(call);
    this.#prober.remove(call.record.peer, call);
    this.#bytes -= sizeOf(call.record.request);
  }

  #release(call: Call, outcome: Outcome): void {
    this.#untrack(call);
    this.#open.delete(call.key);
    call.outcome.resolve(outcome);
  }

  #resend({ record: { request } }: Call, to: string, gaps: Gaps | undefined): void {
    const { outbox, report } = this.#parts;
    const envelope = { ...request, to };
    if (!outbox.holds(envelope)) outbox.post(envelope, { expiresAt: request.deadline, gaps }).catch(report);
  }

  /** Waits for the next probe, or for the deadline if that comes first. */
  #wait(call: Call): void {
    const ms = backoff(call.probes, FIRST_PROBE_MS, LONGEST_PROBE_MS);
    if (Date.now() + ms >= call.record.request.deadline) {
      this.#awaitDeadline(call);
      return;
    }
    call.disarm();
    call.disarm = after(ms, () => {
      call.probes++;
      this.#due(call);
    });
  }

  /** A person answers no probe, so a request that is stuck on a dead link must be sent again after a restart. */
  #keep({ stored, record }: Call): void {
    if (stored && record.request.reader !== "threadbus") this.#parts.outbox.keep(record.request);
  }

  #due(call: Call): void {
    this.#keep(call);
    this.#awaitDeadline(call);
    this.#prober.add(call.record.peer, call);
  }

  #awaitDeadline(call: Call): void {
    call.disarm();
    call.disarm = after(call.record.request.deadline - Date.now(), () => this.#expire(call));
  }

  #expire(call: Call): void {
    const { peer, request, question } = call.record;
    if (!call.acknowledged) this.#parts.peers.forget(peer);
    const bounce = call.bounce ? ` (the server said ${call.bounce})` : "";
    const remedy =
      call.acknowledged || question ? "Allow it more time." : "Check that it is running, or allow it more time.";
    void this.settle(call, {
      code: "timeout",
      text: `${request.to} did not answer by the deadline${bounce}. ${remedy}`,
    });
  }
}
