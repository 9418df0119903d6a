// The arithmetic of SCRAM (RFC 5802, section 3), which the client and the embedded server share.
import { createHash, createHmac, pbkdf2 } from "node:crypto";
import { promisify } from "node:util";

export type ScramHash = "sha1" | "sha256";

export interface ScramKeys {
  clientKey: Buffer;
  storedKey: Buffer;
  serverKey: Buffer;
}

export function hmac(hash: ScramHash, key: Buffer, text: string): Buffer {
  return createHmac(hash, key).update(text).digest();
}

export function xor(left: Buffer, right: Buffer): Buffer {
  return Buffer.from(left.map((byte, index) => byte ^ (right[index] ?? 0)));
}

/** Derives the keys off the event loop. The password is normalised as SASLprep (RFC 4013) does. */
export async function scramKeys(
  hash: ScramHash,
  password: string,
  salt: Buffer,
  iterations: number,
): Promise<ScramKeys> {
  const prepared = password
    .replace(/\u00ad|\u034f|\u1806|[\u180b-\u180d]|[\u200b-\u200d]|\u2060|[\ufe00-\ufe0f]|\ufeff/g, "")
    .replace(/\p{Zs}/gu, " ")
    .normalize("NFKC");
  const salted = await promisify(pbkdf2)(prepared, salt, iterations, hash === "sha1" ? 20 : 32, hash);
  const clientKey = hmac(hash, salted, "Client Key");
  const storedKey = createHash(hash).update(clientKey).digest();
  return { clientKey, storedKey, serverKey: hmac(hash, salted, "Server Key") };
}

/** The attributes of a SCRAM message, such as `r=nonce,s=salt,i=4096`, by their one-letter names. */
export function scramAttributes(message: string): Map<string, string> {
  return new Map(message.split(",").map((part) => [part.slice(0, 1), part.slice(2)]));
}
