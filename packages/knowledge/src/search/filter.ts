import { isRecord, type JsonObject } from "@threadbus/core";
import { invalid } from "../invalid.ts";

/**
 * Conditions on metadata, all of which must hold: `{ team: "sales", year: { $gte: 2020, $lt: 2025 } }`.
 * A field takes a value or `$eq`, `$ne`, `$in`, `$nin`, `$gt`, `$gte`, `$lt`, `$lte` and, for lists, `$contains`.
 * `$and` and `$or` take lists of filters.
 */
export type Filter = { readonly [fieldOrOperator: string]: unknown };

export type Scalar = string | number | boolean | null;

const RANGES = {
  $gt: (value: number, bound: number) => value > bound,
  $gte: (value: number, bound: number) => value >= bound,
  $lt: (value: number, bound: number) => value < bound,
  $lte: (value: number, bound: number) => value <= bound,
};

/** A checked filter. An empty `$and` admits everything and an empty `$or` nothing. */
export type Condition = { op: "$and" | "$or"; parts: Condition[] } | FieldTest;

export type FieldTest =
  | { op: "$in" | "$nin"; field: string; values: Scalar[] }
  | { op: "$contains"; field: string; value: Scalar }
  | { op: keyof typeof RANGES; field: string; bound: number };

const MAX_DEPTH = 16;
const MAX_CONDITIONS = 200;
const MAX_VALUES = 10_000;

export function isScalar(value: unknown): value is Scalar {
  return value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value);
}

function malformed(problem: string): Error {
  return invalid(`The filter is not valid: ${problem}.`);
}

const quoted = (name: string): string => JSON.stringify(name.slice(0, 80));

/** A Map, a Date or a promise has no fields of its own, and would pass for the filter that admits everything. */
function isPlain(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && Object.prototype.toString.call(value) === "[object Object]";
}

/** Checks a caller's filter. Gives `undefined` for one that sets no condition. */
export function parseFilter(filter: unknown): Condition | undefined {
  let conditions = 0;
  const parse = (node: unknown, depth: number): Condition => {
    if (!isPlain(node)) throw malformed('write it as an object, such as {"source": "faq.md"}');
    if (depth > MAX_DEPTH) throw malformed(`it is nested more than ${MAX_DEPTH} deep`);
    const parts = Object.entries(node).flatMap(([key, value]): Condition[] => {
      if (++conditions > MAX_CONDITIONS) throw malformed(`it has more than ${MAX_CONDITIONS} conditions; use $in`);
      if (key === "$and" || key === "$or") {
        if (!Array.isArray(value)) throw malformed(`${key} takes a list of filters`);
        return [{ op: key, parts: Array.from(value, (part) => parse(part, depth + 1)) }];
      }
      if (key.startsWith("$")) throw malformed(`${quoted(key)} is neither a field nor $and or $or`);
      const tests = Object.entries(isPlain(value) ? value : { $eq: value });
      if (tests.length === 0) throw malformed(`the field ${quoted(key)} needs a value or an operator`);
      return tests.map(([operator, operand]) => parseTest(key, operator, operand));
    });
    return { op: "$and", parts };
  };
  const condition = parse(filter ?? {}, 0);
  return conditions > 0 ? condition : undefined;
}

function parseTest(field: string, op: string, operand: unknown): Condition {
  const wrong = (wanted: string) => malformed(`${op} on the field ${quoted(field)} takes ${wanted}`);
  switch (op) {
    case "$eq":
    case "$ne":
    case "$contains":
      if (!isScalar(operand)) throw wrong("text, a number, true, false or null; for one of several values use $in");
      return op === "$contains"
        ? { op, field, value: operand }
        : { op: op === "$eq" ? "$in" : "$nin", field, values: [operand] };
    case "$in":
    case "$nin":
      if (Array.isArray(operand) && operand.length <= MAX_VALUES && operand.every(isScalar)) {
        return { op, field, values: [...operand] };
      }
      throw wrong(`a list of up to ${MAX_VALUES} plain values`);
    case "$gt":
    case "$gte":
    case "$lt":
    case "$lte":
      if (typeof operand === "number" && Number.isFinite(operand)) return { op, field, bound: operand };
      throw wrong("a number; store dates as numbers, such as 20250131");
    default:
      throw malformed(`${quoted(op)} is not one of $eq, $ne, $in, $nin, $gt, $gte, $lt, $lte and $contains`);
  }
}

/** The test that a condition stands for. A missing field equals nothing, not even null. */
export function matcher(condition: Condition): (metadata: JsonObject) => boolean {
  if ("parts" in condition) {
    const parts = condition.parts.map(matcher);
    return condition.op === "$and"
      ? (metadata) => parts.every((part) => part(metadata))
      : (metadata) => parts.some((part) => part(metadata));
  }
  const { field } = condition;
  if ("values" in condition) {
    const [values, wanted] = [new Set<unknown>(condition.values), condition.op === "$in"];
    return (metadata) => values.has(metadata[field]) === wanted;
  }
  return (metadata) => {
    const value = metadata[field];
    if (condition.op === "$contains") return Array.isArray(value) && value.includes(condition.value);
    return typeof value === "number" && RANGES[condition.op](value, condition.bound);
  };
}

/** The filter that admits only what all of these do. */
export function allOf(...filters: (Filter | undefined)[]): Filter | undefined {
  const given = filters.filter((filter) => filter !== undefined && filter !== null);
  return given.length > 1 ? { $and: given } : given[0];
}
