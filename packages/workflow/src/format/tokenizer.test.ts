import fc from "fast-check";
import { expect, test } from "vitest";
import { Tokenizer } from "./tokenizer.ts";

function rowsOf(text, delimiter = ",", contextColumn = 1) {
  const tokenizer = Object.assign(new Tokenizer(text, delimiter), { contextColumn });
  const rows = [];
  for (let row = tokenizer.next(); row; row = tokenizer.next()) rows.push(row);
  return rows;
}

const awkward = fc.string({ unit: fc.constantFrom(..."ab{}\"',;\t\n #\\é😀") });
const delimiters = fc.constantFrom(",", ";", "\t");

test("any table that is written as CSV comes back, with the line of each row", () => {
  const table = fc.array(fc.array(awkward, { maxLength: 4 }).map((cells) => ["first", ...cells]));
  fc.assert(
    fc.property(table, delimiters, fc.boolean(), (rows, delimiter, quoteAll) => {
      const quote = (cell) => (quoteAll || /["{\n,;\t]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
      const lines = rows.map((cells) => `${cells.map(quote).join(delimiter)}\n`);
      const expected = rows.map((cells, at) => ({
        line: lines.slice(0, at).join("").split("\n").length,
        cells: cells.map((cell) => cell.trim()),
      }));
      expect(rowsOf(lines.join(""), delimiter)).toEqual(expected);
    }),
    { numRuns: 500 },
  );
});

test("any JSON object survives in the Context column without quoting", () => {
  const object = fc.dictionary(fc.string({ minLength: 1 }), fc.jsonValue({ maxDepth: 3 }));
  fc.assert(
    fc.property(object, delimiters, fc.constantFrom(0, 2), (value, delimiter, indent) => {
      const json = JSON.stringify(value, null, indent);
      expect(rowsOf(["a", json, "z\nnext"].join(delimiter), delimiter).map(({ cells }) => cells)).toEqual([
        ["a", json, "z"],
        ["next"],
      ]);
    }),
    { numRuns: 500 },
  );
});

test("any text is read to its end, in lines that only go forward", () => {
  fc.assert(
    fc.property(awkward, delimiters, (text, delimiter) => {
      const lines = rowsOf(text, delimiter).map(({ line }) => line);
      expect(lines).toEqual([...new Set(lines)].sort((a, b) => a - b));
      expect(lines.at(-1) ?? 1).toBeLessThanOrEqual(text.split("\n").length);
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ['a,"{"x": "1", "y": 2}",z', '{"x": "1", "y": 2}'],
  ['a,"{\\"x\\": \\"1\\", \\"y\\": 2}",z', '{"x": "1", "y": 2}'],
  ["a,{x: oops, y: 'a}'},z", "{x: oops, y: 'a}'}"],
  ["a,{never closed,z", "{never closed"],
  ['a, "b, c" ,z', "b, c"],
])("the second cell of %s is %s", (line, cell) => {
  expect(rowsOf(`${line}\nb,c},d`).map(({ cells }) => cells)).toEqual([
    ["a", cell, "z"],
    ["b", "c}", "d"],
  ]);
});
