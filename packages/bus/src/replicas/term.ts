import { abortable, codeOf, deferred, newId, ThreadbusError } from "@threadbus/core";
import { openSharedStore, openStore, type SharedStore, type Store } from "@threadbus/store";
import type { Job } from "../delivery/job.ts";
import { type Role, Run, type RunParts } from "../run.ts";
import type { Incoming } from "../wire/envelope.ts";
import { guestOf, PLACED, review } from "./guest.ts";
import { Placement } from "./placement.ts";
import { carryOut, RELAYED, relayTo } from "./relay.ts";

const FRONT_LEASE = "front";
const MEMBER = "replica-";

const isMember = (holder: string): boolean => holder.startsWith(MEMBER);

export type ReplicaParts = Omit<RunParts, "store" | "durable" | "onFailure"> & { url: string };

/**
 * One process's part among the replicas of an agent, from taking a lease to giving it up or losing it.
 * Every replica is a member, which runs the turns that it is given. One is also the front: an ordinary run on the
 * shared store, to which the server delivers, and which alone stores, matches and sends messages.
 */
export class Term {
  /** Resolves when the term cannot go on. Its work has been halted by then. */
  readonly failed = deferred<ThreadbusError>();
  member: Run | undefined;
  front: Run | undefined;
  store: SharedStore | undefined;
  readonly #parts: ReplicaParts;
  readonly #name = MEMBER + newId().slice(-12);
  /** The front's resource is the same in every process, so a new front displaces a paused one at the server. */
  readonly #frontResource: string;
  readonly #stores: Store[] = [];
  #placement: Placement | undefined;
  #asking: Promise<string[]> | undefined;

  constructor(parts: ReplicaParts) {
    const { self, allows, account } = parts.settings;
    this.#parts = { ...parts, settings: { ...parts.settings, allows: (sender) => sender === self || allows(sender) } };
    this.#frontResource = account.jid.resource ?? "threadbus";
  }

  async begin(signal: AbortSignal): Promise<void> {
    const { self } = this.#parts.settings;
    const shared = await this.#lease(this.#name);
    this.store = shared;
    const memory = await openStore({ owner: self });
    this.#stores.push(memory);
    this.member = await this.#load(memory, {
      resource: this.#name,
      standby: true,
      journals: shared,
      relay: relayTo(`${self}/${this.#frontResource}`, self),
      onReconnect: (run) => {
        for (const order of run.inbox.jobs()) review(order, shared).catch(this.#parts.report);
      },
      take: (job, run) => {
        this.#host(job, run, shared).catch(this.#parts.report);
        return true;
      },
    });
    await this.member.start(signal);
    await this.check(signal);
  }

  /** Revokes the leases of dead replicas, and becomes the front if there is none. Returns how many replicas there are. */
  async check(signal: AbortSignal): Promise<number> {
    const holders = await abortable(this.#holders(), signal);
    // One that cannot reach the XMPP server would only keep the lease from those that can.
    const vacant = !this.front && !holders.includes(FRONT_LEASE);
    if (vacant && this.member?.sending.link.session) await this.#lead(signal);
    return holders.filter(isMember).length;
  }

  /** Each run gives its lease back as soon as it has stopped: the member may need a new front to finish its turns. */
  async end(drainMs: number): Promise<void> {
    const endFront = this.front?.stop(drainMs).then(() => this.front?.store.close());
    await Promise.all([endFront, this.member?.stop(drainMs)]);
    await Promise.all(this.#stores.map((store) => store.close()));
  }

  async #holders(): Promise<string[]> {
    const placement = this.#placement;
    const holders = (await this.store?.holders()) ?? [];
    placement?.update(holders.filter(isMember));
    return holders;
  }

  /** A member without a lease may not know it yet. Its turns have moved, so what it sends or cancels is void. */
  #isOutsider(from: string, placement: Placement): boolean | Promise<boolean> {
    const member = from.slice(from.indexOf("/") + 1);
    if (placement.has(member)) return false;
    // It may have joined a moment ago.
    this.#asking ??= this.#holders().finally(() => {
      this.#asking = undefined;
    });
    return this.#asking.then((holders) => !holders.includes(member));
  }

  async #lead(signal: AbortSignal): Promise<void> {
    const store = await this.#lease(FRONT_LEASE).catch((error: unknown) => {
      // Another replica was quicker.
      if (codeOf(error) !== "conflict") throw error;
    });
    if (!store) return;
    const { presence, behaviours, settings, report } = this.#parts;
    const members = (await store.holders()).filter(isMember);
    const placement: Placement = new Placement(() => front.sending, presence, this.#name, members);
    const ours = (message: Pick<Incoming, "sender" | "id">, prefix: string): boolean =>
      message.sender === settings.self && message.id.startsWith(prefix);
    const front: Run = await this.#load(store, {
      resource: this.#frontResource,
      placer: placement,
      // A process that was paused must not take the resource back from its successor.
      beforeLogin: () => store.commit([]),
      ignores: (incoming) => {
        const asks = incoming.kind === "request" || incoming.kind === "cancel" || incoming.kind === "probe";
        // What was sent to a member that has gone is passed on to the front by the server.
        if (ours(incoming, asks ? PLACED : RELAYED)) return true;
        return ours(incoming, RELAYED) && this.#isOutsider(incoming.from, placement);
      },
      isErrand: (message) => ours(message, RELAYED),
      take: (job, run) => {
        const relayed = ours(job.message, RELAYED);
        if (relayed) carryOut(job, run.sending, run.inbox).catch(report);
        return relayed;
      },
    });
    this.member?.yieldPresence();
    this.#placement = placement;
    this.front = front;
    await front.start(signal);
    for (const behaviour of behaviours) front.add(behaviour);
    settings.logger.info({ replica: this.#name }, "this replica is now the front");
  }

  async #host(order: Job, run: Run, store: Store): Promise<void> {
    const { self } = this.#parts.settings;
    if (order.message.sender !== self || !order.message.id.startsWith(PLACED)) {
      await order.finish(new ThreadbusError("no_handler", `This is one replica of ${self}. Write to that bare JID.`));
      return;
    }
    const guest = await guestOf(order, store);
    if (guest) run.dispatcher.dispatch(guest, { toMailboxes: false });
    else await order.finish(undefined);
  }

  async #lease(holder: string): Promise<SharedStore> {
    const { url, settings } = this.#parts;
    const store = await openSharedStore({ url, owner: settings.self, holder, onLost: (error) => this.#fail(error) });
    this.#stores.push(store);
    return store;
  }

  #load(store: Store, role: Role): Promise<Run> {
    return Run.load({ ...this.#parts, store, durable: true, role, onFailure: (error) => this.#fail(error) });
  }

  /**
   * At once, before a turn can take the failure of a commit for its own and cancel what it has asked, and before
   * the server is told that a message has been stored.
   */
  #fail(error: ThreadbusError): void {
    for (const run of [this.member, this.front]) {
      run?.halt();
      run?.sending.link.drop(error);
    }
    this.failed.resolve(error);
  }
}
