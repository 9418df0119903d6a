import { abortable, atMost, checkOptions, codeOf, loadTracing, ThreadbusError } from "@threadbus/core";
import { isPostgresUrl, type Store } from "@threadbus/store";
import { Activity } from "./activity.ts";
import type { Behaviour } from "./behaviours/behaviour.ts";
import { type HandlerOptions, RequestBehaviour } from "./behaviours/request.ts";
import { type RequestOptions, request, type SendOptions, send } from "./delivery/sending.ts";
import { type AgentReport, fetchProfile, fetchReport, type Profile } from "./discovery.ts";
import { Events } from "./events.ts";
import type { Queries } from "./link/queries.ts";
import type { Message, Reply } from "./message.ts";
import { Presence } from "./presence.ts";
import { Replica } from "./replicas/replica.ts";
import { Run, type Runtime } from "./run.ts";
import { type AgentOptions, parseSettings, type Settings } from "./settings.ts";
import { StoreAccess } from "./store-access.ts";
import { Traces } from "./traces.ts";
import { contentOf } from "./turns/failure.ts";
import type { Handler } from "./turns/scheduler.ts";
import { scopes, type Turn } from "./turns/turn.ts";
import { type ValueOptions, valueChange, valueKey } from "./values.ts";

const DRAIN_MS = 10_000;
/** The least time that handlers get for their `onEnd`. */
const END_HOOKS_MS = 2000;
const PRESENCE_WAIT_MS = 2000;

export type AgentStatus = "stopped" | "starting" | "online" | "reconnecting" | "stopping";

export interface AgentEvents {
  status: AgentStatus;
  /** A behaviour or callback has thrown, or the agent had to stop. It is logged too. */
  error: unknown;
}

/** An XMPP client with behaviours. */
export class Agent {
  /** The bare JID. */
  readonly jid: string;
  readonly presence: Presence;
  readonly traces = new Traces();
  /** @internal */
  readonly settings: Settings;
  /** @internal */
  readonly activity: Activity;
  readonly #state: StoreAccess;
  readonly #behaviours = new Set<Behaviour>();
  readonly #events: Events<AgentEvents>;
  #status: AgentStatus = "stopped";
  #runtime: Runtime | undefined;
  #starting: { done: Promise<void>; abort: AbortController } | undefined;
  #stopping: Promise<void> | undefined;
  #stopCalls = 0;

  constructor(options: AgentOptions) {
    checkOptions(new.target.name, options);
    this.settings = parseSettings(options);
    this.jid = this.settings.self;
    this.activity = new Activity(this.settings.isOperator !== undefined);
    this.#state = new StoreAccess(options.store, this.jid);
    this.#events = new Events((err) => this.settings.logger.error({ err }, "a listener threw"));
    this.presence = new Presence(options.presence ?? {}, { ...this.settings, report: this.report });
  }

  get status(): AgentStatus {
    return this.#status;
  }

  /** @internal */
  get load(): AgentReport["load"] {
    return this.#runtime?.current?.load ?? { running: 0, waiting: 0, queued: 0 };
  }

