import { abortable, atMost, newId, ThreadbusError } from "@threadbus/core";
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
import { answerTo, type Job } from "./delivery/job.ts";
import { Outbox } from "./delivery/outbox.ts";
import { Peers } from "./delivery/peers.ts";
import type { Relay, SendingParts } from "./delivery/sending.ts";
import { type AgentReport, publish } from "./discovery.ts";
import { Link } from "./link/link.ts";
import { Queries } from "./link/queries.ts";
import { stanza } from "./link/stanza.ts";
import { StreamError } from "./link/stream.ts";
import type { Message } from "./message.ts";
import type { Presence } from "./presence.ts";
import type { Settings } from "./settings.ts";
import type { Traces } from "./traces.ts";
import { type Placer, Scheduler } from "./turns/scheduler.ts";
import { scopes } from "./turns/turn.ts";
import type { Content, Incoming } from "./wire/envelope.ts";

const FLUSH_MS = 2000;

/** What keeps an agent going: one run, or a replica's changing runs. */
export interface Runtime {
  /** The run on whose behalf the calling code acts. */
  readonly current: Run | undefined;
  readonly store: Store | undefined;
  start(signal: AbortSignal): Promise<void>;
  stop(drainMs: number): Promise<void>;
}

/** How a run differs when it is one part of a replica. */
export interface Role {
  resource: string;
  /** The server is to deliver nothing for the bare JID here. */
  standby?: boolean;
  /** Where turns keep their journals, if not in the run's own store. */
  journals?: Store;
  relay?: Relay;
  placer?: Placer;
  beforeLogin?(): Promise<void>;
  onReconnect?(run: Run): void;
  ignores?(incoming: Incoming): boolean | Promise<boolean>;
  /** Whether a request only carries out part of a turn that has been accepted already, and so takes no room. */
  isErrand?(message: Message): boolean;
  /** Returns true for a job that is not the behaviours'. */
  take(job: Job, run: Run): boolean;
}

export interface RunParts {
  role?: Role;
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
export class Run implements Runtime {
  readonly sending: SendingParts;
  readonly #parts: RunParts;
  readonly queries: Queries;
  readonly agent: object;
  readonly inbox: Inbox;
  readonly #intake: Intake;
  readonly #scheduler: Scheduler;
  readonly dispatcher: Dispatcher;
  readonly #unlisten: () => void;
  #announced: Promise<void> | undefined;
  #presence: Presence | undefined;
  #stopping = false;

