import { expect, test } from "vitest";
import { parseEnvFile } from "./env-file.ts";

test.each([
  ["A=1\n \nB=2\n# C=3", { A: "1", B: "2" }],
  ["\tA = 1\t\nexport  B=2\n\u00a0C=3", { A: "1", B: "2", C: "3" }],
  ["A=pass#word\nB=two words # a remark\nC= # none\nD=#4", { A: "pass#word", B: "two words", C: "", D: "#4" }],
  ['A="x # y" # a remark\nB=\'a\\nb\'\nC=`c`\nD=""', { A: "x # y", B: "a\\nb", C: "c", D: "" }],
  ['A="one\nB=two"\nC="say \\"hi\\"\\n"', { A: "one\nB=two", C: 'say "hi"\n' }],
  ['A=C:\\new\\docs\nB="D:\\docs"', { A: "C:\\new\\docs", B: "D:\\docs" }],
  ["A=“sk-1”\nB=‘2’", { A: "sk-1", B: "2" }],
  ["```env\nA=1\n```\n", { A: "1" }],
  ["A=1\nA=a=b", { A: "a=b" }],
])("%j gives its variables", (text, expected) => {
  const { variables, unread } = parseEnvFile(text);
  expect([Object.fromEntries(variables), unread]).toEqual([expected, []]);
});

test.each([
  ["My keys\nA=1\nB: 2", [1, 3]],
  ['B="open\nA=1\nC="x"y', [1, 3]],
  ["\n```\nA=1\n=2\n```", [4]],
])("a line of %j that cannot be read is named, and costs no other", (text, lines) => {
  const { variables, unread } = parseEnvFile(text);
  expect([Object.fromEntries(variables), unread]).toEqual([{ A: "1" }, lines]);
});
