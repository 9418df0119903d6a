// The form that a final reply must have: how the model is told, and how the reply is read.
import { isRecord, type JsonObject, messageOf, parseJson } from "@threadbus/core";
import { type Checked, Checker, type JsonSchema, type Schema } from "../schema.ts";
import { ForeignSchema } from "./foreign-schema.ts";
import { type Formatter, formatters } from "./formatters.ts";
import { jsonValues } from "./lenient-json.ts";

/** `text` is the reply in its plain form, if it has one: JSON without prose, fences or needless escapes. */
export type Reading = Checked & { text?: string };

export interface OutputForm {
  instructions: string;
  /** For providers that can enforce it. */
  jsonSchema?: JsonSchema;
  /** Rejects if the schema itself is faulty. */
  prepare(): Promise<void>;
  read(text: string): Promise<Reading>;
}

type OutputChecker = Checker | ForeignSchema;

/** `undefined` when the reply is free text. */
export function outputForm(
  schema: Schema | ForeignSchema | undefined,
  formatter: Formatter | undefined,
): OutputForm | undefined {
  const checker = schema instanceof ForeignSchema ? schema : schema && checkerFor(schema);
  if (checker && (!formatter || formatter === formatters.json)) return jsonForm(checker);
  return formatter && fieldForm(formatter, checker);
}

const checkers = new WeakMap<Schema, Checker>();

function checkerFor(schema: Schema): Checker {
  const checker = checkers.get(schema) ?? new Checker("The outputSchema", schema);
  checkers.set(schema, checker);
  return checker;
}

function jsonForm(checker: OutputChecker): OutputForm {
  const { $schema: _, ...jsonSchema } = checker.json;
  return {
    instructions: `Your final reply is JSON alone, and fits this JSON Schema:\n${JSON.stringify(jsonSchema)}`,
    jsonSchema,
    prepare: () => checker.prepare(),
    async read(text) {
      let first: Checked | undefined;
      for (const value of jsonValues(text)) {
        const plain = JSON.stringify(value);
        const checked = await checker.check(value);
        if (checked.problem === undefined) return { ...checked, text: plain };
        first ??= checked;
      }
      return first ?? { problem: "it holds no JSON" };
    },
  };
}

function fieldForm(formatter: Formatter, checker: OutputChecker | undefined): OutputForm {
  const properties = isRecord(checker?.json.properties) ? checker.json.properties : {};
  const fields = Object.keys(properties);
  const described = checker ? `\nThe values fit this JSON Schema:\n${JSON.stringify(checker.json)}` : "";
  const instructions = formatter.instructions(fields);
  return {
    instructions: instructions && instructions + described,
    prepare: async () => checker?.prepare(),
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
      return checker ? checker.check(values) : { value: values };
    },
  };
}

function admitsText(schema: unknown): boolean {
  if (!isRecord(schema)) return true;
  if (Array.isArray(schema.anyOf)) return schema.anyOf.some(admitsText);
  return schema.type === undefined || [schema.type].flat().includes("string");
}
