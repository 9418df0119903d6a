import { Agent } from "@threadbus/bus";
import { after, ThreadbusError } from "@threadbus/core";
import type { Emit, Event, Status } from "../protocol.ts";
import type { Settings } from "../settings.ts";
import { Chats } from "./chats.ts";
import { Inbox } from "./inbox.ts";
import { Team } from "./team.ts";

/** Long enough for a reload to go unnoticed. */
const OFFLINE_AFTER_MS = 5000;
const CLOSE_AFTER_MS = 12 * 3_600_000;
const MAX_TABS = 20;
const MAX_QUESTIONS = 10_000;

/** One signed-in person: an agent whose handler is that person, shared by all their tabs. */
export class Desk {
  readonly jid: string;
  readonly operator: boolean;
  readonly inbox: Inbox;
  readonly chats: Chats;
  readonly team: Team;
  readonly #agent: Agent;
  readonly #onClosed: () => void;
  readonly #tabs = new Set<Emit>();
  #away = false;
  #timers: (() => void)[] = [];
  #opened: Promise<void> | undefined;
  #closed: Promise<void> | undefined;

  constructor({ jid, password }: { jid: string; password: string }, settings: Settings, onClosed: () => void) {
    const { server, store, logger } = settings;
    // Every open question holds a turn, and the one past the limit needs a turn in which to be refused.
    const agent = new Agent({ ...server, jid, password, store, logger, maxConcurrency: 2 * MAX_QUESTIONS });
    const emit = (event: Event): void => this.#emit(event);
    this.jid = jid;
    this.operator = settings.isOperator(jid);
    this.inbox = new Inbox(agent, emit, MAX_QUESTIONS);
    this.chats = new Chats(agent, emit);
    this.team = new Team(agent, settings.agents, () => this.#emitStatus());
    this.#agent = agent;
    this.#onClosed = onClosed;
    agent.presence.setUnavailable();
    agent.on("status", (status) => (status === "stopped" ? this.close() : this.#emitStatus()));
  }

  /** Whether a sign-in with this password, which the server has accepted, can join this desk. */
  serves(password: string): boolean {
    return !this.#closed && password === this.#agent.settings.account.password;
  }

  open(): Promise<void> {
    this.#opened ??= this.#open().catch(async (error: unknown) => {
      await this.close();
      throw error;
    });
    return this.#opened;
  }

  /** Unanswered questions and awaited answers stay in the store. */
  close(): Promise<void> {
    this.#disarm();
    this.#closed ??= this.#agent.stop({ drainMs: 0 }).catch(this.#agent.report).then(this.#onClosed);
    return this.#closed;
  }

  /** Tells a tab the present state and all that follows, until the returned function is called. */
  attach(tab: Emit): () => void {
    if (this.#tabs.size >= MAX_TABS) {
      throw new ThreadbusError("busy", `The console is open in ${MAX_TABS} tabs. Close one of them.`);
    }
    this.#disarm();
    this.#tabs.add(tab);
    if (!this.#agent.presence.own) this.#show();
    const { jid, operator, inbox, chats } = this;
    tab({ type: "hello", jid, operator, now: Date.now(), status: this.#status, cards: inbox.cards, chats: chats.all });
    return () => {
      if (this.#tabs.delete(tab) && this.#tabs.size === 0) this.#linger();
    };
  }

  async setAway(away: boolean): Promise<void> {
    await this.#agent.set("away", away);
    this.#away = away;
    this.#show();
    this.#emitStatus();
  }

  async #open(): Promise<void> {
    await this.#agent.start();
    this.#away = (await this.#agent.get<boolean>("away")) ?? false;
    await this.chats.resume();
    if (this.#closed) throw new ThreadbusError("stopped", "The sign-in was cut off. Try again.");
    this.#linger();
  }

  get #status(): Status {
    return { away: this.#away, linked: this.#agent.status === "online", peers: this.team.peers };
  }

  #show(): void {
    this.#agent.presence.set({ show: this.#away ? "away" : undefined });
    this.team.watch();
  }

  /** With no tab open the person is offline, so pools ask others first and the server keeps new questions. */
  #linger(): void {
    if (this.#closed) return;
    this.#timers = [
      after(OFFLINE_AFTER_MS, () => this.#agent.presence.setUnavailable()),
      after(CLOSE_AFTER_MS, () => void this.close()),
    ];
  }

  #disarm(): void {
    for (const disarm of this.#timers.splice(0)) disarm();
  }

  #emitStatus(): void {
    this.#emit({ type: "status", status: this.#status });
  }

  #emit(event: Event): void {
    for (const tab of this.#tabs) tab(event);
  }
}
