import fc from "fast-check";
import { expect, test } from "vitest";
import { HEADER } from "../test/client.ts";
import { cuts, damaged, elements, parse, RUNS, SEED } from "../test/fuzz.ts";
import { StreamError } from "./protocol.ts";
import { textOf } from "./xml.ts";

const seeded = { seed: SEED, numRuns: RUNS };
const stream = (body) => Buffer.concat([Buffer.from(HEADER), Buffer.from(body)]);
const treeOf = (element) => {
  const { name, attributes, children } = element;
  return { name, attributes, text: textOf(element), children: children.map(treeOf) };
};

test("well-formed elements are read as the trees that they stand for, however the bytes are split", () => {
  const property = fc.property(elements, cuts, (all, sizes) => {
    const xml = `<?xml version='1.0' encoding="UTF-8"?>${HEADER}${all.map(({ xml }) => xml).join(" \n")}</stream:stream>`;
    const { events, error } = parse(Buffer.from(xml), sizes);
    expect([error, events[0].type, events.at(-1).type]).toEqual([undefined, "open", "close"]);
    expect(events.slice(1, -1).map(({ element }) => treeOf(element))).toEqual(all.map(({ tree }) => tree));
  });
  fc.assert(property, seeded);
});

test("a damaged stream has the same outcome however it is split, and fails only with a stream error", () => {
  const conditions = new Set();
  const property = fc.property(damaged, cuts, fc.integer({ min: 150, max: 600 }), (bytes, sizes, limit) => {
    const limits = { bytes: limit, depth: 4 };
    const whole = parse(stream(bytes), undefined, limits);
    expect(parse(stream(bytes), sizes, limits)).toEqual(whole);
    if (whole.error) expect(whole.error).toBeInstanceOf(StreamError);
    conditions.add(whole.error?.condition);
  });
  fc.assert(property, seeded);
  const reached = [undefined, "not-well-formed", "restricted-xml", "policy-violation", "unsupported-encoding"];
  expect([...conditions]).toEqual(expect.arrayContaining(reached));
});

test.each([
  ["<!DOCTYPE a [<!ENTITY e 'x'>]>", "restricted-xml"],
  ["<a><!ENTITY e 'x'></a>", "restricted-xml"],
  ["<a><!-- note --></a>", "restricted-xml"],
  ["<a><?do it?></a>", "restricted-xml"],
  ["<?xml version='1.0'?>", "restricted-xml"],
  ["<a>&nbsp;</a>", "restricted-xml"],
  ["<a b='&e;'/>", "restricted-xml"],
  ["<a>\0</a>", "not-well-formed"],
  ["<a>\x1b</a>", "not-well-formed"],
  ["<a b='\uffff'/>", "not-well-formed"],
  ["<a><![CDATA[\ufffe]]></a>", "not-well-formed"],
  ["<a>&#27;</a>", "not-well-formed"],
  ["<a>&#xD800;</a>", "not-well-formed"],
  ["<a>&#x110000;</a>", "not-well-formed"],
  ["<a>a & b</a>", "not-well-formed"],
  ["<a>]]></a>", "not-well-formed"],
  ["<a><b></a>", "not-well-formed"],
  ["<Aa></BB>", "not-well-formed"],
  ["<a from='x' from='y'/>", "not-well-formed"],
  ["<a xmlns:p='u' xmlns:q='u' p:b='1' q:b='2'/>", "not-well-formed"],
  ["<a xmlns:xml='u'/>", "not-well-formed"],
  ["<a b=c/>", "not-well-formed"],
  ["<a b='1'c='2'/>", "not-well-formed"],
  ["hello", "not-well-formed"],
  ["</a>", "not-well-formed"],
  ["<a><p:b/></a>", "bad-namespace-prefix"],
  ["<a><stream:error/></a>", "bad-namespace-prefix"],
  [[60, 97, 62, 0xc3, 0x28, 60, 47, 97, 62], "unsupported-encoding"],
  [[60, 97, 62, 0xed, 0xa0, 0x80, 60, 47, 97, 62], "unsupported-encoding"],
])("%j is refused as %s, and the stanza before it is kept", (bad, condition) => {
  const { events, error } = parse(Buffer.concat([stream("<good/>"), Buffer.from(bad)]));
  expect([events.length, error?.condition]).toEqual([2, condition]);
});

test.each([
  ["<!DOCTYPE stream>", "restricted-xml"],
  ["<?php x ?>", "restricted-xml"],
  ["<?xml version='1.0' encoding='latin1'?>", "unsupported-encoding"],
  [HEADER.replace("jabber:client", "jabber:server"), "invalid-namespace"],
  ["GET / HTTP/1.1\r\n", "not-well-formed"],
])("a stream that starts with %j is refused as %s", (start, condition) => {
  expect(parse(Buffer.from(start)).error?.condition).toBe(condition);
});

test("the limits on bytes and depth are exact, and spaces between stanzas count for nothing", () => {
  const outcome = (xml) => parse(stream(xml), [7], { bytes: 207, depth: 3 }).error?.condition;
  expect(outcome(`${" ".repeat(1000)}<a>${"é".repeat(100)}</a>`)).toBeUndefined();
  expect(outcome(`<a>${"é".repeat(100)}x</a>`)).toBe("policy-violation");
  expect(outcome(`<a b='${"x".repeat(202)}`)).toBe("policy-violation");
  expect(outcome("<a><a><a/></a></a>")).toBeUndefined();
  expect(outcome("<a><a><a><a/>")).toBe("policy-violation");
});

// At these sizes, work that grew with the square of the input would take many minutes.
test.each([
  ["text", () => `<a>${"x".repeat(16e6)}</a>`],
  ["an attribute", () => `<a b='${">".repeat(8e6)}'/>`],
  ["a name", () => `<${"a".repeat(4e6)}/>`],
  ["spaces", () => `<a${" ".repeat(4e6)}/>`],
  ["CDATA", () => `<a><![CDATA[${"]".repeat(4e6)}]]></a>`],
  ["references", () => `<a>${"&#13;".repeat(4e5)}</a>`],
  ["children", () => `<a>${"<b/>x".repeat(2e5)}</a>`],
  ["declarations", () => `<a${Array.from({ length: 5e4 }, (_, i) => ` xmlns:p${i}='u${i}' p${i}:a=''`).join("")}/>`],
])("megabytes of %s in pieces of 64 bytes are read in linear time", (_, make) => {
  const { events, error } = parse(stream(make()), [64], { bytes: 2 ** 25, depth: 4 });
  expect([events.length, error]).toEqual([2, undefined]);
});
