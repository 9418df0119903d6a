import { createServer } from "node:http";
import { Agent } from "@threadbus/bus";
import { listen } from "@threadbus/core";
import { openStore } from "@threadbus/store";
import { urlOf } from "./address.ts";
import { Sessions } from "./sessions.ts";
import { type ConsoleOptions, parseSettings, type Settings } from "./settings.ts";

/** A running web console. */
export interface WebConsole {
  /** Where people open it, without a closing slash. */
  readonly url: string;
  /** The port that it listens on. */
  readonly port: number;
  /** A URL that signs in whoever holds it, for 12 hours or until the console stops. Treat it as a password. */
  signInLink(account: { jid: string; password: string }): string;
  /** Signs everyone out and frees the port. Open questions and chats stay in the store. */
  stop(): Promise<void>;
}

/** Serves the web console, in which people answer agents' questions, chat with agents and watch the team. */
export async function startConsole(options: ConsoleOptions): Promise<WebConsole> {
  const settings = parseSettings(options);
  await checkEarly(settings);
  const [{ createApp }, { serveSockets }] = await Promise.all([import("./web/app.ts"), import("./web/sockets.ts")]);
  const sessions = new Sessions(settings);
  const server = createServer({ requestTimeout: 30_000, headersTimeout: 15_000 }, createApp(settings, sessions));
  const port = await listen(server, "The console", settings.host, settings.port);
  const closeSockets = serveSockets(server, settings, sessions);
  const url = settings.publicUrl?.href.slice(0, -1) ?? urlOf(settings.host, port);
  let stopped: Promise<void> | undefined;

  async function stop(): Promise<void> {
    const closed = new Promise((resolve) => server.close(resolve));
    closeSockets();
    server.closeAllConnections();
    await Promise.all([closed, sessions.stop()]);
  }

  return {
    url,
    port,
    signInLink: (account) => `${url}/#token=${sessions.issueLink(account)}`,
    stop: () => (stopped ??= stop()),
  };
}

/** A bad service, certificate or store is reported to whoever starts the console, not to the first who signs in. */
async function checkEarly({ server, domain, store }: Settings): Promise<void> {
  new Agent({ ...server, jid: `console@${domain}`, password: "unused" });
  if (store !== undefined) await (await openStore({ path: store, owner: "console" })).close();
}
