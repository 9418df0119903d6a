import { after, codeOf, messageOf, ThreadbusError } from "@threadbus/core";
import type { Element } from "@xmpp/xml";
import type { Account } from "./account.ts";
import { authenticate } from "./sasl.ts";
import { element, isStanza, stanza } from "./stanza.ts";
import { conditionOf, Stream, StreamError } from "./stream.ts";

const TLS = "urn:ietf:params:xml:ns:xmpp-tls";
const BIND = "urn:ietf:params:xml:ns:xmpp-bind";
export const ACKS = "urn:xmpp:sm:3";

export interface Login {
  stream: Stream;
  /** The full JID that the server bound. */
  jid: string;
  /** Whether the server acknowledges stanzas (XEP-0198). */
  acks: boolean;
  /** Stanzas that arrived before acknowledgements began, and so are not counted. */
  early: Element[];
}

export interface LoginOptions {
  account: Account;
  service: URL;
  resource: string;
  timeoutMs: number;
  signal: AbortSignal;
}

/** Connects, secures the stream, signs in and binds a resource, all within one deadline. */
export async function login({ account, service, resource, timeoutMs, signal }: LoginOptions): Promise<Login> {
  const { jid, ca } = account;
  const stream = await Stream.create(service, jid.domain, timeoutMs);
  const attempt = new AbortController();
  const giveUp = (cause: Error): void => {
    attempt.abort(cause);
    stream.destroy(cause);
  };
  const onAbort = (): void => giveUp(signal.reason);
  signal.addEventListener("abort", onAbort);
  const disarm = after(timeoutMs, () => giveUp(new Error(`no login within ${timeoutMs} ms`)));
  try {
    signal.throwIfAborted();
    const transport = await stream.connect({ service, domain: jid.domain, ca, signal: attempt.signal });
    let features = await stream.restart();
    if (transport.startTls && features.getChild("starttls", TLS)) {
      stream.write(element("starttls", { xmlns: TLS }).xml);
      if ((await stream.next()).name !== "proceed") throw new Error("the server failed to start TLS");
      await transport.startTls();
      features = await stream.restart();
    }
    if (!transport.encrypted && !transport.loopback && !account.allowCleartext) {
      const remedy = "Turn TLS on there, or set `allowCleartext` if the network is trusted.";
      throw new ThreadbusError("tls_failed", `The XMPP server at ${service.host} offers no TLS. ${remedy}`);
    }
    const refusal = account.register ? await register(stream, account) : undefined;
    await authenticate(stream, features, account).catch((cause: unknown) => {
      if (!refusal || codeOf(cause) !== "auth_failed") throw cause;
      const message = `The server refused to register ${jid.bare} (${refusal}). Create the account there, or open registration.`;
      throw new ThreadbusError("auth_failed", message, { cause });
    });
    return await bind(stream, await stream.restart(), resource);
  } catch (error) {
    const cause = attempt.signal.aborted ? attempt.signal.reason : error;
    stream.destroy(cause);
    throw explain(cause, account, service);
  } finally {
    disarm();
    signal.removeEventListener("abort", onAbort);
  }
}

/** XEP-0077. Returns why the server refused, unless the account now exists. */
async function register(stream: Stream, { jid, password }: Account): Promise<string | undefined> {
  const fields = [element("username", {}, jid.local), element("password", {}, password)];
  stream.write(
    stanza("iq", { type: "set", id: "register" }, element("query", { xmlns: "jabber:iq:register" }, ...fields)),
  );
  const answer = await stream.next();
  const condition = conditionOf(answer.getChild("error"));
  return answer.attrs.type === "result" || condition === "conflict" ? undefined : condition;
}

async function bind(stream: Stream, features: Element, resource: string): Promise<Login> {
  const early: Element[] = [];
  const until = async (wanted: (element: Element) => boolean): Promise<Element> => {
    for (;;) {
      const next = await stream.next();
      if (wanted(next)) return next;
      if (isStanza(next)) early.push(next);
    }
  };
  const request = element("bind", { xmlns: BIND }, element("resource", {}, resource));
  stream.write(stanza("iq", { type: "set", id: "bind" }, request));
  const answer = await until((next) => next.name === "iq" && next.attrs.id === "bind");
  const jid = answer.getChild("bind", BIND)?.getChildText("jid");
  if (answer.attrs.type !== "result" || !jid) {
    const condition = conditionOf(answer.getChild("error"));
    if (answer.getChild("error")?.attrs.type === "wait") throw new Error(`it takes no session now: ${condition}`);
    const message = `The server refused the resource "${resource}" (${condition}). Choose another resource.`;
    throw new ThreadbusError(condition === "conflict" ? "conflict" : "auth_failed", message);
  }
  if (!features.getChild("sm", ACKS)) return { stream, jid, acks: false, early };
  // Without resumption, a crash shows at once and the server hands back what was not acknowledged.
  stream.write(element("enable", { xmlns: ACKS }).xml);
  const { name } = await until((next) => next.name === "enabled" || next.name === "failed");
  return { stream, jid, acks: name === "enabled", early };
}

function explain(cause: unknown, { jid }: Account, service: URL): ThreadbusError {
  if (cause instanceof ThreadbusError) return cause;
  const server = `XMPP server at ${service.protocol}//${service.host}`;
  const code = codeOf(cause) ?? "";
  if (/CERT|SELF_SIGNED|UNABLE_TO_|INVALID_(CA|PURPOSE)/.test(code)) {
    const remedy = `It must be valid for ${jid.domain}; give a private authority's certificate as \`ca\`.`;
    return new ThreadbusError("tls_failed", `The certificate of the ${server} is not trusted (${code}). ${remedy}`, {
      cause,
    });
  }
  if (/^ERR_(SSL|TLS)|^EPROTO$/.test(code)) {
    const remedy = "Check the port and the scheme: xmpp:// is STARTTLS, xmpps:// is direct TLS.";
    return new ThreadbusError("tls_failed", `TLS with the ${server} failed (${code}). ${remedy}`, { cause });
  }
  if (cause instanceof StreamError && cause.condition === "host-unknown") {
    const message = `The ${server} does not serve ${jid.domain}. Check the domain in the JID.`;
    return new ThreadbusError("unreachable", message, { cause });
  }
  const detail = code || messageOf(cause).replace(/\s+/g, " ").slice(0, 120);
  const remedy = "Check that it is running and that the address is right.";
  return new ThreadbusError("unreachable", `Cannot reach the ${server} (${detail}). ${remedy}`, { cause });
}
