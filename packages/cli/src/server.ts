import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { readTextFile, ThreadbusError } from "@threadbus/core";
import { type ServerOptions, startServer, storedAccounts } from "@threadbus/server";
import { readInput } from "./input.ts";
import { interruption, untilAborted, withCleanUp } from "./interrupt.ts";
import { result, say } from "./output.ts";
import { prepareState } from "./private-folder.ts";

interface StoreFlags {
  store: string;
  json?: boolean;
}

type ServerFlags = StoreFlags & Omit<ServerOptions, "store"> & { cert?: string; key?: string };

export async function serve({ cert, key, ...flags }: ServerFlags): Promise<void> {
  if (!cert !== !key) throw new ThreadbusError("invalid_input", "--cert and --key go together. Give both, or neither.");
  const tls = cert && key ? { cert: await readTextFile(cert), key: await readTextFile(key) } : undefined;
  const signal = interruption();
  await prepareState(flags.store);
  await withCleanUp(async (defer) => {
    const server = await startServer({ ...flags, tls });
    defer(() => server.stop());
    const { domain, service, websocketService } = server;
    const caFile = server.ca && join(dirname(flags.store), "ca.pem");
    if (caFile && server.ca) await writeFile(caFile, server.ca);
    result(
      flags,
      { domain, service, websocketService, caFile },
      [service, websocketService].filter(Boolean).join("\n"),
    );
    say(`Serving ${domain}.${caFile ? ` Clients must trust ${caFile}.` : ""} Ctrl-C stops.`);
    await untilAborted(signal);
  });
}

async function readPassword(): Promise<string> {
  const password = (await readInput(4096)).replace(/\n+$/, "");
  if (/^.+$/.test(password)) return password;
  throw new ThreadbusError("invalid_input", "Standard input must be one line, with the password. Pipe it in.");
}

export async function addAccount(
  name: string,
  flags: StoreFlags & { passwordStdin?: boolean; replace?: boolean },
): Promise<void> {
  const password = flags.passwordStdin ? await readPassword() : undefined;
  await prepareState(flags.store);
  const account = await storedAccounts(flags.store).add(name, { password, replace: flags.replace });
  say(`Added ${account.name}.${password ? "" : " Its password is shown only now:"}`);
  result(flags, password ? { name: account.name } : account, password ? "" : account.password);
}

/** In the wrong folder, an empty list from a store made for the purpose would mislead. */
function existingAccounts({ store }: StoreFlags): ReturnType<typeof storedAccounts> {
  if (existsSync(store)) return storedAccounts(store);
  throw new ThreadbusError("invalid_input", `There is no server store at ${store}. Name one with --store.`);
}

export async function listAccounts(flags: StoreFlags): Promise<void> {
  const names = await existingAccounts(flags).list();
  result(flags, names, names.join("\n"));
}

export async function removeAccount(name: string, flags: StoreFlags): Promise<void> {
  if (!(await existingAccounts(flags).remove(name))) {
    throw new ThreadbusError(
      "invalid_input",
      `There is no account ${name} in ${flags.store}. \`threadbus account list\` shows them.`,
    );
  }
  say(`Removed ${name}.`);
  result(flags, { name }, "");
}
