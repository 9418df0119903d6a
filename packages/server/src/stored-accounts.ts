import { ThreadbusError } from "@threadbus/core";
import { Accounts, accountName } from "./accounts.ts";
import { randomPassword } from "./credentials.ts";

/** The accounts in a server's store, whether or not that server is running. There is nothing to close. */
interface StoredAccounts {
  /** Gives the password, which is random unless given. A name that is taken is a `conflict`, unless `replace`. */
  add(name: string, options?: { password?: string; replace?: boolean }): Promise<{ name: string; password: string }>;
  list(): Promise<string[]>;
  /** Tells whether there was such an account. A running server ends its sessions within seconds. */
  remove(name: string): Promise<boolean>;
}

export function storedAccounts(store: string): StoredAccounts {
  const accounts = new Accounts(store);
  return {
    async add(given, { password = randomPassword(), replace = false } = {}) {
      const name = accountName(given);
      if (replace) await accounts.set(name, password);
      else if ((await accounts.add(name, password)) === "taken") {
        throw new ThreadbusError("conflict", `The account ${name} exists. Choose another name, or remove it first.`);
      }
      return { name, password };
    },
    async list() {
      await accounts.refresh();
      return accounts.names();
    },
    remove: async (name) => accounts.remove(accountName(name)),
  };
}
