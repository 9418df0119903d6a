// Ways to watch and interrupt a turn.
import { openStore, storedJournal } from "@threadbus/store";
import { onTestFinished } from "vitest";
import { LLMTool } from "../src/index.ts";

export const call = (name, args = {}) => ({ toolCalls: [{ name, arguments: args }] });

export const tool = (name, func, options) => new LLMTool({ name, func, ...options });

/** Collects a turn's events. `text` is what a reader would see now. */
export function viewer() {
  const view = {
    events: [],
    text: "",
    onEvent(event) {
      view.events.push(event);
      if (event.type === "restart") view.text = "";
      if (event.type === "text") view.text += event.text;
    },
  };
  return view;
}

/** A logger that keeps its lines. */
export function recorder() {
  const lines = [];
  const at = (level) => (fields, message) => lines.push({ level, message, ...fields });
  const logger = {
    lines,
    debug: at("debug"),
    info: at("info"),
    warn: at("warn"),
    error: at("error"),
    child: () => logger,
  };
  return logger;
}

/** The lives of one turn on a real store: each call gives the `chat` options of the next, and `crash` to end it. */
export async function lives() {
  const store = await openStore({ owner: "test" });
  onTestFinished(() => store.close());
  return () => {
    const controller = new AbortController();
    const { signal } = controller;
    const journal = storedJournal(store, { prefix: "turn/", id: "turn", resumed: true, signal });
    return { journal, signal, crash: () => controller.abort() };
  };
}
