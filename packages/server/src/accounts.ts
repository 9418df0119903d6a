// The accounts have a store owner of their own, which is held only for the moment of a visit. So a command can
// change them beside a running server, which keeps a copy in memory and reloads it when the revision has changed.
import { backoff, codeOf, type Deferred, deferred, newId, sleep, ThreadbusError, tryParseJid } from "@threadbus/core";
import { type Change, openStore, type Store } from "@threadbus/store";
import { type Credentials, decoyCredentials, deriveCredentials, randomPassword } from "./credentials.ts";

const OWNER = "The XMPP server's account list";
const ACCOUNT = "account/";
/** Marks an account whose sessions, roster and messages the server has yet to drop. */
const REMOVED = "removed/";
const LOCK_TIMEOUT_MS = 10_000;

/** The normal form of an account's name, or `undefined` if it cannot be the local part of an address. */
export function tryAccountName(name: string): string | undefined {
  const jid = typeof name === "string" && !name.includes("/") ? tryParseJid(`${name}@domain`) : undefined;
  return jid?.local;
}

export function accountName(name: string): string {
  const normal = tryAccountName(name);
  if (normal) return normal;
  const remedy = `Give the part before the @, without spaces or any of " & ' / : < > @.`;
  throw new ThreadbusError("invalid_input", `${JSON.stringify(name)} cannot name an account. ${remedy}`);
}

/** Every name given to it is in its normal form. */
export class Accounts {
  /** Set by the server, which alone can drop what else it keeps for a removed account. */
  onRemoved: ((name: string) => Promise<void>) | undefined;
  readonly #path: string | undefined;
  #memory: Store | undefined;
  #known = new Map<string, Credentials>();
  #secret = randomPassword();
  #revision: string | undefined;
  #readAt = -Infinity;
  #next: { edits: (() => Change[])[]; done: Deferred<void> } | undefined;
  #last: Promise<unknown> = Promise.resolve();

  constructor(path: string | undefined) {
    this.#path = path;
  }

  get(name: string): Credentials | undefined {
    return this.#known.get(name);
  }

  /** What a login is checked against, whether or not the account exists. */
  credentialsFor(name: string): Credentials {
    const decoy = decoyCredentials(this.#secret, name);
    return this.#known.get(name) ?? decoy;
  }

  names(): string[] {
    return [...this.#known.keys()].sort();
  }

  /** Whether the copy holds every change made before this time, by `performance.now()`. */
  isFresh(time: number): boolean {
    return this.#path === undefined || this.#readAt >= time;
  }

  refresh(): Promise<void> {
    return this.#visit(() => []);
  }

  /** Adds the account, or changes its password. */
  async set(name: string, password: string): Promise<Credentials> {
    const credentials = await deriveCredentials(password);
    await this.#visit(() => this.#put(name, credentials));
    return credentials;
  }

  /** Adds the account unless the name is taken or there are `limit` accounts already. */
  async add(name: string, password: string, limit = Infinity): Promise<"added" | "taken" | "full"> {
    const credentials = await deriveCredentials(password);
    let outcome: "added" | "taken" | "full" = "added";
    await this.#visit(() => {
      if (this.#known.has(name)) outcome = "taken";
      else if (this.#known.size >= limit) outcome = "full";
      return outcome === "added" ? this.#put(name, credentials) : [];
    });
    return outcome;
  }

  /** Tells whether there was such an account. */
  async remove(name: string): Promise<boolean> {
    let existed = false;
    await this.#visit(() => {
      existed = this.#known.delete(name);
      return existed ? [{ remove: ACCOUNT + name }, { put: REMOVED + name, value: name }] : [];
    });
    return existed;
  }

  async close(): Promise<void> {
    await this.#last;
    await this.#memory?.close();
  }

  #put(name: string, credentials: Credentials): Change[] {
    this.#known.set(name, credentials);
    return [{ put: ACCOUNT + name, value: credentials }];
  }

  /** Runs `edit` on a fresh copy and commits what it returns. All who wait share the next visit. */
  #visit(edit: () => Change[]): Promise<void> {
    if (!this.#next) {
      const visit = { edits: [], done: deferred<void>() };
      this.#next = visit;
      this.#last = this.#last.then(async () => {
        await new Promise(setImmediate);
        this.#next = undefined;
        await this.#apply(visit.edits).then(visit.done.resolve, visit.done.reject);
      });
    }
    this.#next.edits.push(edit);
    return this.#next.done.promise;
  }

  async #apply(edits: (() => Change[])[]): Promise<void> {
    const store = await this.#open();
    try {
      const readAt = performance.now();
      const revision = await store.get<string>("revision");
      if (revision !== this.#revision) await this.#reload(store);
      this.#readAt = readAt;
      const changes = edits.flatMap((edit) => edit());
      // Until the commit is done, the copy may differ from every revision.
      this.#revision = "";
      const next = changes.length > 0 || !revision ? newId() : revision;
      if (next !== revision) {
        await store.commit([...changes, { put: "secret", value: this.#secret }, { put: "revision", value: next }]);
      }
      this.#revision = next;
      if (!this.onRemoved) return;
      for (const { key, value: name } of await store.list<string>(REMOVED)) {
        await this.onRemoved(name);
        await store.commit([{ remove: key }]);
      }
    } finally {
      if (store !== this.#memory) await store.close();
    }
  }

  async #reload(store: Store): Promise<void> {
    const rows = await store.list<Credentials>(ACCOUNT);
    this.#known = new Map(rows.map(({ key, value }) => [key.slice(ACCOUNT.length), value]));
    this.#secret = (await store.get<string>("secret")) ?? this.#secret;
  }

  async #open(): Promise<Store> {
    if (this.#path === undefined) {
      this.#memory ??= await openStore({ owner: OWNER });
      return this.#memory;
    }
    const deadline = performance.now() + LOCK_TIMEOUT_MS;
    for (let attempt = 0; ; attempt++) {
      try {
        return await openStore({ path: this.#path, owner: OWNER });
      } catch (cause) {
        if (codeOf(cause) !== "conflict") throw cause;
        if (performance.now() > deadline) {
          const message = `Another process holds the accounts in ${this.#path} and does not let go. End it and try again.`;
          throw new ThreadbusError("conflict", message, { cause });
        }
        await sleep(backoff(attempt, 2, 50));
      }
    }
  }
}
