// The server's side of SCRAM (RFC 5802, RFC 7677) and PLAIN (RFC 4616). An unknown name goes through the same steps
// as a wrong password, so a failed login does not show whether the account exists.
import { createHash, randomBytes } from "node:crypto";
import { hmac, type ScramHash, scramAttributes, tryParseJid, xor } from "@threadbus/core";
import { type Accounts, tryAccountName } from "./accounts.ts";
import { type Credentials, isPassword, isStoredKey } from "./credentials.ts";

/** RFC 6120, section 6.5. */
type SaslFailure =
  | "aborted"
  | "encryption-required"
  | "incorrect-encoding"
  | "invalid-authzid"
  | "invalid-mechanism"
  | "malformed-request"
  | "not-authorized";

export type SaslStep =
  { challenge: string; next: Mechanism } | { name: string; proof: string } | { failure: SaslFailure };

/** Takes the client's next message. */
export type Mechanism = (message: string) => SaslStep | Promise<SaslStep>;

export interface Realm {
  domain: string;
  accounts: Accounts;
}

interface Claim {
  name: string;
  credentials: Credentials;
  /** Whom the client wants to act as, if it said. */
  actAs: string;
}

/** The mechanisms on offer, strongest first. */
export function mechanismsFor(realm: Realm, encrypted: boolean): Map<string, Mechanism> {
  const mechanisms = new Map<string, Mechanism>([
    ["SCRAM-SHA-256", (message) => scram(realm, "sha256", message)],
    ["SCRAM-SHA-1", (message) => scram(realm, "sha1", message)],
  ]);
  return encrypted ? mechanisms.set("PLAIN", (message) => plain(realm, message)) : mechanisms;
}

async function claim({ accounts }: Realm, username: string, actAs: string): Promise<Claim> {
  await accounts.refresh();
  const name = tryAccountName(username) ?? username;
  return { name, credentials: accounts.credentialsFor(name), actAs };
}

function conclude(realm: Realm, { name, credentials, actAs }: Claim, proven: boolean, proof = ""): SaslStep {
  // The account may have been removed, or its password changed, since the exchange began.
  if (!proven || realm.accounts.get(name)?.salt !== credentials.salt) return { failure: "not-authorized" };
  if (actAs && tryParseJid(actAs)?.full !== `${name}@${realm.domain}`) return { failure: "invalid-authzid" };
  return { name, proof };
}

async function plain(realm: Realm, message: string): Promise<SaslStep> {
  const [actAs = "", username, password, extra] = message.split("\0");
  if (!username || !password || extra !== undefined) return { failure: "malformed-request" };
  const claimed = await claim(realm, username, actAs);
  return conclude(realm, claimed, await isPassword(claimed.credentials, password));
}

function unescapeName(name: string): string {
  return name.replace(/=2C|=3D/g, (code) => (code === "=2C" ? "," : "="));
}

async function scram(realm: Realm, hash: ScramHash, clientFirst: string): Promise<SaslStep> {
  const match = /^([ny],(?:a=([^,]*))?,)(n=([^,]+),r=([^,]+)(?:,.*)?)$/s.exec(clientFirst);
  if (!match) return { failure: "malformed-request" };
  const [, header = "", actAs = "", clientFirstBare, username = "", clientNonce] = match;
  const claimed = await claim(realm, unescapeName(username), unescapeName(actAs));
  const { credentials } = claimed;
  const nonce = clientNonce + randomBytes(18).toString("base64");
  const challenge = `r=${nonce},s=${credentials.salt},i=${credentials.iterations}`;

  const next = (clientFinal: string): SaslStep => {
    const fields = scramAttributes(clientFinal);
    const proofAt = clientFinal.lastIndexOf(",p=");
    if (proofAt < 0) return { failure: "malformed-request" };
    const transcript = `${clientFirstBare},${challenge},${clientFinal.slice(0, proofAt)}`;
    const signature = hmac(hash, Buffer.from(credentials[hash].stored, "base64"), transcript);
    const clientKey = xor(Buffer.from(fields.get("p") ?? "", "base64"), signature);
    const proven =
      isStoredKey(credentials, hash, createHash(hash).update(clientKey).digest()) &&
      fields.get("r") === nonce &&
      fields.get("c") === Buffer.from(header).toString("base64");
    const proof = hmac(hash, Buffer.from(credentials[hash].server, "base64"), transcript).toString("base64");
    return conclude(realm, claimed, proven, `v=${proof}`);
  };
  return { challenge, next };
}
