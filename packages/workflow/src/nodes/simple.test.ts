import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, load, one, path, run } from "../../test/flows.ts";

test.each([
  [{ prompt: "Hi {a} {b}" }, { a: 1 }, "[N] DefaultAgent executed with prompt: 'Hi 1 {b}'"],
  [
    { type: "Success" },
    { a: true, b: { c: [1, null, "it's"] } },
    `SUCCESS: N executed with inputs: a=True, b={'c': [1, None, "it's"]}`,
  ],
  [
    { type: "failure" },
    { a: 1, b: 2 },
    "N executed (will set last_action_success=False) with inputs: a, b (Will force FAILURE branch)",
  ],
  [{ type: "echo" }, {}, "No input provided to echo"],
  [{ type: "echo", prompt: "Done" }, {}, "Done"],
  [{ type: "echo", prompt: "ignored" }, { a: [1] }, [1]],
  [{ type: "echo" }, { a: 1, b: 2 }, { a: 1, b: 2 }],
  [{ type: "echo", prompt: "{{{a}}} {b.c[0]} {n:,.2f}" }, { a: "{n}", b: { c: [7] }, n: 1234.5 }, "{{n}} 7 1,234.50"],
  [{ type: "echo", prompt: '{"x": {"y": "{a}"}}' }, { a: 1 }, '{"x": {"y": "1"}}'],
  [
    { type: "branching" },
    { go: "No" },
    "BRANCH: N will FAIL based on 'go' = No [inputs: go=No] (Will trigger FAILURE branch)",
  ],
  [{ type: "summary" }, { a: 1, b: null, c: "x" }, "a: 1\n\nc: x"],
  [{ type: "summary", context: { include_keys: false, separator: "+" } }, { a: 1, c: 2 }, "1+2"],
  [{ type: "summary", context: { format: "{c} after {a}" } }, { a: 1, c: 2 }, "2 after 1"],
  [{ type: "summary", context: { format: "{nope}" } }, { a: 1 }, "a: 1"],
])("%o on %o gives %o", async (row, state, output) => {
  expect(await one(row, state)).toEqual(output);
});

test.each([
  [{ x: "YES" }, {}, "Yes"],
  [{ x: 0 }, {}, "No"],
  [{ x: -2 }, { default_result: false }, "Yes"],
  [{ x: "perhaps" }, { default_result: false }, "No"],
  [{ x: null }, {}, "Yes"],
  [{ x: true, branch: false }, { success_field: "gone" }, "No"],
  [{ x: "Late" }, { failure_values: ["late"] }, "No"],
])("branching on %o with %o goes to %s", async (state, context, target) => {
  const first = { type: "branching", inputs: Object.keys(state).join("|"), context, ok: "Yes", fail: "No" };
  expect(path(await run([first, { node: "Yes" }, { node: "No" }], state))).toBe(`N ${target}`);
});

test("prompt references are resolved and then filled; a miss or a way out of the folder stops the load", async () => {
  const folder = folderWith({
    "secret.txt": "secret",
    "prompts/.env": "secret",
    "prompts/registry.yaml": "greet: Hello {name}",
    "prompts/a.txt": "\ufeff File {name}\r\n",
    "prompts/b.yaml": "x:\n  y: Nested {name}",
  });
  symlinkSync(join(folder, "secret.txt"), join(folder, "prompts/link.txt"));
  const options = { promptsDir: join(folder, "prompts") };
  const echo = (prompt) => one({ type: "echo", prompt }, { name: "Ana" }, options);
  expect(await Promise.all(["prompt:greet", "file:a.txt", "yaml:b.yaml#x.y"].map(echo))).toEqual([
    "Hello Ana",
    "File Ana",
    "Nested Ana",
  ]);
  await expect(load([{ prompt: "prompt:gret" }], options)).rejects.toThrow('Did you mean "greet"?');
  await expect(load([{ prompt: "file:gone.txt" }], options)).rejects.toThrow("PromptNotFound");
  for (const name of ["../secret.txt", join(folder, "secret.txt"), "link.txt", ".env"]) {
    await expect(load([{ prompt: `file:${name}` }], options)).rejects.toThrow("outside the folder");
  }
});
