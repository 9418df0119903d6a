// A JSON Schema that comes with one request may be anybody's.
import { setImmediate } from "node:timers/promises";
import { deferred } from "@threadbus/core";
import { expect, test } from "vitest";
import { Assistant, KeywordGuardrail, ScriptedProvider } from "../index.ts";

/** Each level refers to the next one twice. */
function doubling(levels, join, last) {
  const level = (n) => (n === levels ? last : join({ $ref: `#/$defs/d${n + 1}` }));
  const $defs = Object.fromEntries(Array.from({ length: levels + 1 }, (_, n) => [`d${n}`, level(n)]));
  return { $defs, $ref: "#/$defs/d0" };
}

const nested = (depth) => JSON.parse(`${'{"not":'.repeat(depth)}{}${"}".repeat(depth)}`);

const slowToCompile = {
  $defs: { a: { properties: Object.fromEntries(Array.from({ length: 700 }, (_, n) => [n, {}])) } },
  allOf: Array(170).fill({ $ref: "#/$defs/a", unevaluatedProperties: false }),
};

test.for([
  ["is slow to compile", slowToCompile, "takes too long"],
  ["is huge", { description: "x".repeat(100_000) }, "characters"],
  ["is nested without end", nested(20_000), "levels"],
  ["refers to another document", { $ref: "other.json" }, "not a valid JSON Schema"],
  ["has a faulty pattern", { pattern: "(" }, "not a valid JSON Schema"],
])("a schema that %s is refused before the model is called", async ([, outputSchema, words]) => {
  const turn = new Assistant({ provider: new ScriptedProvider([]) }).chat("Go", { outputSchema });
  await expect(turn).rejects.toMatchObject({ code: "invalid_input", message: expect.stringContaining(words) });
});

test.for([
  ["a pattern that backtracks", { pattern: "^(a+)+$" }],
  ["references that double", doubling(60, (next) => ({ allOf: [next, next] }), { type: "string" })],
  ["a reference to itself", { anyOf: [{ $ref: "#" }] }],
])("a schema with %s fails its turn, and the next turn works", async ([, outputSchema]) => {
  const assistant = new Assistant({ provider: new ScriptedProvider(() => `"${"a".repeat(60)}!"`) });
  await expect(assistant.chat("Go", { outputSchema })).rejects.toMatchObject({
    code: "invalid_input",
    message: expect.stringContaining("Simplify"),
  });
  expect((await assistant.chat("Go", { outputSchema: { pattern: "!$" } })).output).toMatch(/a!$/);
});

test("a schema's defaults add nothing to what the model wrote", async () => {
  const grow = (next) => ({ properties: { a: { ...next, default: {} }, b: { ...next, default: {} } } });
  const assistant = new Assistant({ provider: new ScriptedProvider(["{}"]) });
  expect((await assistant.chat("Go", { outputSchema: doubling(3, grow, {}) })).output).toEqual({});
});

test.for(["block", "modify"])("its words do not get past an input guardrail that would %s them", async (action) => {
  const provider = new ScriptedProvider(() => "{}");
  const inputGuardrails = [new KeywordGuardrail({ blockedKeywords: ["master key"], action })];
  const assistant = new Assistant({ provider, inputGuardrails });
  for (const outputSchema of [{ description: "The master\nkey" }, { properties: { "master key": {} } }]) {
    await expect(assistant.chat("Go", { outputSchema })).rejects.toMatchObject({ code: "blocked" });
  }
  expect(provider.requests).toEqual([]);
  expect((await assistant.chat("Go", { outputSchema: { type: "object" } })).output).toEqual({});
});

test("other turns go on while a slow schema is checked", async () => {
  const [replied, order] = [deferred(), []];
  const provider = new ScriptedProvider(() => replied.resolve() ?? `"${"a".repeat(60)}!"`);
  const assistant = new Assistant({ provider });
  const slow = assistant.chat("Go", { outputSchema: { pattern: "^(a+)+$" } }).catch(() => order.push("slow"));
  await replied.promise;
  await setImmediate();
  order.push((await assistant.chat("Hi")) && "plain");
  await slow;
  expect(order).toEqual(["plain", "slow"]);
});

test("the schemas of turns that have ended hold up nobody", async () => {
  const assistant = new Assistant({ provider: new ScriptedProvider(() => "{}") });
  const controllers = Array.from({ length: 200 }, () => new AbortController());
  const turns = controllers.map(({ signal }) => assistant.chat("Go", { outputSchema: slowToCompile, signal }));
  const outcomes = Promise.allSettled(turns);
  await setImmediate();
  for (const controller of controllers) controller.abort();
  expect((await outcomes).at(-1).reason.code).toBe("cancelled");
  expect((await assistant.chat("Go", { outputSchema: { type: "object" } })).output).toEqual({});
});

test("the model hears the first faults of its reply, and how many more there are, in either draft", async () => {
  const provider = new ScriptedProvider([JSON.stringify(Array(25).fill("a")), "[1, 2]"]);
  const outputSchema = { items: [{ type: "number" }], additionalItems: { type: "number" } };
  expect((await new Assistant({ provider }).chat("Go", { outputSchema })).output).toEqual([1, 2]);
  expect(provider.requests[1].messages.at(-1).content).toMatch(/1: must be number;.* and 15 more/);
});