  constructor(parts: RunParts, resource: string) {
    const { settings, store, traces, report, presence, role } = parts;
    this.#parts = parts;
    this.#presence = presence;
    const link = new Link({
      ...settings,
      resource,
      beforeLogin: role?.beforeLogin,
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
    this.sending = { ...shared, calls, owner: this, relay: role?.relay };
    this.queries = new Queries(link, settings.self);
    this.agent = parts.agent;
    publish(this.queries, settings, (trace) => this.#report(trace));
    this.#scheduler = new Scheduler({
      ...settings,
      ...this.sending,
      store: this.journals,
      placer: role?.placer,
      activity: parts.activity,
    });
    this.dispatcher = new Dispatcher({ ...parts, self: settings.self, scheduler: this.#scheduler });
    this.inbox = new Inbox({
      ...shared,
      dispatch: (job) => role?.take(job, this) || this.dispatcher.dispatch(job),
      isErrand: role?.isErrand,
      abandoned: (job) => calls.cancelOf(job.key),
      mayNotify: (sender) => this.#intake.foreign.mayNotify(sender),
      answered: (message) => this.#intake.foreign.exchanges.answered(message),
    });
    this.#intake = new Intake({
      ...shared,
      calls,
      inbox: this.inbox,
      ignores: role?.ignores,
      stray: (message) => this.#stray(message),
    });
    this.#unlisten = presence.on("available", ({ jid }) => calls.appeared(jid));
  }

  /** Reads back what the last run left. The resource is kept too: it lets a restart displace a dead session. */
  static async load(parts: RunParts): Promise<Run> {
    const { store, settings } = parts;
    let resource = parts.role?.resource ?? settings.account.jid.resource ?? (await store.get<string>("resource"));
    if (resource === undefined) {
      resource = `threadbus-${newId().slice(-12)}`;
      await store.commit([{ put: "resource", value: resource }]);
    }
    const run = new Run(parts, resource);
    const { outbox, peers, assembly, calls } = run.sending;
    for (const part of [outbox, peers, assembly, calls, run.inbox]) await part.load();
    return run;
  }

  get current(): Run {
    return this;
  }

  get load(): AgentReport["load"] {
    return this.#scheduler.load;
  }

  get store(): Store {
    return this.#parts.store;
  }

  /** The store that its turns write to. */
  get journals(): Store {
    return this.#parts.role?.journals ?? this.store;
  }

  async start(signal: AbortSignal): Promise<void> {
    await abortable(this.sending.link.open(), signal);
    await abortable(Promise.resolve(this.#announced), signal);
  }

  /** Starts a behaviour. Among replicas, those with a loop run on the front alone. */
  add(behaviour: Behaviour): void {
    const loops = behaviour instanceof ActiveBehaviour;
    if (this.#stopping || behaviour.state !== "idle" || (loops && this.#parts.role?.standby)) return;
    // A behaviour with a loop reports its own failure.
    scopes
      .run({ owner: this }, () => behaviour.start(this.#parts))
      .catch((error) => loops || this.#parts.report(error));
  }

  /** Another run of this agent speaks for it from now on. */
  yieldPresence(): void {
    this.#presence?.offline();
    this.#presence = undefined;
  }

  async reply(message: Message, content: Content): Promise<boolean> {
    if (message.kind === "reply" || message.kind === "error") return false;
    const job = this.inbox.find(message);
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
    const { behaviours, durable } = this.#parts;
    const { link, outbox } = this.sending;
    const loops = [...behaviours].filter((behaviour) => behaviour instanceof ActiveBehaviour);
    this.#stopping = true;
    this.dispatcher.hold();
    // What has not begun is safer in a durable store than in a race with the end of the drain.
    if (durable) this.#scheduler.pause();
    link.session?.send(stanza("presence", { type: "unavailable" }));
    await atMost(
      drainMs,
      Promise.all([this.#scheduler.settled(), ...loops.map((loop) => loop.suspend(this.#stopReason()))]),
    );

    this.halt();
    if (link.session) await atMost(FLUSH_MS, outbox.flushed());
    await link.close();
    this.queries.abandon();
    this.#unlisten();
    this.yieldPresence();
    for (const loop of loops) loop.mailbox.empty();
  }

  /** Interrupts every turn and every wait, and leaves them as they are in the store. */
  halt(): void {
    const reason = this.#stopReason();
    this.inbox.stop(reason);
    this.sending.calls.stop(
      new ThreadbusError("stopped", `${reason.message} Ask again with the same id to collect it.`),
    );
  }

  #stopReason(): ThreadbusError {
    return new ThreadbusError("stopped", `${this.#parts.settings.self} was stopped before the answer came.`);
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
    const { settings, onStatus, role } = this.#parts;
    const first = !this.#announced;
    this.#intake.foreign.newSession();
    const presence = this.#stopping ? undefined : this.#presence;
    this.#announced = Promise.resolve(presence?.online(link, this.queries, role?.standby === true)).catch((err) =>
      settings.logger.debug({ err }, "got no roster"),
    );
    outbox.resend();
    calls.probeAll();
    if (first) this.inbox.resume();
    else role?.onReconnect?.(this);
    if (!first && presence) onStatus("online");
  }

  #offline(cause: Error): void {
    if (cause instanceof StreamError && cause.condition === "policy-violation") this.sending.outbox.shrink();
    this.queries.abandon();
    this.#presence?.offline();
    if (this.#presence) this.#parts.onStatus("reconnecting");
  }

  #receive(element: Element): Promise<void> | undefined {
    try {
      if (element.name === "message") return this.#intake.receive(element);
      if (element.name === "iq") this.queries.receive(element);
      else this.#presence?.receive(element);
    } catch (error) {
      // Left unacknowledged, a stanza that cannot be read would come back for ever.
      this.#parts.report(error);
    }
    return undefined;
  }

  #stray(message: Message): void {
    const { id, sender, kind } = message;
    if (kind === "error") this.#parts.settings.logger.info({ id, sender }, "got an error for which nobody waits");
    this.dispatcher.stray(message);
  }
}
