import type { Call } from "./call.ts";

/** The ways in which a request is found again: by whom it went to, its thread, its short code and its turn. */
export const labels = {
  peer: (peer: string): string => `peer ${peer}`,
  thread: (peer: string, thread: string): string => `thread ${peer} ${thread}`,
  code: (peer: string, code: string): string => `code ${peer} ${code}`,
  parent: (turn: string): string => `parent ${turn}`,
};

function labelsOf({ record: { peer, request, question, parent } }: Call): string[] {
  const result = [labels.peer(peer), labels.thread(peer, request.thread)];
  if (question) result.push(labels.code(peer, question.code));
  if (parent) result.push(labels.parent(parent));
  return result;
}

const NONE: ReadonlySet<Call> = new Set();

/** The unsettled calls under each label, oldest first. */
export class CallIndex {
  readonly #calls = new Map<string, Set<Call>>();
  /** Most calls are answered by their id before anyone looks here. */
  readonly #unlabelled = new Set<Call>();

  find(label: string): ReadonlySet<Call> {
    for (const call of this.#unlabelled) {
      for (const own of labelsOf(call)) this.#calls.set(own, (this.#calls.get(own) ?? new Set<Call>()).add(call));
    }
    this.#unlabelled.clear();
    return this.#calls.get(label) ?? NONE;
  }

  oldest(label: string): Call | undefined {
    return this.find(label).values().next().value;
  }

  add(call: Call): void {
    this.#unlabelled.add(call);
  }

  remove(call: Call): void {
    if (this.#unlabelled.delete(call)) return;
    for (const label of labelsOf(call)) {
      const calls = this.#calls.get(label);
      if (calls?.delete(call) && calls.size === 0) this.#calls.delete(label);
    }
  }
}
