import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../scratch.ts";
import { Ledger, note } from "./ledger.ts";
import { judge } from "./verdict.ts";

const KILLED = 7;
const effect = { type: "effect", sender: "alice@localhost", nonce: "n" };
const done = { type: "outcome", verdict: "done", head: "done alice/0 n", digest: "d" };
const unknown = { ...done, verdict: "outcome_unknown" };

test.each([
  ["one effect, collected twice", [effect, done, done], []],
  ["an effect that a kill cut off", [{ ...effect, pid: KILLED }, unknown], []],
  ["no outcome", [effect], ["lost"]],
  ["an error", [{ ...done, verdict: "no_such_agent" }], ["failed"]],
  ["two outcomes", [effect, done, { ...done, digest: "other" }], ["changed"]],
  ["two effects", [effect, effect, done], ["repeated"]],
  ["another's reply", [effect, { ...done, head: "done bob/0 n" }], ["misdelivered"]],
  ["an effect in another's name", [{ ...effect, sender: "bob@localhost" }, done], ["misdelivered"]],
  ["done without an effect", [done], ["phantom"]],
  ["unknown without a kill", [effect, unknown], ["unexplained"]],
  ["unknown after a stored result", [{ ...effect, pid: KILLED }, { type: "recorded" }, unknown], ["unexplained"]],
])("the verdict on %s names the rules that it breaks", (_, facts, rules) => {
  const ledger = new Ledger(join(scratch(), "ledger"));
  for (const fact of facts) appendFileSync(ledger.path, `${JSON.stringify({ name: "alice/0", pid: 1, ...fact })}\n`);
  expect(judge(ledger, ["alice/0"], [KILLED]).violations.map(({ rule }) => rule)).toEqual(rules);
});

test.each([
  ["alice/0", []],
  ["the start", ["disordered"]],
])("the verdict on a second turn that follows %s names the rules that it breaks", (previous, rules) => {
  const ledger = new Ledger(join(scratch(), "ledger"));
  for (const [name, before] of Object.entries({ "alice/0": "the start", "alice/1": previous })) {
    const follows = { type: "follows", conversation: "c", previous: before };
    for (const fact of [follows, effect, { ...done, head: `done ${name} n` }]) note(ledger.path, { name, ...fact });
  }
  expect(judge(ledger, ["alice/0", "alice/1"], []).violations.map(({ rule }) => rule)).toEqual(rules);
});
