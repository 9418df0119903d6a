/** Vectors are rounded to whole multiples of 1/SCALE, which moves a cosine by about 0.0001. */
const SCALE = 2 ** 12;
/** The dot product of two such unit vectors is about SCALE² at most, so a double's 53 bits hold two side by side. */
const UPPER = 2 ** 26;
const COLUMNS = 8;
const GROUP = 2 * COLUMNS;

/**
 * Unit vectors by slot, laid out for a full scan. Sixteen are interleaved, two to a double, so that one pass over the
 * query serves them all and each multiplication does the work of two.
 */
export class VectorTable {
  readonly #groups: (Float64Array | undefined)[] = [];

  /** Each slot is set once. */
  set(slot: number, vector: Float32Array): void {
    const number = Math.floor(slot / GROUP);
    const known = this.#groups[number];
    const group = known?.length === vector.length * COLUMNS ? known : new Float64Array(vector.length * COLUMNS);
    this.#groups[number] = group;
    const shift = slot % 2 ? UPPER : 1;
    for (let at = 0, cell = (slot % GROUP) >> 1; at < vector.length; at++, cell += COLUMNS) {
      group[cell] = (group[cell] as number) + Math.floor((vector[at] as number) * SCALE + 0.5) * shift;
    }
  }

  /** Close to the cosine of each wanted slot, and -Infinity for the others. */
  scan(vector: Float32Array, wanted: Uint32Array): Float64Array {
    const query = Float64Array.from(vector, (value) => Math.round(value * SCALE));
    const scores = new Float64Array(wanted.length).fill(-Infinity);
    const sums = new Float64Array(COLUMNS);
    for (let first = 0; first < wanted.length; first += GROUP) {
      const group = this.#groups[first / GROUP];
      if (group?.length !== query.length * COLUMNS) continue;
      let multiplied = false;
      for (let slot = first; slot < Math.min(first + GROUP, wanted.length); slot++) {
        if (!wanted[slot]) continue;
        if (!multiplied) multiply(query, group, sums);
        multiplied = true;
        const both = sums[(slot - first) >> 1] as number;
        const upper = Math.round(both / UPPER);
        scores[slot] = (slot % 2 ? upper : both - upper * UPPER) / SCALE ** 2;
      }
    }
    return scores;
  }
}

/** The sums are local variables so that they stay in registers. */
function multiply(query: Float64Array, group: Float64Array, sums: Float64Array): void {
  let a = 0,
    b = 0,
    c = 0,
    d = 0,
    e = 0,
    f = 0,
    g = 0,
    h = 0;
  for (let at = 0, cell = 0; at < query.length; at++, cell += COLUMNS) {
    const value = query[at] as number;
    a += value * (group[cell] as number);
    b += value * (group[cell + 1] as number);
    c += value * (group[cell + 2] as number);
    d += value * (group[cell + 3] as number);
    e += value * (group[cell + 4] as number);
    f += value * (group[cell + 5] as number);
    g += value * (group[cell + 6] as number);
    h += value * (group[cell + 7] as number);
  }
  sums[0] = a;
  sums[1] = b;
  sums[2] = c;
  sums[3] = d;
  sums[4] = e;
  sums[5] = f;
  sums[6] = g;
  sums[7] = h;
}
