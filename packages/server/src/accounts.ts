// The accounts have a store owner of their own, which is held only for the moment of a visit. So a command can
// change them beside a running server. The server keeps a copy in memory, and learns of a change from a small file
// next to the store, which is far cheaper to read than the store is to open.
import { backoff, codeOf, type Deferred, deferred, sleep, ThreadbusError, tryParseJid } from "@threadbus/core";
import { type Change, openStore, type Store } from "@threadbus/store";
import { type Credentials, decoyCredentials, deriveCredentials, randomPassword } from "./credentials.ts";
import { type RevisionFile, revisionFile } from "./revision-file.ts";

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
  #revisionFile: RevisionFile | undefined;
  #memory: Store | undefined;
  #known = new Map<string, Credentials>();
  #secret = randomPassword();
  /** The revision that the copy holds, unless a visit is under way or has failed. */
  #revision: string | undefined;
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

  /** Whether the copy holds every change that any process has made. */
  isFresh(): boolean {
    return this.#revision !== undefined && this.#revision === (this.#revisionFile?.read() ?? "");
  }

  async refresh(): Promise<void> {
    if (!this.isFresh()) await this.#visit();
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
  #visit(edit?: () => Change[]): Promise<void> {
    if (!this.#next) {
      const visit = { edits: [], done: deferred<void>() };
      this.#next = visit;
      this.#last = this.#last.then(async () => {
        await new Promise(setImmediate);
        this.#next = undefined;
        await this.#apply(visit.edits).then(visit.done.resolve, visit.done.reject);
      });
    }
    if (edit) this.#next.edits.push(edit);
    return this.#next.done.promise;
  }

  async #apply(edits: (() => Change[])[]): Promise<void> {
    if (edits.length === 0 && this.isFresh()) return;
    const store = await this.#open();
    try {
      const fresh = this.isFresh();
      this.#revision = undefined;
      const changes = fresh ? [] : await this.#reload(store);
      for (const edit of edits) changes.push(...edit());
      if (changes.length > 0) {
        // First, so that a crash in between causes a needless reload rather than a missed one.
        this.#revisionFile?.change();
        await store.commit(changes);
      }
      await this.#purge(store);
      this.#revision = this.#revisionFile?.read() ?? "";
    } finally {
      if (store !== this.#memory) await store.close();
    }
  }

  /** Gives what a new store still lacks. */
  async #reload(store: Store): Promise<Change[]> {
    const rows = await store.list<Credentials>(ACCOUNT);
    const secret = await store.get<string>("secret");
    this.#known = new Map(rows.map(({ key, value }) => [key.slice(ACCOUNT.length), value]));
    this.#secret = secret ?? this.#secret;
    return secret ? [] : [{ put: "secret", value: this.#secret }];
  }

  async #purge(store: Store): Promise<void> {
    if (!this.onRemoved) return;
    for (const { key, value: name } of await store.list<string>(REMOVED)) {
      await this.onRemoved(name);
      await store.commit([{ remove: key }]);
    }
  }

  async #open(): Promise<Store> {
    if (this.#path === undefined) {
      this.#memory ??= await openStore({ owner: OWNER });
      return this.#memory;
    }
    const deadline = performance.now() + LOCK_TIMEOUT_MS;
    for (let attempt = 0; ; attempt++) {
      try {
        const store = await openStore({ path: this.#path, owner: OWNER });
        this.#revisionFile ??= revisionFile(this.#path);
        return store;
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
