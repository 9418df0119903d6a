import { abortable, newId, ThreadbusError } from "@threadbus/core";
import type { Store } from "@threadbus/store";
import type { Element } from "@xmpp/xml";
import type { Activity } from "./activity.ts";
import { ActiveBehaviour } from "./behaviours/active.ts";
import type { Behaviour } from "./behaviours/behaviour.ts";
import { Dispatcher } from "./behaviours/dispatcher.ts";
import { Assembly } from "./delivery/assembly.ts";
import { Calls } from "./delivery/calls.ts";
import { Inbox } from "./delivery/inbox.ts";
import { Intake } from "./delivery/intake.ts";
import { answerTo } from "./delivery/job.ts";
import { Outbox } from "./delivery/outbox.ts";
import { Peers } from "./delivery/peers.ts";
import type { SendingParts } from "./delivery/sending.ts";
import { type AgentReport, publish } from "./discovery.ts";
import { Link } from "./link/link.ts";
import { Queries } from "./link/queries.ts";
import { stanza } from "./link/stanza.ts";
import { StreamError } from "./link/stream.ts";
import type { Message } from "./message.ts";
import type { Presence } from "./presence.ts";
import type { Settings } from "./settings.ts";
import type { Traces } from "./traces.ts";
import { Scheduler } from "./turns/scheduler.ts";
import { scopes } from "./turns/turn.ts";
import type { Content } from "./wire/envelope.ts";

const FLUSH_MS = 2000;

export interface RunParts {
  agent: object;
  activity: Activity;
  settings: Settings;
  store: Store;
  /** Whether the store outlives the process. */
  durable: boolean;
  behaviours: ReadonlySet<Behaviour>;
  presence: Presence;
  traces: Traces;
  report(error: unknown, message?: Message): void;
  onStatus(status: "online" | "reconnecting"): void;
  onFailure(error: ThreadbusError): void;
}

/** One run of an agent, from `start` to `stop`: joins the link, both sides of delivery and the behaviours. */
export class Run {
  readonly sending: SendingParts;
  readonly #parts: RunParts;
  readonly queries: Queries;
  readonly agent: object;
  readonly #inbox: Inbox;
  readonly #intake: Intake;
  readonly #scheduler: Scheduler;
  readonly #dispatcher: Dispatcher;
  readonly #unlisten: () => void;
  #announced: Promise<void> | undefined;
  #stopping = false;

