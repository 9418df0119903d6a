import { z } from "zod";
import { definition } from "./definition.ts";

type Schema = z.core.JSONSchema.BaseSchema;

const VARIABLE = { $ref: "#/definitions/variable" };
const TEXT = ["string", "number", "boolean"];
/** A shorter schema is about as long as a reference to it. */
const SHARED_FROM = 60;

function replace(schema: Schema, content: object): void {
  for (const key of Object.keys(schema)) delete schema[key];
  Object.assign(schema, content);
}

/** The other forms that the reader takes for a value. */
function widen(schema: Schema): void {
  const { shorthand, emptiable, description, default: _, ...own } = schema;
  const isNarrow = own.pattern || own.enum || /^(number|integer|boolean)$/.test(String(own.type));
  const others = [
    ...(shorthand ? [{ type: "string" }] : isNarrow ? [VARIABLE] : []),
    ...(emptiable ? [{ type: "null" }] : []),
  ];
  const isText = own.type === "string" && !isNarrow && own.const === undefined;
  const wide = others.length > 0 ? { anyOf: [own, ...others] } : isText ? { type: TEXT } : own;
  replace(schema, { ...(description && { description }), ...wide });
}

/** Calls `visit` on each schema within a schema, innermost first, with the key that it stands under. */
function eachSchema(schema: unknown, key: string, visit: (schema: Schema, key: string) => void): void {
  if (!(schema instanceof Object)) return;
  const { properties = {}, items, additionalProperties, anyOf = [], oneOf = [] } = schema as Schema;
  for (const [name, inner] of Object.entries(properties)) eachSchema(inner, name, visit);
  for (const inner of [items, additionalProperties, anyOf, oneOf].flat()) eachSchema(inner, key, visit);
  visit(schema as Schema, key);
}

/** Replaces each schema that occurs more than once by a reference, and returns what these refer to. */
function share(root: Schema): Record<string, Schema> {
  const copies = new Map<string, { key: string; schemas: Schema[] }>();
  eachSchema(root, "", (schema, key) => {
    const text = JSON.stringify(schema);
    if (text.length > SHARED_FROM) copies.set(text, { key, schemas: [...(copies.get(text)?.schemas ?? []), schema] });
  });
  const definitions: Record<string, Schema> = {};
  for (const { key, schemas } of copies.values()) {
    if (schemas.length < 2) continue;
    let name = key;
    for (let number = 2; name in definitions; number++) name = `${key}${number}`;
    definitions[name] = { ...schemas[0] };
    for (const schema of schemas) replace(schema, { $ref: `#/definitions/${name}` });
  }
  return definitions;
}

/** What editors check a team file against. `npm run schema` writes it to team.schema.json. */
export function teamJsonSchema(): Schema {
  const generated = z.toJSONSchema(definition, {
    io: "input",
    target: "draft-7",
    // Zod takes every key whose value is preprocessed for optional.
    override({ zodSchema, jsonSchema }) {
      if (!(zodSchema instanceof z.ZodObject)) return;
      const isRequired = (key: string): boolean => !/^(optional|prefault)$/.test(zodSchema.shape[key].def.type);
      const required = Object.keys(zodSchema.shape).filter(isRequired);
      if (required.length > 0) jsonSchema.required = required;
    },
  });
  const schema: Schema = JSON.parse(JSON.stringify(generated));
  eachSchema(schema, "", widen);
  const definitions = { variable: { type: "string", pattern: "\\$\\{\\w+" }, ...share(schema) };
  const patternProperties = { "^x-": { description: "Not read. A place for YAML anchors" } };
  return { title: "Threadbus team file", ...schema, patternProperties, definitions };
}
