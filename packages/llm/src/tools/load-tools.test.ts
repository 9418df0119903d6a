import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { scratch } from "../../../../test/scratch.ts";
import { Assistant, loadTools, ScriptedProvider } from "../index.ts";

function write(folder, files) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return join(folder, Object.keys(files)[0]);
}

async function run(tools, name, args) {
  const provider = new ScriptedProvider([{ toolCalls: [{ name, arguments: args }] }, "Done"]);
  return (await new Assistant({ provider, tools }).chat("Go", { user: "ann" })).messages[2].content;
}

const TRIPS = `
import { type Stop, Unit } from "./places.js";
import type { ToolContext } from "threadbus";
/**
 * Plans a trip.
 * @param stops - Where to go
 * @idempotent
 */
export async function plan(stops: Stop[], unit = Unit.Km, days: number = 3, note?: string | null) {
  return { stops: stops.length, unit, days, note };
}
export const shapes = (
  pair: [string, number?], row: readonly [boolean, ...number[]], mode: "a" | "b" | 1, id: string | number,
  scores: Record<string, number>, anything: unknown, ...rest: string[]
) => rest.length;
/** Greets. */
export default function greet({ name, loud = false }: {
/** Who */
name: string; loud?: boolean }, context: ToolContext) {
  return [name, loud, context.user];
}
export const LIMIT = 3;
export class Planner {}
export function _hidden(a) {}
/** @internal */
export function helper(a) {}
`;
const PLACES = `
export enum Unit { Km = "km", Mile = "mi" }
export interface Stop {
/** Its name */
city: string; at?: { lat: number }; next?: Stop }
`;

describe("a TypeScript module", () => {
  const folder = mkdtempSync(join(tmpdir(), "threadbus-"));
  const file = write(folder, { "trips.ts": TRIPS, "places.ts": PLACES });
  const cacheDir = join(folder, "cache");
  let tools = [];
  beforeAll(async () => {
    tools = await loadTools(file, { cacheDir });
  });
  afterAll(() => rmSync(folder, { recursive: true }));
  const named = (name) => tools.find((tool) => tool.name === name);

  test("gives a tool for each public function, with the schema of its signature", () => {
    expect(tools.map((tool) => tool.name).sort()).toEqual(["greet", "plan", "shapes"]);
    const closed = (properties, required) => ({ type: "object", properties, required, additionalProperties: false });
    const stop = {
      city: { type: "string", description: "Its name" },
      at: closed({ lat: { type: "number" } }, ["lat"]),
      next: { type: "object" },
    };
    expect(named("plan")).toMatchObject({ description: "Plans a trip.", idempotent: true });
    expect(named("plan").parameters).toEqual(
      closed(
        {
          stops: { type: "array", description: "Where to go", items: closed(stop, ["city"]) },
          unit: { type: "string", enum: ["km", "mi"], default: "km" },
          days: { type: "number", default: 3 },
          note: { anyOf: [{ type: "null" }, { type: "string" }] },
        },
        ["stops"],
      ),
    );
    expect(named("shapes").parameters.properties).toEqual({
      pair: {
        type: "array",
        prefixItems: [{ type: "string" }, { type: "number" }],
        items: {},
        minItems: 1,
        maxItems: 2,
      },
      row: { type: "array", prefixItems: [{ type: "boolean" }], items: { type: "number" }, minItems: 1 },
      mode: {
        anyOf: [
          { type: "string", enum: ["a", "b"] },
          { type: "number", enum: [1] },
        ],
      },
      id: { anyOf: [{ type: "string" }, { type: "number" }] },
      scores: { type: "object", additionalProperties: { type: "number" } },
      anything: {},
    });
    const who = { name: { type: "string", description: "Who" }, loud: { type: "boolean", default: false } };
    expect(named("greet").parameters).toEqual(closed(who, ["name"]));
  });

  test("has its functions called with checked arguments in their places", async () => {
    expect(await run(tools, "plan", { note: "n", stops: [{ city: "Oslo" }] })).toBe(
      '{"stops":1,"unit":"km","days":3,"note":"n"}',
    );
    expect(await run(tools, "plan", { stops: [], unit: "ly" })).toContain(
      'unit: must be equal to one of the allowed values ["km","mi"]',
    );
    expect(await run(tools, "greet", { name: "Bo" })).toBe('["Bo",false,"ann"]');
  });

  test("is imported by plain Node, with its own TypeScript imports", async () => {
    // Vitest would compile the module itself, so the importer is run in a process that has no loader.
    const { default: ts } = await import("typescript");
    const source = readFileSync(new URL("import-source.ts", import.meta.url), "utf8").replace(
      /import .* from "@threadbus\/core";/,
      "const codeOf = (error) => error.code;",
    );
    const { outputText } = ts.transpileModule(source, { compilerOptions: { module: "esnext", target: "es2022" } });
    const script = `${outputText}\nconsole.log(JSON.stringify(await (await importSource(process.argv[1])).plan([])));`;
    const output = await new Promise((resolve, reject) =>
      execFile(process.execPath, ["--input-type=module", "-e", script, file], (error, out) =>
        error ? reject(error) : resolve(out),
      ),
    );
    expect(JSON.parse(output)).toEqual({ stops: 0, unit: "km", days: 3 });
  });

  test("is read from the cache until it, or a file that it imports, changes", async () => {
    const entry = join(cacheDir, readdirSync(cacheDir)[0]);
    writeFileSync(entry, readFileSync(entry, "utf8").replace("Plans a trip.", "From the cache."));
    const plan = async () => (await loadTools(file, { cacheDir, only: ["plan"] }))[0];
    expect((await plan()).description).toBe("From the cache.");
    write(folder, { "places.ts": PLACES.replace('"mi"', '"mile"') });
    expect(await plan()).toMatchObject({
      description: "Plans a trip.",
      parameters: { properties: { unit: { enum: ["km", "mile"] } } },
    });
  });
});

