import { setImmediate } from "node:timers/promises";
import { openStore } from "@threadbus/store";
import { Parser } from "@xmpp/xml";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { mockServer } from "../../test/mock-server.ts";
import { Agent } from "../agent.ts";
import { Assembly } from "../delivery/assembly.ts";
import { decode } from "./decode.ts";
import { encode, SMALLEST_STANZA_BYTES, STANZA_BYTES } from "./encode.ts";

const awkward = fc.constantFrom(..."\0\x1b\r\n\t \"'<>&\ufffe\uffff😀", "\ud800", "\udc00", "]]>", "&amp;");
const anyUnit = fc.nat(0xffff).map((code) => String.fromCharCode(code));
const short = fc.string({ unit: fc.oneof(awkward, anyUnit), maxLength: 20 });
const long = fc.tuple(short, fc.nat(1500)).map(([piece, times]) => piece.repeat(times));
const content = fc.record({
  body: fc.oneof(short, long),
  thread: short.map((text) => `t${text}`),
  metadata: fc.dictionary(fc.oneof(short, fc.constantFrom("__proto__", "_thread_node")), fc.oneof(short, long), {
    maxKeys: 3,
  }),
  data: fc.option(fc.array(short, { maxLength: 3 }), { nil: undefined }),
});
const envelope = (fields) => ({ kind: "request", id: "r1", to: "me@localhost", ...fields });
const stamped = (stanza) => stanza.replace("<message ", '<message from="peer@localhost/r" ');
/** As JSON, in which a lone surrogate and a key named __proto__ are compared like anything else. */
const essence = ({ body, thread, metadata, data }) => JSON.stringify([body, thread, Object.entries(metadata), data]);

function parse(stanza) {
  const [parser, elements] = [new Parser(), []];
  parser.on("element", (element) => elements.push(element));
  parser.write(`<stream>${stamped(stanza)}`);
  return elements[0];
}

test("every stanza is legal XML within the limit, for any reader", () => {
  const readers = fc.constantFrom(undefined, "threadbus", "spade", "chat");
  const property = fc.property(content, readers, (fields, reader) => {
    for (const stanza of encode(envelope({ ...fields, reader }), SMALLEST_STANZA_BYTES)) {
      expect(stanza).toMatch(/^[\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]*$/u);
      expect(Buffer.byteLength(stanza.replace(/["']/g, "&quot;"))).toBeLessThanOrEqual(SMALLEST_STANZA_BYTES);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("any content arrives unchanged, whole or in chunks that come in any order and twice", async () => {
  const store = await openStore({ owner: "me" });
  onTestFinished(() => store.close());
  const property = fc.asyncProperty(
    content,
    fc.constantFrom(undefined, "threadbus"),
    fc.nat(),
    async (fields, reader, turn) => {
      const stanzas = encode(envelope({ ...fields, reader }), SMALLEST_STANZA_BYTES);
      const [last, ...others] = [...stanzas.splice(turn % stanzas.length), ...stanzas];
      const assembly = new Assembly(store);
      const add = (stanza) => assembly.add("asking", decode(parse(stanza)), Infinity);
      await Promise.all([...others.toReversed(), ...others.slice(0, 1)].map(add));
      expect(essence(add(last).incoming)).toBe(essence(fields));
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 300 });
});

test("any content reaches a handler unchanged, however its bytes are split", async () => {
  // An acknowledgement would land in the middle of a split stanza.
  const mock = await mockServer({ on: { r() {} } });
  const agent = new Agent(mock.account);
  onTestFinished(() => mock.sockets[0].destroy() && agent.stop());
  let deliver;
  agent.onRequest((message) => void deliver(message));
  await agent.start();
  let count = 0;
  const property = fc.asyncProperty(content, fc.array(fc.nat(), { maxLength: 12 }), async (fields, cuts) => {
    const arrived = new Promise((resolve) => (deliver = resolve));
    const bytes = Buffer.from(
      encode(envelope({ ...fields, id: `r${++count}` }), STANZA_BYTES)
        .map(stamped)
        .join(""),
    );
    const edges = [0, ...cuts.map((cut) => cut % bytes.length).sort((a, b) => a - b), bytes.length];
    for (const [index, start] of edges.slice(0, -1).entries()) {
      mock.sockets[0].write(bytes.subarray(start, edges[index + 1]));
      await setImmediate();
      await setImmediate();
    }
    expect(essence(await arrived)).toBe(essence(fields));
  });
  await fc.assert(property, { seed: 3, numRuns: 150 });
});

test("a bus element with any attributes and text is read or ignored, never a crash", () => {
  const value = fc.oneof(
    fc.constantFrom("request", "reply", "missing", "0", "-1", "3", "1e9", "NaN", "1 2"),
    fc.stringMatching(/^[\w :.-]{0,12}$/),
  );
  const names = fc.constantFrom("kind", "ref", "deadline", "chain", "part", "parts", "gaps", "attempt", "traceparent");
  const payload = fc.dictionary(
    fc.constantFrom("body", "metadata", "thread"),
    fc.jsonValue({ stringUnit: fc.constant("a") }),
  );
  const property = fc.property(fc.dictionary(names, value), payload, (attributes, json) => {
    const written = Object.entries({ kind: "request", ...attributes }).map(([name, text]) => `${name}="${text}"`);
    const incoming = decode(
      parse(
        `<message id="r"><bus xmlns="urn:threadbus:1" ${written.join(" ")}>${JSON.stringify(json)}</bus></message>`,
      ),
    );
    if (!incoming) return;
    for (const text of [incoming.body, incoming.thread ?? "", ...Object.values(incoming.metadata)])
      expect(text).toBeTypeOf("string");
    if (incoming.chunk) expect(incoming.chunk.part).toBeLessThan(incoming.chunk.parts);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});
