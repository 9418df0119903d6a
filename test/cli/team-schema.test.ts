import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { teamJsonSchema } from "../../packages/cli/src/team/file/json-schema.ts";
import { ROOT } from "./command.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

test("team.schema.json is current; `npm run schema` writes it anew", () => {
  expect(JSON.parse(read("team.schema.json"))).toEqual(teamJsonSchema());
});

test("an editor that has the schema takes the project's team files, and marks mistakes", () => {
  const ajv = new Ajv({ allowUnionTypes: true, code: { optimize: false } });
  const fits = ajv.compile(JSON.parse(read("team.schema.json")));
  const examples = readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".yaml"));
  for (const file of [...examples.map((name) => `examples/${name}`), "docker/team.yaml"]) {
    expect(fits(parse(read(file))), `${file}: ${ajv.errorsText(fits.errors)}`).toBe(true);
  }
  for (const wrong of ["agnets: {}", "drain: 5", "console: { port: http }", "agents: { a: { kind: retrieval } }"]) {
    expect(fits(parse(wrong)), wrong).toBe(false);
  }
});
