// What really happened: one file to which every process appends. A line is written before the process goes on,
// so SIGKILL loses none, and the file is independent of the stores under test.
import { appendFileSync, closeSync, fstatSync, openSync, readSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

export type Fact =
  | { type: "online" }
  | { type: "asked"; name: string }
  /** The replica `pid` has become its agent's front. */
  | { type: "front"; name: string }
  /** The turn found that `previous` was the last of its conversation. */
  | { type: "follows"; name: string; conversation: string; previous: string }
  /** The responder is about to run the effect. */
  | { type: "taken"; name: string }
  | { type: "effect"; name: string; sender: string; nonce: string }
  /** The responder has stored the effect's result. */
  | { type: "recorded"; name: string }
  /** `verdict` is `done`, `garbled` or an error code. `digest` covers the whole reply or error. */
  | { type: "outcome"; name: string; verdict: string; head: string; digest: string }
  /** Something that must never happen. */
  | { type: "wrong"; what: string };

export type Entry<F = Fact> = F & { pid: number };

export function note<F = Fact>(path: string, fact: F): void {
  appendFileSync(path, `${JSON.stringify({ ...fact, pid: process.pid })}\n`);
}

export class Ledger<F extends { type: string } = Fact> {
  readonly path: string;
  readonly #entries: Entry<F>[] = [];
  #offset = 0;

  constructor(path: string) {
    this.path = path;
    appendFileSync(path, "");
  }

  /** All entries of a type so far, in the order that they happened. */
  all<T extends F["type"]>(type: T): Entry<Extract<F, { type: T }>>[] {
    const file = openSync(this.path, "r");
    const bytes = Buffer.alloc(fstatSync(file).size - this.#offset);
    readSync(file, bytes, { position: this.#offset });
    closeSync(file);
    const lines = bytes.subarray(0, bytes.lastIndexOf("\n") + 1);
    this.#offset += lines.length;
    for (const line of lines.toString().split("\n").slice(0, -1)) this.#entries.push(JSON.parse(line));
    return this.#entries.filter((entry) => entry.type === type) as Entry<Extract<F, { type: T }>>[];
  }
}

/** Resolves to whether `holds` came true in time. */
export async function until(holds: () => unknown, timeoutMs: number): Promise<boolean> {
  for (const deadline = Date.now() + timeoutMs; !holds(); await sleep(15)) if (Date.now() > deadline) return false;
  return true;
}
