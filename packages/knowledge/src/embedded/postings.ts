/** A posting is one small integer: the entry's slot, and in the low bits how often it holds the term. */
export const COUNT_BITS = 7;
export const MAX_COUNT = 2 ** COUNT_BITS - 1;

const postingOf = (slot: number, count: number): number => (slot << COUNT_BITS) + Math.min(count, MAX_COUNT);

/** A chunk's terms as they are stored: each line has a count, and then the terms that occur so often. */
export function packTerms(terms: string[]): string {
  const counts = new Map<string, number>();
  for (const term of terms) counts.set(term, (counts.get(term) ?? 0) + 1);
  const lines = new Map<number, string>();
  for (const [term, count] of counts) lines.set(count, `${lines.get(count) ?? count} ${term}`);
  return [...lines.values()].join("\n");
}

/** How many terms were packed, with repeats. */
export function lengthOf(packed: string): number {
  let length = 0;
  for (const line of packed.split("\n")) {
    const count = Number.parseInt(line, 10);
    for (let at = line.indexOf(" "); at >= 0; at = line.indexOf(" ", at + 1)) length += count;
  }
  return length;
}

/** Which slots hold each term. A command asks only once, so the costly inverted index waits for a second question. */
export class Postings {
  readonly #inverted = new Map<string, number[]>();
  /** The packed terms of the slots from `#next` on. */
  #waiting: string[] = [];
  #next = 0;
  #asked = false;

  /** Fills the next slot. */
  add(packed: string): void {
    this.#waiting.push(packed);
  }

  /** Has at least these terms, if any slot does. */
  of(terms: string[]): ReadonlyMap<string, number[]> {
    const first = !this.#asked;
    this.#asked = true;
    return first ? this.#scan(terms) : this.#invert();
  }

  #scan(terms: string[]): Map<string, number[]> {
    const found = new Map(terms.map((term) => [term, [] as number[]]));
    // No term holds a character that means something in a pattern.
    const pattern = new RegExp(` (${terms.join("|")})(?![^ \n])`, "g");
    for (const [slot, packed] of this.#waiting.entries()) {
      for (let match = pattern.exec(packed); match; match = pattern.exec(packed)) {
        const count = Number.parseInt(packed.slice(packed.lastIndexOf("\n", match.index) + 1), 10);
        found.get(match[1] ?? "")?.push(postingOf(slot, count));
      }
    }
    return found;
  }

  #invert(): Map<string, number[]> {
    for (const packed of this.#waiting) {
      for (const line of packed.split("\n")) {
        const terms = line.split(" ");
        const posting = postingOf(this.#next, Number(terms.shift()));
        for (const term of terms) if (!this.#inverted.get(term)?.push(posting)) this.#inverted.set(term, [posting]);
      }
      this.#next++;
    }
    this.#waiting = [];
    return this.#inverted;
  }
}
