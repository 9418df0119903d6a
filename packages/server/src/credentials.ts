// What is kept of a password: the salted keys of SCRAM (RFC 5802, section 3), from which it cannot be read back.
import { randomBytes, timingSafeEqual } from "node:crypto";
import { hmac, type ScramHash, scramKeys, ThreadbusError } from "@threadbus/core";

/** The same for every account, or the count would show which accounts exist. */
const ITERATIONS = 4096;
const SALT_BYTES = 16;
const LONGEST_PASSWORD = 1023;

/** Binary values are in base64. */
export type Credentials = { salt: string; iterations: number } & Record<ScramHash, { stored: string; server: string }>;

export function randomPassword(): string {
  return randomBytes(24).toString("base64url");
}

export function isUsablePassword(password: unknown): boolean {
  return typeof password === "string" && /^[^\p{Cc}\p{Cs}]+$/u.test(password) && password.length <= LONGEST_PASSWORD;
}

export async function deriveCredentials(password: string): Promise<Credentials> {
  if (!isUsablePassword(password)) {
    const rule = `Give 1 to ${LONGEST_PASSWORD} characters without control characters, or leave it out for a random one.`;
    throw new ThreadbusError("invalid_input", `The password cannot be used. ${rule}`);
  }
  const salt = randomBytes(SALT_BYTES);
  const derive = async (hash: ScramHash) => {
    const { storedKey, serverKey } = await scramKeys(hash, password, salt, ITERATIONS);
    return { stored: storedKey.toString("base64"), server: serverKey.toString("base64") };
  };
  const [sha1, sha256] = await Promise.all([derive("sha1"), derive("sha256")]);
  return { salt: salt.toString("base64"), iterations: ITERATIONS, sha1, sha256 };
}

const UNMATCHED_KEYS = {
  sha1: { stored: Buffer.alloc(20).toString("base64"), server: "" },
  sha256: { stored: Buffer.alloc(32).toString("base64"), server: "" },
};

/** Credentials that no password matches, for a name without an account. Like a real salt, theirs never changes. */
export function decoyCredentials(secret: string, name: string): Credentials {
  const salt = hmac("sha256", Buffer.from(secret), name).toString("base64", 0, SALT_BYTES);
  return { salt, iterations: ITERATIONS, ...UNMATCHED_KEYS };
}

/** Compares in constant time. */
export function isStoredKey(credentials: Credentials, hash: ScramHash, key: Buffer): boolean {
  return timingSafeEqual(key, Buffer.from(credentials[hash].stored, "base64"));
}

export async function isPassword(credentials: Credentials, password: string): Promise<boolean> {
  const salt = Buffer.from(credentials.salt, "base64");
  const { storedKey } = await scramKeys("sha256", password, salt, credentials.iterations);
  return isStoredKey(credentials, "sha256", storedKey);
}
