import type { Logger } from "@threadbus/core";
import type { TurnEvent } from "./options.ts";

/** Passes a turn's events to its listener, and sees to it that the streamed text ends up as the reply. */
export class Progress {
  readonly #listener: ((event: TurnEvent) => void) | undefined;
  readonly withholds: boolean;
  readonly #logger: Logger;
  #shown = "";

  /** `withholds` keeps back all that the model wrote, until `settle`. */
  constructor(listener: ((event: TurnEvent) => void) | undefined, withholds: boolean, logger: Logger) {
    this.#listener = listener;
    this.withholds = withholds;
    this.#logger = logger;
  }

  report(event: TurnEvent): void {
    if (!this.#listener) return;
    if (!this.withholds || event.type === "tool_result") this.#send(event);
    else if (event.type === "tool_call") this.#send({ type: "tool_call", id: event.id, name: event.name });
  }

  /** Sends the reply unless it has been streamed: it may have been withheld, replaced, or read from the journal. */
  settle(text: string): void {
    if (!this.#listener || text === this.#shown) return;
    this.#send({ type: "restart" });
    if (text) this.#send({ type: "text", text });
  }

  #send(event: TurnEvent): void {
    if (event.type === "text") this.#shown += event.text;
    if (event.type === "restart") {
      if (!this.#shown) return;
      this.#shown = "";
    }
    const complain = (err: unknown): void => this.#logger.error({ err }, "onEvent threw");
    try {
      const result: unknown = this.#listener?.(event);
      if (result instanceof Promise) result.catch(complain);
    } catch (err) {
      complain(err);
    }
  }
}
