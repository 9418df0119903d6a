import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const folder = new URL("../../examples/", import.meta.url);
const read = (file) => readFileSync(new URL(file, folder), "utf8");
const files = readdirSync(folder).filter((file) => file.endsWith(".ts") && file !== "run.ts");

test("the table of examples lists each one, and no other", () => {
  const listed = [...read("README.md").matchAll(/^\| \[`([\w-]+)`\]\(\1\.ts\)/gm)].map(([, name]) => `${name}.ts`);
  expect(listed.sort()).toEqual(files.toSorted());
});

test("an example imports only Threadbus's public entry points and Node, so that it can be copied", () => {
  const imported = files.flatMap((file) => [...read(file).matchAll(/ from "(.+)";$/gm)].map(([, from]) => from));
  expect(new Set(imported.filter((from) => !from.startsWith("node:")))).toEqual(
    new Set(["threadbus", "threadbus/testing"]),
  );
});
