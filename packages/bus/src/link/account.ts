import type { SrvRecord } from "node:dns";
import dns from "node:dns/promises";
import { isIP } from "node:net";
import { domainToASCII } from "node:url";
import { abortable, after, isLoopback, type Jid, parseJid, ThreadbusError } from "@threadbus/core";

/** How an agent reaches its XMPP server and signs in. */
export interface AccountOptions {
  /** `name@domain`, or `name@domain/resource` to fix the resource. */
  jid: string;
  password: string;
  /**
   * `xmpp://host:port` (STARTTLS), `xmpps://host:port` (direct TLS), or a `ws://` or `wss://` URL. Several are
   * tried in turn. Default: the domain's SRV records, else the domain itself on port 5222.
   */
  service?: string | string[];
  /** PEM text of the certificates to trust, in place of the system's. */
  ca?: string | undefined;
  /** Accept a connection without TLS to another machine. Default false. */
  allowCleartext?: boolean;
  /** Create the account by in-band registration (XEP-0077) if it does not exist. Default false. */
  register?: boolean;
}

export interface Account extends Omit<AccountOptions, "jid" | "service"> {
  jid: Jid & { local: string };
  services: URL[];
}

export function parseAccount({ password, ca, allowCleartext, register, ...options }: AccountOptions): Account {
  const invalid = (message: string): Error => new ThreadbusError("invalid_input", message);
  if (options.jid === undefined) {
    throw invalid("The agent has no `jid`. Give one, or spread an account: { ...(await server.account(name)) }.");
  }
  const { local, ...jid } = parseJid(options.jid);
  if (!local) throw invalid(`The JID ${jid.full} has no name. Write it as name@domain.`);
  if (typeof password !== "string" || password === "") throw invalid(`${jid.bare} has no password. Give \`password\`.`);
  if (ca !== undefined && !String(ca).includes("-----BEGIN")) {
    throw invalid(`The \`ca\` of ${jid.bare} is not PEM text. Give the certificate's content, not its path.`);
  }
  const services = [options.service ?? []].flat().map((text) => {
    const url = URL.parse(text);
    if (url?.hostname && /^(xmpp|ws)s?:$/.test(url.protocol)) return url;
    throw invalid(`The service "${text}" is not an xmpp://, xmpps://, ws:// or wss:// URL, such as xmpp://host:5222.`);
  });
  return { jid: { ...jid, local }, password, services, ca, allowCleartext, register };
}

/** Where to connect, best first (RFC 6120, section 3.2). */
export async function servicesOf({ services, jid }: Account, timeoutMs: number, signal: AbortSignal): Promise<URL[]> {
  if (services.length > 0) return services;
  const domain = domainToASCII(jid.domain) || jid.domain;
  const isAddress = isLoopback(domain) || isIP(domain.replace(/^\[|\]$/g, ""));
  const records = isAddress ? [] : await lookUp(`_xmpp-client._tcp.${domain}`, timeoutMs, signal);
  if (records.length === 0) return [new URL(`xmpp://${domain}`)];
  // The target "." has no name. A draw by weight spreads agents over a cluster's nodes (RFC 2782).
  const targets = records
    .filter(({ name }) => name)
    .map((record) => ({ ...record, draw: Math.random() ** (1 / (record.weight || 0.01)) }))
    .sort((a, b) => a.priority - b.priority || b.draw - a.draw);
  if (targets.length > 0) return targets.map(({ name, port }) => new URL(`xmpp://${name}:${port}`));
  const message = `The DNS of ${jid.domain} says that it has no XMPP service. Check the JID, or give \`service\`.`;
  throw new ThreadbusError("unreachable", message);
}

/** A domain without SRV records is the usual case, so no failure to get them is an error. */
async function lookUp(name: string, timeoutMs: number, signal: AbortSignal): Promise<SrvRecord[]> {
  // A resolver of its own can be cancelled alone. It asks the servers that the program may have set.
  const resolver = new dns.Resolver();
  resolver.setServers(dns.getServers());
  const disarm = after(timeoutMs, () => resolver.cancel());
  try {
    return await abortable(
      resolver.resolveSrv(name).catch(() => []),
      signal,
    );
  } finally {
    disarm();
    resolver.cancel();
  }
}
