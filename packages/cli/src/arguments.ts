// Flags that commands share, and parsers for flags' values. This module loads with --help, so it imports nothing heavy.
import { type Command, InvalidArgumentError } from "commander";

/** Adds the flags that `accountOf` reads. */
export function withAccountFlags(command: Command): Command {
  return command
    .option("--jid <jid>", "your account (default: THREADBUS_JID); its password is THREADBUS_PASSWORD")
    .option("--service <url>", "the XMPP server (default: THREADBUS_SERVICE, or the JID's domain)")
    .option("--ca <file>", "the certificate to trust (default: THREADBUS_CA, or the embedded server's own)")
    .option("--team <file>", "sign in as a person of this team (default: without a password, the team.yaml here)");
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export const port = wholeNumber(0, 65535);

export function decimal(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a number, such as 0.5.");
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** Milliseconds, from a text such as `30s` or `5m`. */
export function durationOrZero(text: string): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?(ms|s|m|h|d)$/i.exec(text.trim()) ?? [];
  const ms = Number(amount) * (UNIT_MS[unit.toLowerCase()] ?? Number.NaN);
  if (Number.isFinite(ms)) return ms;
  throw new InvalidArgumentError("Give a duration with its unit, such as 30s or 5m.");
}

export function duration(text: string): number {
  const ms = durationOrZero(text);
  if (ms > 0) return ms;
  throw new InvalidArgumentError("Give a duration above zero.");
}

export function jsonObject(text: string): Record<string, never> {
  try {
    const value = JSON.parse(text);
    if (value instanceof Object && !Array.isArray(value)) return value;
  } catch (error) {
    throw new InvalidArgumentError(`It is not JSON (${(error as Error).message}). Put it in single quotes.`);
  }
  throw new InvalidArgumentError('Give a JSON object, such as {"source": "faq.md"}.');
}
