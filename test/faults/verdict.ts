// Holds the ledger of a run against the promise.
import type { Ledger } from "./ledger.ts";

export type Rule =
  "lost" | "failed" | "changed" | "misdelivered" | "repeated" | "phantom" | "disordered" | "unexplained" | "wrong";

interface Violation {
  rule: Rule;
  detail: string;
}

function byName<T extends { name: string }>(entries: T[]): (name: string) => T[] {
  const groups = new Map<string, T[]>();
  for (const entry of entries) groups.set(entry.name, [...(groups.get(entry.name) ?? []), entry]);
  return (name) => groups.get(name) ?? [];
}

/** `struck` holds the processes that a fault killed or paused. */
export function judge(ledger: Ledger, names: string[], struck: number[]) {
  const violations: Violation[] = ledger.all("wrong").map(({ what }) => ({ rule: "wrong", detail: what }));
  const [outcomesOf, effectsOf] = [byName(ledger.all("outcome")), byName(ledger.all("effect"))];
  const [takenOf, recordedOf] = [byName(ledger.all("taken")), byName(ledger.all("recorded"))];
  const counts = { done: 0, unknown: 0, collectedAgain: 0, followUps: 0 };
  const followsOf = byName(ledger.all("follows"));
  const successors = new Map<string, string>();

  for (const name of names) {
    const broke = (rule: Rule, what: string): void => void violations.push({ rule, detail: `${name}: ${what}` });
    const [outcomes, effects] = [outcomesOf(name), effectsOf(name)];
    const { verdict, head, digest } = outcomes[0] ?? { verdict: "timeout", head: "no outcome" };
    const other = outcomes.find((outcome) => outcome.digest !== digest);
    counts.collectedAgain += Math.max(0, outcomes.length - 1);
    if (other) broke("changed", `first "${head}", later "${other.head}"`);
    if (effects.length > 1) broke("repeated", `${effects.length} effects`);
    for (const { sender } of effects) {
      if (sender !== `${name.split("/")[0]}@localhost`) broke("misdelivered", `run on behalf of ${sender}`);
    }

    if (verdict === "done") {
      counts.done++;
      const [, about, nonce] = head.split(" ");
      if (about !== name) broke("misdelivered", `got the reply to ${about}`);
      else if (!effects.some((effect) => effect.nonce === nonce)) broke("phantom", "done, with no such effect");
      // Turns that overlap, or miss what the last one stored, have the same predecessor.
      const last = followsOf(name).at(-1);
      const place = last && `${last.previous} in ${last.conversation}`;
      if (place && successors.has(place)) broke("disordered", `follows ${place}, as ${successors.get(place)} does`);
      if (place) counts.followUps = successors.set(place, name).size;
    } else if (verdict === "outcome_unknown") {
      counts.unknown++;
      // A kill can also fall between the note that an effect begins and the effect itself.
      const cutOff = (effects.length > 0 ? effects : takenOf(name)).some(({ pid }) => struck.includes(pid));
      if (!cutOff || recordedOf(name).length > 0) broke("unexplained", "unknown, though no kill cut it off");
    } else broke(verdict === "timeout" ? "lost" : "failed", `${verdict} (${head})`);
  }
  return { violations, ...counts };
}
