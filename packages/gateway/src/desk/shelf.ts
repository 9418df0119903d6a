import type { Agent } from "@threadbus/bus";
import type { Change } from "@threadbus/store";
import type { Page } from "../protocol.ts";

const KEEP_MS = 90 * 24 * 3_600_000;

/** A key part that sorts the newest first. */
export function newestFirst(time: number): string {
  return String(10 ** 15 - 1 - time);
}

/** Rows of one kind in a person's store. Each is kept for 90 days from when it was last written. */
export class Shelf<T> {
  readonly #agent: Agent;
  readonly #prefix: string;

  constructor(agent: Agent, name: string) {
    this.#agent = agent;
    this.#prefix = `console/${name}/`;
  }

  get(key: string): Promise<T | undefined> {
    return this.#agent.withStore((store) => store.get<T>(this.#prefix + key));
  }

  put(key: string, value: T): Change {
    return { put: this.#prefix + key, value, expiresAt: Date.now() + KEEP_MS };
  }

  /** Of all the rows whose keys start with this. */
  removal(start: string): Change {
    return { removePrefix: this.#prefix + start };
  }

  async page(limit: number, after = "", start = ""): Promise<Page<T>> {
    const range = { after: this.#prefix + after, limit: limit + 1 };
    const rows = await this.#agent.withStore((store) => store.list<T>(this.#prefix + start, range));
    const next = rows.length > limit ? rows[limit - 1]?.key.slice(this.#prefix.length) : undefined;
    return { items: rows.slice(0, limit).map(({ value }) => value), next };
  }
}

export function commit(agent: Agent, ...changes: Change[]): Promise<void> {
  return agent.withStore((store) => store.commit(changes));
}
