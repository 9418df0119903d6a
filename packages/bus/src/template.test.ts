import { expect, test } from "vitest";
import { compile } from "./template.ts";

const message = {
  kind: "request",
  from: "a@host/x7F",
  sender: "a@host",
  body: "hello",
  thread: "t",
  metadata: { n: "1" },
};
const [yes, no] = [{ body: "hello" }, { body: "bye" }];

test.for([
  [{}, true],
  [{ sender: "A@Host" }, true],
  [{ sender: "a@host/x7F" }, true],
  [{ sender: "a@host/x7f" }, false],
  [{ sender: "b@host" }, false],
  [{ kind: "inform" }, false],
  [{ body: /^he/g, thread: "t" }, true],
  [{ body: "hello", thread: "other" }, false],
  [{ metadata: { n: "1" } }, true],
  [{ metadata: { n: "1", constructor: /./ } }, false],
  [{ and: [yes, yes] }, true],
  [{ and: [yes, no] }, false],
  [{ or: [no, yes] }, true],
  [{ or: [no, no] }, false],
  [{ xor: [yes, no] }, true],
  [{ xor: [yes, yes] }, false],
  [{ not: no }, true],
  [{ not: { or: [no, ({ body }) => body.length === 5] } }, false],
])("the template %o gives %s, every time", ([template, expected]) => {
  const matches = compile(template);
  expect([matches(message), matches(message)]).toEqual([expected, expected]);
});

test("a misspelt field is refused, since it would match everything", () => {
  expect(() => compile({ from: "a@host" })).toThrow(/no field "from"/);
});
