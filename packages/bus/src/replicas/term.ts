import { codeOf, deferred, newId, ThreadbusError } from "@threadbus/core";
import { openSharedStore, openStore, type SharedStore, type Store } from "@threadbus/store";
import type { Job } from "../delivery/job.ts";
import { type Role, Run, type RunParts } from "../run.ts";
import type { Incoming } from "../wire/envelope.ts";
import { guestOf, PLACED } from "./guest.ts";
import { Placement } from "./placement.ts";
import { carryOut, RELAYED, relayTo } from "./relay.ts";

const FRONT_LEASE = "front";
const MEMBER = "replica-";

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
    const holders = (await this.store?.holders()) ?? [];
    const members = holders.filter((holder) => holder.startsWith(MEMBER));
    this.#placement?.update(members);
    if (!this.front && !holders.includes(FRONT_LEASE)) await this.#lead(signal);
    return members.length;
  }

  async end(drainMs: number): Promise<void> {
    await Promise.all([this.front?.stop(drainMs), this.member?.stop(drainMs)]);
    await Promise.all(this.#stores.map((store) => store.close()));
  }

  async #lead(signal: AbortSignal): Promise<void> {
    const store = await this.#lease(FRONT_LEASE).catch((error: unknown) => {
      // Another replica was quicker.
      if (codeOf(error) !== "conflict") throw error;
    });
    if (!store) return;
    const { presence, behaviours, settings, report } = this.#parts;
    const members = (await store.holders()).filter((holder) => holder.startsWith(MEMBER));
    const placement: Placement = new Placement(() => front.sending, presence, this.#name, members);
    const ours = (message: Pick<Incoming, "sender" | "id">, prefix: string): boolean =>
      message.sender === settings.self && message.id.startsWith(prefix);
    const front: Run = await this.#load(store, {
      resource: this.#frontResource,
      placer: placement,
      // A process that was paused must not take the resource back from its successor.
      beforeLogin: () => store.commit([]),
      // What was sent to a member that has gone is passed on to the front by the server.
      ignores: (incoming) =>
        ours(incoming, incoming.kind === "request" || incoming.kind === "cancel" ? PLACED : RELAYED) &&
        incoming.kind !== "probe",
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
    if (guest) run.dispatcher.handle(guest);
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

  /** At once, before a turn can take the failure of a commit for its own and cancel what it has asked. */
  #fail(error: ThreadbusError): void {
    this.member?.halt();
    this.front?.halt();
    this.failed.resolve(error);
  }
}
