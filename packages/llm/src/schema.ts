// JSON Schema and Standard Schema (https://standardschema.dev) behind one checker.
import { isRecord, messageOf, ThreadbusError } from "@threadbus/core";
import type { ErrorObject, ValidateFunction } from "ajv";
import { oneLine } from "./text.ts";

export type JsonSchema = { readonly [keyword: string]: unknown };

type Issue = { message: string; path?: readonly (PropertyKey | { key: PropertyKey })[] | undefined };
type StandardResult<T> = { value: T; issues?: undefined } | { issues: readonly Issue[] };

/** A schema of zod, ArkType, Valibot or another library that follows Standard Schema. */
export interface StandardSchema<T = unknown> {
  readonly "~standard": {
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
    readonly types?: { readonly output: T } | undefined;
    readonly jsonSchema?: { readonly input: (options: { target: "draft-2020-12" }) => Record<string, unknown> };
  };
}

export type Schema = JsonSchema | StandardSchema;

type Primitives = { string: string; number: number; integer: number; boolean: boolean; null: null };
type RequiredKeys<S> = S extends { required: readonly (infer K)[] } ? K : never;
type Fields<P, R> = { -readonly [K in keyof P as K extends R ? K : never]: Infer<P[K]> } & {
  -readonly [K in keyof P as K extends R ? never : K]?: Infer<P[K]>;
};

/** The type of the values that a schema accepts, as far as its literal tells. */
export type Infer<S, Otherwise = unknown> =
  S extends StandardSchema<infer T>
    ? T
    : S extends { enum: readonly (infer E)[] }
      ? E
      : S extends { type: "array"; items: infer I }
        ? Infer<I>[]
        : S extends { properties: infer P }
          ? Fields<P, RequiredKeys<S>>
          : S extends { type: infer T extends keyof Primitives }
            ? Primitives[T]
            : Otherwise;

export type Checked = { value: unknown; problem?: undefined } | { problem: string };

export const MAX_PROBLEMS = 10;

/** An Ajv instance never lets go of what it has compiled, so each schema gets its own. Without meta-schemas it is cheap. */
export const AJV_OPTIONS = {
  strict: false,
  meta: false,
  validateSchema: false,
  validateFormats: false,
  logger: false,
  allErrors: true,
  ownProperties: true,
  // Inlined references would let the code grow with the square of the schema's size.
  inlineRefs: false,
  code: { optimize: false },
} as const;

export function isStandard(schema: unknown): schema is StandardSchema {
  return schema instanceof Object && "~standard" in schema;
}

/** A schema in both of its roles: as JSON for the model, and as a check of what the model wrote. */
export class Checker {
  readonly json: JsonSchema;
  readonly #what: string;
  readonly #standard: StandardSchema | undefined;
  readonly #useDefaults: boolean;
  #compiled: Promise<ValidateFunction> | undefined;

  /** `what` names the schema in errors. `json` stands in for a Standard Schema that cannot describe itself. */
  constructor(
    what: string,
    schema: Schema,
    { json, useDefaults = false }: { json?: JsonSchema; useDefaults?: boolean } = {},
  ) {
    this.#what = what;
    this.#useDefaults = useDefaults;
    if (isStandard(schema)) {
      this.#standard = schema;
      this.json = json ?? toJsonSchema(what, schema);
    } else if (isRecord(schema)) {
      this.json = schema;
    } else {
      throw new ThreadbusError("invalid_input", `${what} must be a JSON Schema object or a zod schema.`);
    }
  }

  /** Rejects if the schema itself is faulty. */
  async prepare(): Promise<void> {
    if (!this.#standard) await this.#validator();
  }

  /** Checks a value, which `useDefaults` may change. */
  async check(value: unknown): Promise<Checked> {
    if (this.#standard) {
      const result = await this.#standard["~standard"].validate(value);
      return result.issues ? { problem: summarise(result.issues, describeIssue) } : { value: result.value };
    }
    const validate = await this.#validator();
    return validate(value) ? { value } : { problem: describeErrors(validate.errors ?? []) };
  }

  #validator(): Promise<ValidateFunction> {
    this.#compiled ??= compile(this.#what, this.json, this.#useDefaults);
    return this.#compiled;
  }
}

function toJsonSchema(what: string, schema: StandardSchema): JsonSchema {
  const remedy = "Use only JSON types in it, or give a JSON Schema.";
  const converter = schema["~standard"].jsonSchema;
  if (!converter) {
    const message = `${what} cannot describe itself as JSON Schema. Use zod 4, add your library's Standard JSON Schema wrapper, or give a JSON Schema.`;
    throw new ThreadbusError("invalid_input", message);
  }
  try {
    const { $schema: _, ...json } = converter.input({ target: "draft-2020-12" });
    return json;
  } catch (cause) {
    throw new ThreadbusError("invalid_input", `${what} has no JSON form (${messageOf(cause)}). ${remedy}`, { cause });
  }
}

/** A schema as Ajv takes it, and the drafts to try in order: many that name none are written in draft 7. */
export function compilable({ $schema, $async: _, ...schema }: JsonSchema): { schema: JsonSchema; drafts: string[] } {
  return { schema, drafts: String($schema).includes("draft-0") ? ["7"] : ["2020", "7"] };
}

async function compile(what: string, json: JsonSchema, useDefaults: boolean): Promise<ValidateFunction> {
  const { schema, drafts } = compilable(json);
  let fault: unknown;
  for (const draft of drafts) {
    const Ajv = draft === "7" ? (await import("ajv")).Ajv : (await import("ajv/dist/2020.js")).Ajv2020;
    try {
      return new Ajv({ ...AJV_OPTIONS, useDefaults }).compile(schema);
    } catch (error) {
      fault = error;
    }
  }
  throw invalidSchema(what, fault);
}

export function invalidSchema(what: string, cause: unknown): ThreadbusError {
  const message = `${what} is not a valid JSON Schema (${oneLine(messageOf(cause))}). Correct the schema.`;
  return new ThreadbusError("invalid_input", message, { cause });
}

/** `count` is the number of all errors, if these are only the first. */
export function describeErrors(errors: ErrorObject[], count?: number): string {
  return summarise(errors, describeError, count);
}

function describeIssue({ path = [], message }: Issue): string {
  const where = path.map((part) => String(typeof part === "object" ? part.key : part)).join(".");
  return where ? `${where}: ${message}` : message;
}

function describeError({ instancePath, message, params }: ErrorObject): string {
  const detail: unknown = params.allowedValues ?? params.allowedValue ?? params.additionalProperty;
  const path = instancePath.split("/").slice(1);
  return describeIssue({ path, message: detail === undefined ? `${message}` : `${message} ${JSON.stringify(detail)}` });
}

function summarise<T>(problems: readonly T[], describe: (problem: T) => string, count = problems.length): string {
  const rest = count - MAX_PROBLEMS;
  return problems.slice(0, MAX_PROBLEMS).map(describe).join("; ") + (rest > 0 ? `; and ${rest} more` : "");
}
