// The server's TLS identity. Its own certificate is signed by a private authority that long outlives it, so that it
// can be renewed without any client having to trust something new.
import { randomUUID, X509Certificate } from "node:crypto";
import { isIP } from "node:net";
import { createSecureContext } from "node:tls";
import { domainToASCII } from "node:url";
import { messageOf, ThreadbusError } from "@threadbus/core";
import type { Store } from "@threadbus/store";

const DAY_MS = 24 * 3_600_000;
const AUTHORITY_DAYS = 20 * 365;
const CERTIFICATE_DAYS = 365;
const RENEW_DAYS = 30;

/** A certificate of your own, as PEM text. */
export interface ServerTls {
  /** The certificate for the server's domain, followed by its intermediates. */
  cert: string | Buffer;
  /** Its private key, unencrypted. */
  key: string | Buffer;
  /** The authority that clients must trust, if it is not a public one. */
  ca?: string | Buffer | undefined;
}

export interface Identity {
  cert: string;
  key: string;
  ca: string | undefined;
}

interface KeyPair {
  cert: string;
  key: string;
}

function covers(certificate: X509Certificate, name: string): boolean {
  return (isIP(name) ? certificate.checkIP(name) : certificate.checkHost(domainToASCII(name) || name)) !== undefined;
}

function isCurrent({ cert }: KeyPair, days: number): boolean {
  const { validFrom, validTo } = new X509Certificate(cert);
  return Date.parse(validFrom) <= Date.now() && Date.parse(validTo) > Date.now() + days * DAY_MS;
}

/** Makes a certificate for the names, signed by the authority; or, without one, a new authority. */
async function issue(names: string[], authority?: KeyPair): Promise<KeyPair> {
  const { generate } = await import("selfsigned");
  const altNames = names.map((name) =>
    isIP(name) ? { type: 7 as const, ip: name } : { type: 2 as const, value: domainToASCII(name) || name },
  );
  const subject = authority ? "Threadbus server" : `Threadbus authority ${randomUUID().slice(0, 8)}`;
  const made = await generate([{ name: "commonName", value: subject }], {
    keyType: "ec",
    algorithm: "sha256",
    // A client's clock may be behind.
    notBeforeDate: new Date(Date.now() - DAY_MS),
    notAfterDate: new Date(Date.now() + (authority ? CERTIFICATE_DAYS : AUTHORITY_DAYS) * DAY_MS),
    ca: authority,
    extensions: authority
      ? [
          { name: "basicConstraints", cA: false, critical: true },
          { name: "keyUsage", digitalSignature: true, critical: true },
          { name: "extKeyUsage", serverAuth: true },
          { name: "subjectAltName", altNames },
        ]
      : [
          { name: "basicConstraints", cA: true, pathLenConstraint: 0, critical: true },
          { name: "keyUsage", keyCertSign: true, critical: true },
        ],
  });
  return { cert: `${made.cert.trim()}\n`, key: made.private };
}

/** The identity in the store. It is made anew if there is none, if it is about to expire, or if it lacks a name. */
export async function storedIdentity(store: Store, names: string[]): Promise<Identity> {
  const kept = await store.get<{ authority: KeyPair; server: KeyPair }>("tls");
  const authority = kept && isCurrent(kept.authority, RENEW_DAYS) ? kept.authority : await issue([]);
  if (kept?.authority === authority && isCurrent(kept.server, RENEW_DAYS)) {
    const certificate = new X509Certificate(kept.server.cert);
    if (names.every((name) => covers(certificate, name))) return { ...kept.server, ca: authority.cert };
  }
  const server = await issue([...new Set(names)], authority);
  await store.commit([{ put: "tls", value: { authority, server } }]);
  return { ...server, ca: authority.cert };
}

/** Refuses now a certificate that every client would refuse later. */
export function givenIdentity(tls: ServerTls, domain: string): Identity {
  const [cert, key] = [String(tls.cert), String(tls.key)];
  let chain: X509Certificate[];
  try {
    createSecureContext({ cert, key });
    chain = cert.split(/(?=-----BEGIN )/).flatMap((pem) => (/^-+BEGIN CERT/.test(pem) ? new X509Certificate(pem) : []));
  } catch (cause) {
    const remedy = "Give the PEM text, not the paths, of a certificate and its unencrypted key.";
    throw new ThreadbusError("tls_failed", `tls.cert and tls.key cannot be used (${messageOf(cause)}). ${remedy}`, {
      cause,
    });
  }
  const [own, root] = [chain[0], chain.at(-1)];
  if (!own || !root || !covers(own, domain)) {
    throw new ThreadbusError("tls_failed", `tls.cert is not for ${domain}. Give one that is, or change the domain.`);
  }
  if (!isCurrent({ cert, key }, 0)) {
    throw new ThreadbusError("tls_failed", `tls.cert is valid only from ${own.validFrom} to ${own.validTo}. Renew it.`);
  }
  return { cert, key, ca: tls.ca?.toString() ?? (root.verify(root.publicKey) ? root.toString() : undefined) };
}
