import { type AccountOptions, parseSenders } from "@threadbus/bus";
import { defaultLogger, type Logger, parseJid, ThreadbusError, tryParseJid } from "@threadbus/core";
import { parseHost } from "./address.ts";

/** What `startConsole` takes. `service`, `ca` and `allowCleartext` say how to reach the XMPP server. */
export interface ConsoleOptions extends Pick<AccountOptions, "service" | "ca" | "allowCleartext"> {
  /** People sign in with accounts of this domain, and no other. */
  domain: string;
  /** The JIDs of the agents that Chat offers and Team shows. Default: none. */
  agents?: string[] | undefined;
  /** Who gets the Team view. Each agent has its own `operators` too. Default: nobody. */
  operators?: string[] | undefined;
  /** A SQLite file for inboxes, histories and chats. Without it, they last until a person signs out. */
  store?: string | undefined;
  /** The address to listen on. Default 127.0.0.1. */
  host?: string | undefined;
  /** Default 8080. With 0 the system picks a free one. */
  port?: number | undefined;
  /** The URL at which people reach the console through a proxy. With `https:`, cookies are marked Secure. */
  publicUrl?: string | undefined;
  /** A banner for everyone who is signed in. */
  notice?: string | undefined;
  /** A pino logger. Default: warnings to standard error. */
  logger?: Logger | undefined;
}

/** The console's options, checked and with their defaults. */
export interface Settings extends Pick<ConsoleOptions, "domain" | "store" | "notice"> {
  agents: string[];
  server: Pick<AccountOptions, "service" | "ca" | "allowCleartext">;
  isOperator(jid: string): boolean;
  host: string;
  port: number;
  publicUrl: URL | undefined;
  logger: Logger;
}

const invalid = (message: string): Error => new ThreadbusError("invalid_input", message);

export function parseSettings(options: ConsoleOptions): Settings {
  const { service, ca, allowCleartext, store, notice, agents = [], port = 8080 } = options;
  const jid = tryParseJid(options.domain);
  if (!jid || jid.full !== jid.domain) {
    throw invalid(`The console's domain ${JSON.stringify(options.domain)} is not one. Give one such as example.com.`);
  }
  if (!Array.isArray(agents)) throw invalid("The console's `agents` is not a list. Give a list of JIDs.");
  return {
    server: { service, ca, allowCleartext },
    domain: jid.domain,
    agents: [...new Set(agents.map((agent) => parseJid(agent).bare))],
    isOperator: parseSenders(options.operators ?? []),
    store,
    notice,
    host: parseHost(options.host, "The console"),
    port,
    publicUrl: options.publicUrl === undefined ? undefined : parsePublicUrl(options.publicUrl),
    logger: options.logger ?? defaultLogger(),
  };
}

function parsePublicUrl(text: string): URL {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol)) return new URL(url.origin + url.pathname.replace(/\/?$/, "/"));
  throw invalid(
    "The console's publicUrl is not an http:// or https:// URL. Give one such as https://desk.example.com.",
  );
}

/** The bare JID of an account on the console's server. A name alone will do. */
export function accountOf(name: string, { domain }: Settings): string {
  const text = name.trim();
  const jid = tryParseJid(text.includes("@") ? text : `${text}@${domain}`);
  if (jid?.local && jid.domain === domain) return jid.bare;
  throw invalid(`This console takes accounts of ${domain} only. Write yours as name@${domain}.`);
}
