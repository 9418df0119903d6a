import type { Collection, Metadata, Where } from "chromadb";
import { type Chunk, type ChunkIndex, type Hit, type Probe, readOnly, type Selection } from "../chunks.ts";
import { invalid } from "../invalid.ts";
import { batches } from "../pace.ts";
import type { FieldTest, Scalar } from "../search/filter.ts";
import { dot, unit } from "../search/vectors.ts";
import { type Ask, idsWhere, nearestRows } from "./requests.ts";
import { combine, whereOf } from "./rows.ts";

const ROWS_PER_REQUEST = 250;

interface ForeignRow {
  id: string;
  document?: string | null;
  metadata?: Metadata | null;
  embedding?: number[] | null;
}

/** A collection that other software filled. Each row is a document of one passage, and none is ever changed. */
export class ForeignIndex implements ChunkIndex {
  readonly atomic = false;
  readonly foreign = true;
  readonly name: string;
  readonly #rows: Collection;
  readonly #ask: Ask;

  constructor(name: string, rows: Collection, ask: Ask) {
    this.name = name;
    this.#rows = rows;
    this.#ask = ask;
  }

  async replace(): Promise<never> {
    throw readOnly(this);
  }

  async read({ documents = [] }: Selection): Promise<Chunk[]> {
    const chunks: Chunk[] = [];
    for (const ids of batches(documents, ROWS_PER_REQUEST)) {
      const found = await this.#ask(() => this.#rows.get({ ids, include: ["documents", "metadatas", "embeddings"] }));
      chunks.push(...found.rows().map(chunkOf));
    }
    return chunks;
  }

  list(filter: Probe["filter"], offset?: number, limit?: number): Promise<string[]> {
    return idsWhere(this.#rows, this.#ask, whereOf(filter, plainWhere), { offset, limit });
  }

  async count(filter: Probe["filter"]): Promise<number> {
    return filter ? (await this.list(filter)).length : this.#ask(() => this.#rows.count());
  }

  async matching(): Promise<never> {
    throw invalid(
      `The collection ${this.name} was made by other software, and has no keywords. Search by similarity or mmr.`,
    );
  }

  /** The server chooses the rows by the collection's own distance. Their scores are cosines, as everywhere. */
  async nearest(vector: Float32Array, { filter, k }: Probe, signal?: AbortSignal): Promise<Hit[]> {
    const query = { vector, where: whereOf(filter, plainWhere), k, withVectors: true };
    const direction = unit(vector);
    return (await nearestRows(this.#rows, this.#ask, query, signal))
      .map(chunkOf)
      .flatMap((chunk) => (chunk.vector ? { chunk, score: Math.min(1, dot(direction, chunk.vector)) } : []))
      .sort((a, b) => b.score - a.score);
  }

  /** It keeps none, but a row shows the size of its model's vectors. */
  async records<T>(which: string | string[]): Promise<Map<string, T>> {
    const [first] = which.includes("model") ? await this.read({ documents: await this.list(undefined, 0, 1) }) : [];
    const model = { name: "a model of other software", dimensions: first?.vector?.length };
    return new Map(first ? [["model", model as T]] : []);
  }

  async close(): Promise<void> {}
}

function chunkOf({ id, document, metadata, embedding }: ForeignRow): Chunk {
  return {
    document: id,
    position: 0,
    content: document ?? "",
    metadata: JSON.parse(JSON.stringify(metadata ?? {})),
    seam: [0, "", ""],
    vector: embedding?.length ? unit(embedding) : undefined,
  };
}

/** A test on metadata as Chroma keeps it: without nulls, and without fields that begin as its own do. */
function plainWhere(test: FieldTest): Where | boolean {
  const is = (op: string, operand: Scalar | Scalar[]) => ({ [test.field]: { [op]: operand } }) as Where;
  if (test.field === "" || test.field.startsWith("#")) return test.op === "$nin";
  if ("value" in test) return test.value !== null && is("$contains", test.value);
  // The server cuts the fraction off a number that it compares with a whole one.
  if ("bound" in test) {
    const { op, bound } = test;
    if (Number.isInteger(bound)) return is(op, bound);
    const above = op.startsWith("$g");
    const [inside, outside] = above ? [Math.ceil(bound), Math.floor(bound)] : [Math.floor(bound), Math.ceil(bound)];
    return combine("$or", [is(above ? "$gte" : "$lte", inside), combine("$and", [is(op, bound), is("$ne", outside)])]);
  }
  const wanted = test.op === "$in";
  const isFraction = (value: Scalar): value is number => typeof value === "number" && !Number.isInteger(value);
  const fractions = test.values
    .filter(isFraction)
    .map((value) =>
      wanted
        ? combine("$and", [is("$eq", value), is("$ne", Math.trunc(value))])
        : combine("$or", [is("$ne", value), is("$eq", Math.trunc(value))]),
    );
  // One list holds values of one type.
  const lists = ["string", "number", "boolean"]
    .map((type) => test.values.filter((value) => typeof value === type && !isFraction(value)))
    .map((values) => (values.length > 0 ? is(test.op, values) : !wanted));
  return combine(wanted ? "$or" : "$and", [...lists, ...fractions]);
}
