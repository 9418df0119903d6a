// The turn that every side runs: the model passes the question to a tool, and answers with the tool's result.
import { drive, serve } from "./serve.mjs";

export const INSTRUCTIONS = "Answer with the help of the tool.";
export const TOOL = { name: "look_up", description: "Looks a text up" };

/** Only the tool can make this, so a right answer proves that it ran between two calls of the model. */
export const lookUp = ({ text }) => `Found: ${text}`;

export const serveTurns = (turn) =>
  serve({ start() {}, round: (load) => drive(load, turn, (text) => lookUp({ text })) });
