// The form that a final reply must have: how the model is told, and how the reply is read.
import { isRecord, type JsonObject, messageOf, parseJson, ThreadbusError } from "@threadbus/core";
import { type Checked, Checker, type JsonSchema, type Schema } from "../schema.ts";
import { type Formatter, formatters } from "./formatters.ts";
import { jsonValues } from "./lenient-json.ts";

/** `text` is the reply in its plain form, if it has one: JSON without prose, fences or needless escapes. */
export type Reading = Checked & { text?: string };

export interface OutputForm {
  instructions: string;
  /** For providers that can enforce it. */
  jsonSchema?: JsonSchema;
  /** Rejects if the schema itself is faulty, or takes over `limitMs` to compile. */
  prepare(limitMs?: number): Promise<void>;
  read(text: string): Promise<Reading>;
}

/** For compiling a turn's schema, and for checking one reply. The process does nothing else meanwhile. */
export const MAX_CHECK_MS = 1000;
const MAX_SCHEMA_CHARS = 16_000;
const MAX_SCHEMA_LEVELS = 64;

/** The keys and texts of a schema that came with a request, for the input guardrails. Refuses one that is too big. */
export function wordsOf(schema: JsonSchema): string {
  const words = new Set<string>();
  const tooBig = (limit: string) =>
    new ThreadbusError("invalid_input", `The outputSchema has over ${limit}. Simplify it.`);
  const visit = (value: unknown, level: number): void => {
    if (level > MAX_SCHEMA_LEVELS) throw tooBig(`${MAX_SCHEMA_LEVELS} levels`);
    if (typeof value === "string") words.add(value);
    if (isRecord(value)) for (const key of Object.keys(value)) words.add(key);
    if (typeof value === "object" && value) for (const item of Object.values(value)) visit(item, level + 1);
  };
  visit(schema, 0);
  if (JSON.stringify(schema).length > MAX_SCHEMA_CHARS) throw tooBig(`${MAX_SCHEMA_CHARS} characters`);
  return [...words].join("\n");
}

const checkers = new WeakMap<Schema, Checker>();

function checkerFor(schema: Schema): Checker {
  const checker = checkers.get(schema) ?? new Checker("The outputSchema", schema);
  checkers.set(schema, checker);
  return checker;
}

/** `undefined` when the reply is free text. */
export function outputForm(schema: Schema | undefined, formatter: Formatter | undefined): OutputForm | undefined {
  const checker = schema && checkerFor(schema);
  if (checker && (!formatter || formatter === formatters.json)) return jsonForm(checker);
  return formatter && fieldForm(formatter, checker);
}

function jsonForm(checker: Checker): OutputForm {
  const { $schema: _, ...jsonSchema } = checker.json;
  return {
    instructions: `Your final reply is JSON alone, and fits this JSON Schema:\n${JSON.stringify(jsonSchema)}`,
    jsonSchema,
    prepare: (limitMs) => checker.prepare(limitMs),
    async read(text) {
      let first: Checked | undefined;
      const values = [...jsonValues(text)];
      const deadline = performance.now() + MAX_CHECK_MS;
      for (const value of values) {
        const plain = JSON.stringify(value);
        const checked = await checker.check(value, deadline);
        if (checked.problem === undefined) return { ...checked, text: plain };
        first ??= checked;
      }
      return first ?? { problem: "it holds no JSON" };
    },
  };
}

function fieldForm(formatter: Formatter, checker: Checker | undefined): OutputForm {
  const properties = isRecord(checker?.json.properties) ? checker.json.properties : {};
  const fields = Object.keys(properties);
  const described = checker ? `\nThe values fit this JSON Schema:\n${JSON.stringify(checker.json)}` : "";
  const instructions = formatter.instructions(fields);
  return {
    instructions: instructions && instructions + described,
    prepare: async (limitMs) => checker?.prepare(limitMs),
    async read(text) {
      let values: JsonObject;
      try {
        values = formatter.parse(text, fields);
      } catch (error) {
        return { problem: messageOf(error) };
      }
      // These formats hold only text, so a field of another type is written in it as JSON.
      for (const field of fields) {
        const value = values[field];
        if (typeof value === "string" && !admitsText(properties[field])) values[field] = parseJson(value) ?? value;
      }
      return checker ? checker.check(values, performance.now() + MAX_CHECK_MS) : { value: values };
    },
  };
}

function admitsText(schema: unknown): boolean {
  if (!isRecord(schema)) return true;
  if (Array.isArray(schema.anyOf)) return schema.anyOf.some(admitsText);
  return schema.type === undefined || [schema.type].flat().includes("string");
}
