import { setImmediate as nextTurnOfLoop } from "node:timers/promises";
import { ThreadbusError } from "@threadbus/core";
import { ActiveBehaviour, type ActiveOptions } from "./active.ts";
import type { Host } from "./behaviour.ts";

export interface FSMState {
  /** The states that may follow. Default: none, which makes this state final. */
  to?: string[];
  /** Returns the name of the next state, or nothing to end the machine. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a final state needs no return statement
  run(machine: FSMBehaviour): string | void | Promise<string | void>;
  onStart?(machine: FSMBehaviour): unknown;
  onEnd?(machine: FSMBehaviour): unknown;
}

export interface FSMOptions extends ActiveOptions<FSMBehaviour> {
  initial: string;
  states: Record<string, FSMState>;
}

/** A finite state machine. Its states share one mailbox. An error in a state ends it. */
export class FSMBehaviour extends ActiveBehaviour {
  readonly #states: Map<string, FSMState>;
  #current: string;

  constructor(options: FSMOptions) {
    super(options, true);
    this.#states = new Map(Object.entries(options.states));
    this.#current = options.initial;
    const named = [options.initial, ...[...this.#states.values()].flatMap((state) => state.to ?? [])];
    const unknown = named.find((name) => !this.#states.has(name));
    if (unknown !== undefined) {
      throw new ThreadbusError(
        "invalid_input",
        `${this.name} has no state "${unknown}". Its states are ${this.states.join(", ")}.`,
      );
    }
  }

  get states(): string[] {
    return [...this.#states.keys()];
  }

  get currentState(): string {
    return this.#current;
  }

  isValidTransition(from: string, to: string): boolean {
    return this.#states.get(from)?.to?.includes(to) ?? false;
  }

  /** The machine in Graphviz's DOT language. */
  toGraphviz(): string {
    const quote = (name: string): string => JSON.stringify(name);
    const lines = [...this.#states].flatMap(([from, { to = [] }]) => [
      `  ${quote(from)};`,
      ...to.map((next) => `  ${quote(from)} -> ${quote(next)};`),
    ]);
    return ["digraph {", ...lines, "}"].join("\n");
  }

  /** @internal */
  protected async live(_host: Host, signal: AbortSignal): Promise<void> {
    for (
      let state = this.#states.get(this.#current);
      state && !signal.aborted;
      state = this.#states.get(this.#current)
    ) {
      await state.onStart?.(this);
      const next = await this.attempt(state.run.bind(state, this), signal).finally(state.onEnd?.bind(state, this));
      if (typeof next !== "string") return;
      if (!this.isValidTransition(this.#current, next)) {
        const message = `${this.name} cannot go from "${this.#current}" to "${next}". Add it to that state's \`to\`.`;
        throw new ThreadbusError("invalid_input", message);
      }
      this.#current = next;
      await nextTurnOfLoop();
    }
  }
}
