// The JSON Schema of a TypeScript type.
import type { JsonObject } from "@threadbus/core";
import type TS from "typescript";

/** A type that JSON cannot hold. `path` leads to it from the parameter. */
export class UnfitType extends Error {
  readonly path: string;

  constructor(path: string, problem: string) {
    super(problem);
    this.path = path;
  }
}

/** A generic type can unfold for ever without meeting itself. */
const MAX_DEPTH = 12;

export class TypeSchemas {
  readonly #ts: typeof TS;
  readonly #checker: TS.TypeChecker;
  /** The object types that are being described. One that holds itself is cut off at the repeat. */
  readonly #within: TS.Type[] = [];

  constructor(ts: typeof TS, checker: TS.TypeChecker) {
    this.#ts = ts;
    this.#checker = checker;
  }

  admitsUndefined(type: TS.Type): boolean {
    return (type.isUnion() ? type.types : [type]).some((part) => this.#isUndefined(part));
  }

  description(symbol: TS.Symbol): string | undefined {
    const text = this.#ts.displayPartsToString(symbol.getDocumentationComment(this.#checker));
    return text.replace(/^- /, "").trim() || undefined;
  }

  of(given: TS.Type, path: string): JsonObject {
    const { TypeFlags } = this.#ts;
    const type = given.isTypeParameter() ? this.#checker.getBaseConstraintOfType(given) : given;
    if (!type || type.flags & TypeFlags.Unknown) return {};
    if (type.flags & TypeFlags.Any) {
      // An `any` that nobody wrote is a name that could not be resolved.
      if (type === this.#checker.getAnyType()) return {};
      throw new UnfitType(path, `has the type ${this.#checker.typeToString(type)}, which cannot be found`);
    }
    if (type.isUnion()) return this.#union(type.types, path);
    const literal = this.#literal(type);
    if (literal !== undefined) return { type: typeof literal, enum: [literal] };
    if (type.flags & TypeFlags.StringLike) return { type: "string" };
    if (type.flags & TypeFlags.NumberLike) return { type: "number" };
    if (type.flags & TypeFlags.Null) return { type: "null" };
    if (type.flags & TypeFlags.NonPrimitive) return { type: "object" };
    // A branded primitive, such as `string & { brand: "id" }`.
    const primitive = TypeFlags.StringLike | TypeFlags.NumberLike;
    const branded = type.isIntersection() && type.types.find((part) => part.flags & primitive);
    if (branded) return this.of(branded, path);
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection)) || this.#isCallable(type))
      throw this.#unfit(type, path);

    const isList = this.#checker.isArrayType(type) || this.#checker.isTupleType(type);
    if (this.#within.includes(type) || this.#within.length > MAX_DEPTH) return { type: isList ? "array" : "object" };
    this.#within.push(type);
    try {
      return isList ? this.#list(type as TS.TypeReference, path) : this.#object(type, path);
    } finally {
      this.#within.pop();
    }
  }

  #isUndefined(type: TS.Type): boolean {
    return Boolean(type.flags & this.#ts.TypeFlags.VoidLike);
  }

  #isCallable(type: TS.Type): boolean {
    return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
  }

  #unfit(type: TS.Type, path: string): UnfitType {
    return new UnfitType(path, `has the type ${this.#checker.typeToString(type)}, which JSON cannot hold`);
  }

  #literal(type: TS.Type): string | number | boolean | undefined {
    if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
    return type.flags & this.#ts.TypeFlags.BooleanLiteral ? this.#checker.typeToString(type) === "true" : undefined;
  }

  #union(all: TS.Type[], path: string): JsonObject {
    const types = all.filter((type) => !this.#isUndefined(type));
    const literals = types.flatMap((type) => this.#literal(type) ?? []);
    const choices = types.filter((type) => this.#literal(type) === undefined).map((type) => this.of(type, path));
    for (const kind of ["boolean", "number", "string"]) {
      const values = literals.filter((value) => typeof value === kind);
      if (kind === "boolean" && values.length === 2) choices.unshift({ type: kind });
      else if (values.length > 0) choices.unshift({ type: kind, enum: values });
    }
    return choices.length > 1 ? { anyOf: choices } : (choices[0] ?? {});
  }

  #list(type: TS.TypeReference, path: string): JsonObject {
    const items = this.#checker.getTypeArguments(type).map((item) => this.of(item, `${path}[]`));
    if (!this.#checker.isTupleType(type)) return { type: "array", items: items[0] };
    const { fixedLength, minLength } = type.target as TS.TupleType;
    const [fixed, rest] = [items.slice(0, fixedLength), items.slice(fixedLength)];
    // OpenAI refuses an array without `items`, even where `maxItems` leaves no room for any.
    const tail =
      rest.length > 0 ? { items: rest.length > 1 ? { anyOf: rest } : rest[0] } : { items: {}, maxItems: fixedLength };
    return { type: "array", prefixItems: fixed.length > 0 ? fixed : undefined, minItems: minLength, ...tail };
  }

  #object(type: TS.Type, path: string): JsonObject {
    const properties: [string, JsonObject][] = [];
    const required: string[] = [];
    for (const property of type.getProperties()) {
      const valueType = this.#checker.getTypeOfSymbol(property);
      // A Date, a Map or a class: what arrives is plain data, and would lack the methods.
      if (property.flags & this.#ts.SymbolFlags.Method) throw this.#unfit(type, path);
      const schema = this.of(valueType, `${path}.${property.name}`);
      properties.push([property.name, { ...schema, description: this.description(property) }]);
      const optional = property.flags & this.#ts.SymbolFlags.Optional || this.admitsUndefined(valueType);
      if (!optional) required.push(property.name);
    }
    const values = type.getStringIndexType() ?? type.getNumberIndexType();
    const others = values ? this.of(values, `${path}[]`) : undefined;
    if (properties.length === 0) return { type: "object", additionalProperties: others };
    return {
      type: "object",
      properties: Object.fromEntries(properties),
      required,
      additionalProperties: others ?? false,
    };
  }
}
