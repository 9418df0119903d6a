import { createHash } from "node:crypto";

export interface Random {
  /** A whole number from `min` to `max`, both included. */
  between(min: number, max: number): number;
  chance(probability: number): boolean;
  pick<T>(options: readonly T[]): T;
}

/** The same parts give the same numbers, in any process. */
export function seeded(...parts: (string | number)[]): Random {
  let drawn = 0;
  const next = (): number => createHash("sha256").update(`${parts} ${drawn++}`).digest().readUInt32BE() / 2 ** 32;
  const between = (min: number, max: number): number => min + Math.floor(next() * (max - min + 1));
  return {
    between,
    chance: (probability) => next() < probability,
    pick: (options) => options[between(0, options.length - 1)],
  };
}
