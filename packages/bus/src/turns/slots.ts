/** A fixed number of places to run, handed out in order. */
export class Slots {
  #free: number;
  /** Turns that have begun go first: they hold up their conversations already. */
  readonly #returning: (() => void)[] = [];
  readonly #starting: (() => void)[] = [];

  constructor(count: number) {
    this.#free = count;
  }

  /** Returns nothing when a slot is free at once. */
  take(returning: boolean): Promise<void> | undefined {
    if (this.#free <= 0) return new Promise((resolve) => (returning ? this.#returning : this.#starting).push(resolve));
    this.#free--;
    return undefined;
  }

  give(): void {
    const next = this.#returning.shift() ?? this.#starting.shift();
    if (next) next();
    else this.#free++;
  }
}
