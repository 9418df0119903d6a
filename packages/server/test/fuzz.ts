// Seeded streams for the parser: well-formed ones with the trees that they stand for, and damaged ones.
import fc from "fast-check";
import { StreamParser } from "../src/stream-parser.ts";

export const SEED = Number(process.env.THREADBUS_FUZZ_SEED ?? 6120);
export const RUNS = Number(process.env.THREADBUS_FUZZ_RUNS ?? 1000);

/** Pairs of a piece of text and one way to write it. */
const SPELLINGS = [
  ...[..."a Z0=/!?-;#é漢😀\u0085\u2028\ufeff\ufffd"].map((character) => [character, character]),
  ["<", "&lt;"],
  [">", "&gt;"],
  ["&", "&amp;"],
  ["&lt;", "&#38;lt;"],
  ['"', "&quot;"],
  ["'", "&apos;"],
  ["\r", "&#13;"],
  ["\n", "&#xA;"],
  ["😀", "&#x1f600;"],
];
const spelled = (...more) =>
  fc.array(fc.constantFrom(...SPELLINGS, ...more), { maxLength: 8 }).map((pairs) => ({
    value: pairs.map(([value]) => value).join(""),
    xml: pairs.map(([, xml]) => xml).join(""),
  }));
const text = spelled(["\n", "\r\n"], [`"'>`, `"'>`], ["]] ", "]] "], ["<&</a>]]", "<![CDATA[<&</a>]]]]>"]);
const value = spelled(["/>", "/>"], ["]]>", "]]>"], [" ", "\r\n"], [" ", "\t"]);
const space = fc.constantFrom("", "", " ", "\r\n\t");
const attribute = fc.record({ value, space, quote: fc.constantFrom('"', "'") });

const element = fc.letrec((tie) => ({
  element: fc
    .record({
      name: fc.constantFrom("message", "body", "x", "a-b.c", "_1", "名"),
      declaration: fc.constantFrom("", "", " xmlns:p='u' p:k='1'"),
      attributes: fc.dictionary(fc.constantFrom("id", "to", "xml:lang", "é"), attribute),
      content: fc.oneof({ maxDepth: 4 }, text, fc.array(tie("element"), { maxLength: 3 })),
      space,
    })
    .map(({ name, declaration, attributes, content, space }) => {
      const entries = Object.entries(attributes);
      const written = entries.map(([key, a]) => ` ${key}${a.space}=${a.space}${a.quote}${a.value.xml}${a.quote}`);
      const children = Array.isArray(content) ? content : [];
      const inner = content.xml ?? children.map(({ xml }) => xml).join(space);
      const start = `<${name}${declaration}${written.join("")}${space}`;
      const values = Object.fromEntries(entries.map(([key, a]) => [key, a.value.value]));
      return {
        xml: inner ? `${start}>${inner}</${name}${space}>` : `${start}/>`,
        tree: {
          name,
          attributes: declaration ? { "xmlns:p": "u", "p:k": "1", ...values } : values,
          text: content.value ?? "",
          children: children.map(({ tree }) => tree),
        },
      };
    }),
})).element;

export const elements = fc.array(element, { minLength: 1, maxLength: 3 });

const HARM = [
  ..."<>&\"'/:= \0\x1b\uffff×",
  ...["]]>", "<!--", "<![CDATA[", "<?", "&#0;", "&#xD800;", "&x;", " id='1'", " q:k='1'", " xmlns:p=''", "<p:a/>"],
].map((piece) => Buffer.from(piece));
const edit = fc.record({
  at: fc.nat(),
  remove: fc.nat(2),
  insert: fc.oneof(fc.constantFrom(...HARM), fc.uint8Array({ maxLength: 2 })),
});

/** The bytes of some elements after a few random edits. */
export const damaged = fc.tuple(elements, fc.array(edit, { minLength: 1, maxLength: 2 })).map(([all, edits]) =>
  edits.reduce(
    (bytes, { at, remove, insert }) => {
      const index = at % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, index), insert, bytes.subarray(index + remove)]);
    },
    Buffer.from(all.map(({ xml }) => xml).join("")),
  ),
);

/** The sizes of the pieces that a stream is cut into, used in a circle. */
export const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });

/** Every event of a stream, and the error that ended it. */
export function parse(bytes, sizes = [bytes.length], limits = { bytes: 100_000, depth: 16 }) {
  const parser = new StreamParser(limits, false);
  const events = [];
  try {
    for (let at = 0, turn = 0; at < bytes.length; turn++) {
      const end = at + sizes[turn % sizes.length];
      parser.push(bytes.subarray(at, end));
      at = end;
      for (let event = parser.next(); event; event = parser.next()) events.push(event);
    }
  } catch (error) {
    return { events, error };
  }
  return { events, error: undefined };
}
