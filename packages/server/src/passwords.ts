import type { Accounts } from "./accounts.ts";
import { randomPassword } from "./credentials.ts";

interface Issued {
  password: string;
  /** Changes whenever the account's password does. */
  salt: string;
}

/**
 * Returns a function that gives an account a password that works. Since the store holds only hashes, it remembers
 * what it gave, and gives the same again for as long as that is the account's password.
 */
export function passwordIssuer(accounts: Accounts): (name: string, wanted: string | undefined) => Promise<string> {
  const latest = new Map<string, Promise<Issued | undefined>>();

  async function issue(name: string, wanted: string | undefined, before: Issued | undefined): Promise<Issued> {
    if (before && (wanted ?? before.password) === before.password) {
      await accounts.refresh();
      if (accounts.get(name)?.salt === before.salt) return before;
    }
    const password = wanted ?? randomPassword();
    return { password, salt: (await accounts.set(name, password)).salt };
  }

  return async (name, wanted) => {
    const before = latest.get(name) ?? Promise.resolve(undefined);
    const issued = before.then((earlier) => issue(name, wanted, earlier));
    latest.set(
      name,
      issued.catch(() => before),
    );
    return (await issued).password;
  };
}
