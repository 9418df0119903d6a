import type { Accounts } from "./accounts.ts";
import { randomPassword } from "./credentials.ts";

interface Issued {
  password: string;
  /** Changes whenever the account's password does. */
  salt: string;
}

/** The passwords that one server object has given out. They are remembered here, since the store holds only hashes. */
export class IssuedPasswords {
  readonly #accounts: Accounts;
  readonly #issued = new Map<string, Issued>();
  /** The last call for each name that has calls under way. They take turns, so that all give the same password. */
  readonly #pending = new Map<string, Promise<string>>();

  constructor(accounts: Accounts) {
    this.#accounts = accounts;
  }

  /** Gives the account a password that works: the one wanted, else the same as before, else a new one. */
  async issue(name: string, wanted: string | undefined): Promise<string> {
    const turn = Promise.allSettled([this.#pending.get(name)]).then(() => this.#issue(name, wanted));
    this.#pending.set(name, turn);
    try {
      return await turn;
    } finally {
      if (this.#pending.get(name) === turn) this.#pending.delete(name);
    }
  }

  forget(name: string): void {
    this.#issued.delete(name);
  }

  async #issue(name: string, wanted: string | undefined): Promise<string> {
    const before = this.#issued.get(name);
    if (before && (wanted ?? before.password) === before.password) {
      await this.#accounts.refresh();
      if (this.#accounts.get(name)?.salt === before.salt) return before.password;
    }
    const password = wanted ?? randomPassword();
    this.#issued.set(name, { password, salt: (await this.#accounts.set(name, password)).salt });
    return password;
  }
}