  /** Those that have not ended, in the order that they were added. */
  get behaviours(): Behaviour[] {
    return [...this.#behaviours];
  }

  /** Listens, and returns a function that stops listening. */
  on<Name extends keyof AgentEvents>(name: Name, listener: (event: AgentEvents[Name]) => unknown): () => void {
    return this.#events.on(name, listener);
  }

  /** Signs in, resumes unfinished work and starts the behaviours. From then on the agent reconnects by itself. */
  async start({ signal }: { signal?: AbortSignal } = {}): Promise<void> {
    const stopCalls = this.#stopCalls;
    if (this.#stopping) await this.#stopping;
    if (this.#stopCalls !== stopCalls)
      throw new ThreadbusError("stopped", `${this.jid} was stopped before it started.`);
    if (!this.#starting) {
      const abort = new AbortController();
      this.#starting = { abort, done: this.#start(signal ? AbortSignal.any([signal, abort.signal]) : abort.signal) };
    }
    return this.#starting.done;
  }

  /**
   * Gives running turns up to `drainMs` (default 10 s) to finish, and signs out. Whatever is unfinished resumes at
   * the next start. Called from one of the agent's own behaviours, it does not wait.
   */
  async stop({ drainMs = DRAIN_MS }: { drainMs?: number } = {}): Promise<void> {
    const inside = scopes.getStore()?.owner.agent === this;
    const starting = this.#starting;
    this.#stopCalls++;
    if (starting && !this.#stopping) {
      starting.abort.abort(new ThreadbusError("stopped", `${this.jid} was stopped while it was starting.`));
      this.#stopping = starting.done
        .then(
          () => this.#stop(drainMs),
          () => undefined,
        )
        .finally(() => {
          this.#stopping = undefined;
        });
    }
    if (!inside) await this.#stopping;
  }

  /**
   * Asks, and resolves to the reply or rejects with the one failure. Called during one of this agent's turns, the
   * request is part of that turn: it extends its chain, ends with it, and is not asked again when the turn resumes.
   */
  async request(to: string, body: string, options: RequestOptions = {}): Promise<Message> {
    return request((this.#runtime?.current ?? (await this.#started())).sending, to, body, options);
  }

  /** Sends a message that needs no answer. Resolves once it is stored; it is sent until the server confirms it. */
  async send(to: string, body: string, options: SendOptions = {}): Promise<void> {
    return send((this.#runtime?.current ?? (await this.#started())).sending, to, body, options);
  }

  /** Answers a message from a mailbox. Resolves to false if it is itself an answer, or a request that is closed. */
  async reply(message: Message, reply: Reply): Promise<boolean> {
    return (this.#runtime?.current ?? (await this.#started())).reply(message, contentOf(reply));
  }

  /** What an agent that is online says it is for. This subscribes to its presence. */
  async describe(jid: string, { signal }: { signal?: AbortSignal } = {}): Promise<Profile> {
    return abortable(this.#query(jid, fetchProfile), signal);
  }

  /** The state of an agent that is online and has this one among its `operators`; with `trace`, that timeline. */
  async getReport(jid: string, { trace, signal }: { trace?: string; signal?: AbortSignal } = {}): Promise<AgentReport> {
    return abortable(
      this.#query(jid, (queries, to) => fetchReport(queries, to, trace)),
      signal,
    );
  }

  /** Answers requests with what `handle` returns. */
  onRequest(handle: Handler, options: HandlerOptions = {}): RequestBehaviour {
    return this.addBehaviour(new RequestBehaviour({ ...options, handle }));
  }

  addBehaviour<B extends Behaviour>(behaviour: B): B {
    if (behaviour.owner) {
      throw new ThreadbusError(
        "invalid_input",
        `The behaviour ${behaviour.name} belongs to ${behaviour.owner.jid}. Make another.`,
      );
    }
    behaviour.owner = this;
    this.#behaviours.add(behaviour);
    void behaviour.join().then(() => {
      this.#behaviours.delete(behaviour);
      this.#runtime?.current?.dispatcher.reassign(behaviour);
    });
    if (this.#status === "online" || this.#status === "reconnecting") this.#runtime?.current?.add(behaviour);
    return behaviour;
  }

  /** Kills a behaviour of this agent. */
  removeBehaviour(behaviour: Behaviour): void {
    if (this.#behaviours.delete(behaviour)) behaviour.kill();
  }

  /** A value from the agent's store. */
  get<T = unknown>(key: string): Promise<T | undefined> {
    return this.withStore((store) => store.get<T>(valueKey(key)));
  }

  /** Keeps a plain JSON value in the agent's store; `undefined` removes it. */
  async set(key: string, value: unknown, options?: ValueOptions): Promise<void> {
    const change = valueChange(key, value, options);
    await this.withStore((store) => store.commit([change]));
  }

  /** @internal Logs an error of the program's code, and emits it. */
  readonly report = (err: unknown, message?: Message): void => {
    const about = message && { request: message.id, sender: message.sender, thread: message.thread };
    // A ThreadbusError says it all in its message; anything else needs its stack.
    if (err instanceof ThreadbusError) this.settings.logger.warn({ code: codeOf(err), ...about }, err.message);
    else this.settings.logger.error({ err, ...about }, "a behaviour or callback threw");
    this.#events.emit("error", err);
  };

  /** @internal Whether a bare JID is known to run Threadbus. */
  knowsAsThreadbus(jid: string): boolean {
    return this.#runtime?.current?.sending.peers.knows(jid) === true;
  }

  /** @internal Runs `work` outside any turn, with its requests made as from a turn for `sender`. */
  async actingFor<T>(sender: string | undefined, work: () => Promise<T>): Promise<T> {
    const standIn = sender === undefined ? undefined : { chain: [sender], user: sender };
    return scopes.run({ owner: await this.#started(), standIn }, work);
  }

  async #start(signal: AbortSignal): Promise<void> {
    this.#setStatus("starting");
    try {
      await loadTracing();
      this.#runtime = await this.#newRuntime();
      // Handlers stand before the first presence, so that nothing the server has kept finds nobody.
      const start = (handler: Behaviour): Promise<void> =>
        scopes.run({ owner: { agent: this } }, () => handler.start(this));
      await abortable(Promise.all(this.#handlers().map(start)), signal);
      await this.#runtime.start(signal);
    } catch (error) {
      await this.#stop(0);
      throw error;
    }
    if (this.#status === "starting") this.#setStatus("online");
    for (const behaviour of this.#behaviours) this.#runtime.current?.add(behaviour);
  }

  async #newRuntime(): Promise<Runtime> {
    const { activity, settings, presence, traces, report } = this;
    const onStatus = (status: AgentStatus): unknown => this.#status === "stopping" || this.#setStatus(status);
    const parts = { agent: this, activity, settings, behaviours: this.#behaviours, presence, traces, report, onStatus };
    const { location } = this.#state;
    if (isPostgresUrl(location)) return new Replica({ ...parts, url: location });
    const onFailure = (error: ThreadbusError): void => {
      report(error);
      void this.stop({ drainMs: 0 });
    };
    return Run.load({ ...parts, store: await this.#state.hold(), durable: location !== undefined, onFailure });
  }

  async #stop(drainMs: number): Promise<void> {
    this.#setStatus("stopping");
    await this.#runtime?.stop(drainMs);
    this.#runtime = undefined;
    const reason = new ThreadbusError("stopped", `${this.jid} was stopped.`);
    await atMost(
      Math.max(drainMs, END_HOOKS_MS),
      Promise.all(this.#handlers().map((handler) => handler.suspend(reason))),
    );
    await this.#state.letGo();
    this.#starting = undefined;
    this.#setStatus("stopped");
  }

  #handlers(): Behaviour[] {
    return this.behaviours.filter((behaviour) => behaviour instanceof RequestBehaviour);
  }

  async #started(): Promise<Run> {
    await this.#starting?.done;
    const run = this.#runtime?.current;
    if (run) return run;
    throw new ThreadbusError("stopped", `${this.jid} is not running. Call start() first.`);
  }

  async #query<T>(jid: string, fetch: (queries: Queries, to: string) => Promise<T>): Promise<T> {
    const { queries } = this.#runtime?.current ?? (await this.#started());
    const to = await this.presence.locate(jid, PRESENCE_WAIT_MS);
    if (to) return fetch(queries, to);
    throw new ThreadbusError("unreachable", `${jid} is offline, or does not share its presence with ${this.jid}.`);
  }

  #setStatus(status: AgentStatus): void {
    if (this.#status === status) return;
    this.#status = status;
    this.#events.emit("status", status);
  }

  /** @internal */
  withStore<T>(use: (store: Store) => Promise<T>): Promise<T> {
    const running = this.#runtime?.store;
    return running ? use(running) : this.#state.visit(use);
  }
}

/** The agent on whose behalf the calling code runs. */
export function currentAgent(): Agent | undefined {
  const agent = scopes.getStore()?.owner.agent;
  return agent instanceof Agent ? agent : undefined;
}

/** The turn in which the calling code runs, with its agent and its message. */
export function currentTurn(): { agent: Agent; turn: Turn; message: Message } | undefined {
  const { owner, turn } = scopes.getStore() ?? {};
  return turn && owner?.agent instanceof Agent ? { agent: owner.agent, turn, message: turn.job.message } : undefined;
}