test.for([
  ["sums.mjs", "export function add", ""],
  ["sums.cjs", "function add", "module.exports = { add };"],
])("%s is typed by its JSDoc", async ([name, start, end]) => {
  const text = `/**\n * Adds.\n * @param {number[]} terms The terms\n * @param {"up" | "down"} [round]\n * @param {AbortSignal} [signal]\n */
${start}(terms, round, signal) { return [terms[0] + terms[1], signal.aborted]; }\n${end}`;
  const tools = await loadTools(write(scratch(), { [name]: text }), { cacheDir: false });
  expect(tools[0]).toMatchObject({ name: "add", description: "Adds.", parameters: { required: ["terms"] } });
  expect(tools[0].parameters.properties).toEqual({
    terms: { type: "array", items: { type: "number" }, description: "The terms" },
    round: { type: "string", enum: ["up", "down"] },
  });
  expect(await run(tools, "add", { terms: [1, 2] })).toBe("[3,false]");
});

test.for([
  ["export function f(a: string, city) {}", 'The parameter "city" of f has no type'],
  ["export function f({ city }) {}", 'The parameter "city" of f has no type'],
  ["export function f(trip: { at: Date }) {}", '"trip.at" of f has the type Date, which JSON cannot hold'],
  ["export function f(stop: Stop) {}", '"stop" of f has the type Stop, which cannot be found'],
  ["export function f(\n{", "syntax error on line 2"],
  ["export const n = 1;", "exports no function"],
])("%j is refused", async ([text, message]) => {
  await expect(loadTools(write(scratch(), { "bad.ts": text }), { cacheDir: false })).rejects.toThrow(message);
});

test("a missing module is refused", async () => {
  await expect(loadTools(join(scratch(), "absent.ts"))).rejects.toThrow("There is no module at");
});
