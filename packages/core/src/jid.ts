import { ThreadbusError } from "./errors.ts";
import { shown } from "./options.ts";

/** An XMPP address (RFC 7622). The local part and domain are in lower case; the resource keeps its case. */
export interface Jid {
  local: string | undefined;
  domain: string;
  resource: string | undefined;
  /** Without the resource. */
  bare: string;
  /** With the resource, if there is one. */
  full: string;
}

const JID = /^(?:([^\s\p{C}"&'/:<>@]{1,1023})@)?([^\s\p{C}"&'/<>@]{1,1023}?)\.?(?:\/([^\p{C}]{1,1023}))?$/u;

/** The address in its normal form, or `undefined` when the text is not one. */
export function tryParseJid(text: string): Jid | undefined {
  const match = typeof text === "string" ? JID.exec(text.normalize("NFC")) : null;
  if (!match?.[2]) return undefined;
  const [local, domain, resource] = [match[1]?.toLowerCase(), match[2].toLowerCase(), match[3]];
  const bare = local ? `${local}@${domain}` : domain;
  return { local, domain, resource, bare, full: resource ? `${bare}/${resource}` : bare };
}

/** The address in its normal form. */
export function parseJid(text: string): Jid {
  const jid = tryParseJid(text);
  if (jid) return jid;
  const message =
    typeof text === "string"
      ? `${shown(text)} is not an XMPP address. Write it as name@domain.`
      : `An XMPP address is a string, such as an agent's \`jid\`, but this is ${shown(text)}.`;
  throw new ThreadbusError("invalid_input", message);
}
