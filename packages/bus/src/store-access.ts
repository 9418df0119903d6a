import { newId } from "@threadbus/core";
import { isPostgresUrl, openSharedStore, openStore, type Store } from "@threadbus/store";

/** Opens an agent's store for as long as anyone uses it. A store in memory stays open, since closing would empty it. */
export class StoreAccess {
  readonly location: string | undefined;
  readonly #owner: string;
  #open: { store: Promise<Store>; users: number } | undefined;
  #held = false;

  constructor(location: string | undefined, owner: string) {
    this.location = location;
    this.#owner = owner;
  }

  /** For a run, until `letGo`. */
  hold(): Promise<Store> {
    this.#held = true;
    return this.#acquire();
  }

  async letGo(): Promise<void> {
    if (!this.#held) return;
    this.#held = false;
    await this.#release();
  }

  async visit<T>(use: (store: Store) => Promise<T>): Promise<T> {
    try {
      return await use(await this.#acquire());
    } finally {
      await this.#release();
    }
  }

  #acquire(): Promise<Store> {
    const [location, owner] = [this.location, this.#owner];
    this.#open ??= {
      store: isPostgresUrl(location)
        ? openSharedStore({ url: location, owner, holder: `visitor-${newId()}` })
        : openStore({ path: location, owner }),
      users: 0,
    };
    this.#open.users++;
    return this.#open.store;
  }

  async #release(): Promise<void> {
    const open = this.#open;
    if (!open || --open.users > 0 || this.location === undefined) return;
    this.#open = undefined;
    // A store that failed to open has given its error to the one who wanted it.
    await (await open.store.catch(() => undefined))?.close();
  }
}
