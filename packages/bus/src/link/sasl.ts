import { randomBytes } from "node:crypto";
import { hmac, type ScramHash, scramAttributes, scramKeys, ThreadbusError, xor } from "@threadbus/core";
import type { Element } from "@xmpp/xml";
import type { Account } from "./account.ts";
import { element } from "./stanza.ts";
import { conditionOf, type Stream } from "./stream.ts";

const SASL = "urn:ietf:params:xml:ns:xmpp-sasl";
/** More than this would let a server keep a thread busy for minutes. */
const MAX_ITERATIONS = 2_000_000;

/** Sends one SASL message and returns the server's. */
type Exchange = (text: string) => Promise<{ text: string; success: boolean }>;

/** Signs in with the strongest mechanism on offer (RFC 6120, section 6). The link's safety is already checked. */
export async function authenticate(stream: Stream, features: Element, account: Account): Promise<void> {
  const offered = features.getChild("mechanisms", SASL)?.getChildren("mechanism") ?? [];
  const names = offered.map((mechanism) => mechanism.text().trim());
  const mechanism = ["SCRAM-SHA-256", "SCRAM-SHA-1", "PLAIN"].find((name) => names.includes(name));
  const { jid, password } = account;
  if (!mechanism) {
    const message = `The server offers ${jid.bare} no usable login (only: ${names.join(", ") || "none"}). Enable SCRAM.`;
    throw new ThreadbusError("auth_failed", message);
  }
  let first = true;
  const exchange: Exchange = async (text) => {
    const payload = Buffer.from(text).toString("base64");
    stream.write(element(first ? "auth" : "response", { xmlns: SASL, ...(first && { mechanism }) }, payload).xml);
    first = false;
    const answer = await stream.next();
    if (answer.name === "challenge" || answer.name === "success") {
      return { text: Buffer.from(answer.text(), "base64").toString(), success: answer.name === "success" };
    }
    const condition = conditionOf(answer);
    if (condition === "temporary-auth-failure") {
      throw new ThreadbusError(
        "unreachable",
        `The server cannot check the password of ${jid.bare} now. Try again later.`,
      );
    }
    const remedy = "Check the password, and that the account exists.";
    throw new ThreadbusError("auth_failed", `The server refused ${jid.bare} (${condition}). ${remedy}`);
  };
  const trusted =
    mechanism === "PLAIN"
      ? (await exchange(`\0${jid.local}\0${password}`)).success
      : await scram(exchange, mechanism === "SCRAM-SHA-1" ? "sha1" : "sha256", jid.local, password);
  if (!trusted) {
    const message = `The server could not prove that it knows the account ${jid.bare}. Check the service address.`;
    throw new ThreadbusError("auth_failed", message);
  }
}

/** RFC 5802. Resolves to whether the server proved itself in turn. */
async function scram(exchange: Exchange, hash: ScramHash, user: string, password: string): Promise<boolean> {
  const nonce = randomBytes(18).toString("base64");
  const opening = `n=${user.replaceAll("=", "=3D").replaceAll(",", "=2C")},r=${nonce}`;
  const challenge = await exchange(`n,,${opening}`);
  const offer = scramAttributes(challenge.text);
  const iterations = Number(offer.get("i"));
  const sound = Number.isInteger(iterations) && iterations > 0 && iterations <= MAX_ITERATIONS;
  if (challenge.success || !sound || !offer.get("r")?.startsWith(nonce)) return false;

  const keys = await scramKeys(hash, password, Buffer.from(offer.get("s") ?? "", "base64"), iterations);
  const closing = `c=biws,r=${offer.get("r")}`;
  const signed = `${opening},${challenge.text},${closing}`;
  const proof = xor(keys.clientKey, hmac(hash, keys.storedKey, signed));
  const verdict = await exchange(`${closing},p=${proof.toString("base64")}`);
  if (scramAttributes(verdict.text).get("v") !== hmac(hash, keys.serverKey, signed).toString("base64")) return false;
  // Some servers send their signature as a last challenge.
  return verdict.success || (await exchange("")).success;
}