  constructor(parts: RunParts, resource: string) {
    const { settings, store, traces, report, presence } = parts;
    this.#parts = parts;
    const link = new Link({
      ...settings,
      resource,
      onOnline: () => this.#online(),
      onOffline: (cause) => this.#offline(cause),
      onFailure: parts.onFailure,
      onStanza: (element) => this.#receive(element),
    });
    const base = { settings, store, link, traces, report };
    const shared = {
      ...base,
      outbox: new Outbox(base),
      peers: new Peers(store, report),
      assembly: new Assembly(store),
    };
    const calls = new Calls(shared);
    this.sending = { ...shared, calls, owner: this };
    this.queries = new Queries(link, settings.self);
    this.agent = parts.agent;
    publish(this.queries, settings, (trace) => this.#report(trace));
    this.#scheduler = new Scheduler({ ...settings, ...this.sending, activity: settings.isOperator && parts.activity });
    this.#dispatcher = new Dispatcher({ ...parts, self: settings.self, scheduler: this.#scheduler });
    this.#inbox = new Inbox({
      ...shared,
      dispatch: (job) => this.#dispatcher.dispatch(job),
      abandoned: (job) => calls.cancelOf(job.key),
      mayNotify: (sender) => this.#intake.foreign.mayNotify(sender),
    });
    this.#intake = new Intake({ ...shared, calls, inbox: this.#inbox, stray: (message) => this.#stray(message) });
    this.#unlisten = presence.on("available", ({ jid }) => calls.appeared(jid));
  }

  /** Reads back what the last run left. The resource is kept too: it lets a restart displace a dead session. */
  static async load(parts: RunParts): Promise<Run> {
    const { store, settings } = parts;
    let resource = settings.account.jid.resource ?? (await store.get<string>("resource"));
    if (resource === undefined) {
      resource = `threadbus-${newId().slice(-12)}`;
      await store.commit([{ put: "resource", value: resource }]);
    }
    const run = new Run(parts, resource);
    const { outbox, peers, assembly, calls } = run.sending;
    for (const part of [outbox, peers, assembly, calls, run.#inbox]) await part.load();
    return run;
  }

  /** Handlers stand before the first presence, so that nothing the server has kept finds nobody. */
  async start(signal: AbortSignal): Promise<void> {
    const handlers = [...this.#parts.behaviours].filter((behaviour) => !(behaviour instanceof ActiveBehaviour));
    await abortable(Promise.all(handlers.map((behaviour) => this.#begin(behaviour))), signal);
    await abortable(this.sending.link.open(), signal);
    await abortable(Promise.resolve(this.#announced), signal);
  }

  add(behaviour: Behaviour): void {
    if (this.#stopping || behaviour.state !== "idle") return;
    // A behaviour with a loop reports its own failure.
    this.#begin(behaviour).catch((error) => behaviour instanceof ActiveBehaviour || this.#parts.report(error));
  }

  async reply(message: Message, content: Content): Promise<boolean> {
    if (message.kind === "reply" || message.kind === "error") return false;
    const job = this.#inbox.find(message);
    if (job && !job.closed) return job.finish(content);
    const answer =
      message.kind === "request" && message.origin === "threadbus" ? undefined : answerTo(message, content);
    if (!answer) return false;
    this.sending.outbox.checkRoom();
    await this.sending.outbox.post(answer, { expiresAt: Date.now() + 24 * 3_600_000, durable: true });
    return true;
  }

  /** Lets work in progress end for up to `drainMs`, and leaves the rest in the store. */
  async stop(drainMs: number): Promise<void> {
    const { settings, behaviours, durable, presence } = this.#parts;
    const { link, outbox, calls } = this.sending;
    const reason = new ThreadbusError("stopped", `${settings.self} was stopped before the answer came.`);
    const within = (ms: number, work: Promise<unknown>): Promise<unknown> =>
      abortable(work, AbortSignal.timeout(Math.min(ms, 2 ** 31 - 1))).catch(() => undefined);
    const suspend = (active: boolean): Promise<unknown> =>
      Promise.all(
        [...behaviours].filter((one) => one instanceof ActiveBehaviour === active).map((one) => one.suspend(reason)),
      );
    this.#stopping = true;
    this.#dispatcher.hold();
    // What has not begun is safer in a durable store than in a race with the end of the drain.
    if (durable) this.#scheduler.pause();
    link.session?.send(stanza("presence", { type: "unavailable" }));
    await within(drainMs, Promise.all([this.#scheduler.settled(), suspend(true)]));

    this.#inbox.stop(reason);
    calls.stop(new ThreadbusError("stopped", `${reason.message} Ask again with the same id to collect it.`));
    if (link.session) await within(FLUSH_MS, outbox.flushed());
    await link.close();
    this.queries.abandon();
    this.#unlisten();
    presence.offline();
    for (const behaviour of behaviours) if (behaviour instanceof ActiveBehaviour) behaviour.mailbox.empty();
    await within(Math.max(drainMs, FLUSH_MS), suspend(false));
  }

  #begin(behaviour: Behaviour): Promise<void> {
    return scopes.run({ owner: this }, () => behaviour.start(this.#parts));
  }

  /** A behaviour has ended for good. */
  ended(behaviour: Behaviour): void {
    this.#dispatcher.reassign(behaviour);
  }

  #report(trace: string | undefined): AgentReport {
    const { settings, behaviours, activity } = this.#parts;
    return {
      jid: settings.self,
      ...settings.profile,
      behaviours: [...behaviours].slice(0, 100).map((behaviour) => ({
        name: behaviour.name,
        state: behaviour.state,
        waiting: behaviour instanceof ActiveBehaviour ? behaviour.waiting : 0,
      })),
      load: this.#scheduler.load,
      tokens: activity.tokens,
      spans: activity.list(trace, trace ? 200 : 50),
    };
  }

  #online(): void {
    const { link, outbox, calls } = this.sending;
    const { presence, settings, onStatus } = this.#parts;
    const first = !this.#announced;
    this.#intake.foreign.newSession();
    this.#announced = this.#stopping
      ? Promise.resolve()
      : presence.online(link, this.queries).catch((err) => settings.logger.debug({ err }, "got no roster"));
    outbox.resend();
    calls.probeAll();
    if (first) this.#inbox.resume();
    else onStatus("online");
  }

  #offline(cause: Error): void {
    if (cause instanceof StreamError && cause.condition === "policy-violation") this.sending.outbox.shrink();
    this.queries.abandon();
    this.#parts.presence.offline();
    this.#parts.onStatus("reconnecting");
  }

  #receive(element: Element): Promise<void> | undefined {
    try {
      if (element.name === "message") return this.#intake.receive(element);
      if (element.name === "iq") this.queries.receive(element);
      else this.#parts.presence.receive(element);
    } catch (error) {
      // Left unacknowledged, a stanza that cannot be read would come back for ever.
      this.#parts.report(error);
    }
    return undefined;
  }

  #stray(message: Message): void {
    const { id, sender, kind } = message;
    if (kind === "error") this.#parts.settings.logger.info({ id, sender }, "got an error for which nobody waits");
    this.#dispatcher.stray(message);
  }
}
