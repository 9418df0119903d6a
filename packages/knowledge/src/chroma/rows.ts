// Chroma takes only flat metadata of a few types, and filters of a strict shape. This maps ours onto both.
import type { Metadata, Where } from "chromadb";
import { type Chunk, metadataOf, searchedText } from "../chunks.ts";
import { type Condition, type FieldTest, isScalar } from "../search/filter.ts";
import { termsOf } from "../search/keywords.ts";

export interface Row {
  id: string;
  document: string;
  metadata: Metadata;
  embedding: number[];
}

/** No document's id holds a control character. */
const POSITION_MARK = "\u001f";

const json = (value: unknown): string => JSON.stringify(value);
/** Values are compared as JSON text, so that 1, "1", true and null stay apart and can share one `$in`. */
const valueKey = (field: string): string => `value:${json(field)}`;
/** The server cuts the fraction off a bound that it compares with a whole number, so the two kinds are kept apart. */
const numberKey = (field: string, whole: boolean): string => `${whole ? "integer" : "float"}:${json(field)}`;
const itemOf = (field: string, value: unknown): string => json([field, value]);

export const documentOfRow = (id: string): string => id.split(POSITION_MARK, 1)[0] ?? id;

export function rowOf({ vector, content, ...chunk }: Chunk): Row {
  // The server refuses half a surrogate pair, and may end a text at a NUL.
  const document = content.replace(/\p{Cs}|\0/gu, "\ufffd");
  const terms = [...new Set(termsOf(searchedText({ ...chunk, content })))];
  const metadata: Metadata = {
    chunk: json(document === content ? chunk : { ...chunk, content }),
    document: chunk.document,
    ...(chunk.origin && { origin: chunk.origin }),
    // The server takes no empty list.
    terms: ["", ...terms],
  };
  const items = new Set([""]);
  for (const [field, value] of Object.entries(metadataOf({ ...chunk, content }))) {
    for (const item of Array.isArray(value) ? value.filter(isScalar) : []) items.add(itemOf(field, item));
    if (isScalar(value)) metadata[valueKey(field)] = json(value);
    if (typeof value === "number")
      metadata[numberKey(field, Number.isInteger(value) && Math.abs(value) < 2 ** 63)] = value;
  }
  metadata.items = [...items];
  const id = chunk.position === 0 ? chunk.document : chunk.document + POSITION_MARK + chunk.position;
  return { id, document, metadata, embedding: Array.from(vector ?? []) };
}

export function chunkOf(
  document: string | null | undefined,
  metadata: Metadata | null | undefined,
  embedding?: number[] | null,
): Chunk {
  return {
    content: document ?? "",
    ...JSON.parse(String(metadata?.chunk)),
    vector: embedding ? Float32Array.from(embedding) : undefined,
  };
}

/** Chroma has no way to write the conditions that admit everything and nothing, so they are `true` and `false`. */
export function whereOf(condition: Condition | undefined, whereOfTest = rowWhere): Where | boolean {
  if (!condition) return true;
  if (!("parts" in condition)) return whereOfTest(condition);
  return combine(
    condition.op,
    condition.parts.map((part) => whereOf(part, whereOfTest)),
  );
}

function rowWhere(condition: FieldTest): Where | boolean {
  const { op, field } = condition;
  if ("bound" in condition) {
    const wholeBound = op === "$gt" || op === "$lte" ? Math.floor(condition.bound) : Math.ceil(condition.bound);
    return {
      $or: [
        { [numberKey(field, true)]: { [op]: wholeBound } },
        { [numberKey(field, false)]: { [op]: condition.bound } },
      ],
    } as Where;
  }
  if ("value" in condition) return { items: { $contains: itemOf(field, condition.value) } };
  return condition.values.length === 0
    ? op === "$nin"
    : ({ [valueKey(field)]: { [op]: condition.values.map(json) } } as Where);
}

export function combine(op: "$and" | "$or", parts: (Where | boolean)[]): Where | boolean {
  const neutral = op === "$and";
  if (parts.includes(!neutral)) return !neutral;
  const rest = parts.filter((part) => typeof part !== "boolean");
  return rest.length > 1 ? ({ [op]: rest } as Where) : (rest[0] ?? neutral);
}
