import fc from "fast-check";
import { expect, test } from "vitest";
import { spell } from "../engine/values.ts";
import { parseContext } from "./context.ts";
import { parseLiteral } from "./literal.ts";

const json = fc.jsonValue({ maxDepth: 5, stringUnit: "binary" }).map((value) => JSON.parse(JSON.stringify(value)));

test("any JSON, compact or indented, is read as JSON.parse reads it", () => {
  fc.assert(
    fc.property(json, fc.constantFrom(0, 2), (value, indent) => {
      expect(parseLiteral(JSON.stringify(value, null, indent)).value).toEqual(value);
    }),
    { numRuns: 500 },
  );
});

test("any value in Python's spelling is read back", () => {
  fc.assert(
    fc.property(json, (value) => void expect(parseLiteral(spell([value])).value).toEqual([value])),
    { numRuns: 500 },
  );
});

test("any text gives a value or a problem, and never an exception", () => {
  const text = fc.string({ unit: fc.constantFrom(..."{}[](),:'\"\\“”’ \nau0.e-", "True", "\\U00110000") });
  fc.assert(
    fc.property(text, (given) => {
      expect(Object.keys(parseLiteral(given))[0]).toMatch(/^(value|problem)$/);
      expect(parseContext(given).options).toBeTypeOf("object");
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ["", {}],
  ["Just some words, and more", {}],
  ["https://example.com/docs", {}],
  [`{'a': True, b: null, "c": (1, 2,), 'd': (3), e: [None],}`, { a: true, b: null, c: [1, 2], d: 3, e: [null] }],
  ["{“model”: “it’s”, ‘note’: ‘don’t’}", { model: "it’s", note: "don’t" }],
  ["nodes:A|B", { nodes: "A|B" }],
  ["description:words, more words, k: 3,on:true", { description: "words, more words", k: 3, on: true }],
  ['memory:{"type":"buffer", k:2},zip:007', { memory: { type: "buffer", k: 2 }, zip: "007" }],
  ["url:http://host/a,key:env:KEY", { url: "http://host/a", key: "env:KEY" }],
  ["{workflow=flows/a.csv::Child}", { workflow: "flows/a.csv::Child" }],
])("the Context %s is read", (cell, options) => {
  expect(parseContext(cell)).toEqual({ options });
});

test("code in a Context is not run, and __proto__ is an ordinary key", () => {
  expect(parseContext("{a: process.exit(1)}").problem).toMatch(/expected at character 5/);
  const { options } = parseContext('{"__proto__": {"polluted": 1}}');
  expect([Object.keys(options), options.polluted]).toEqual([["__proto__"], undefined]);
});

test("a literal nested past the limit is refused without overflowing the stack", () => {
  expect(parseContext(`{a:${"[".repeat(1e6)}`)).toMatchObject({ tooDeep: true });
});
