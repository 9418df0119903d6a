// Between the state and a node: what it reads, and where its result goes.
import { isRecord, type Json, type JsonObject, ThreadbusError } from "@threadbus/core";
import { BOOKKEEPING, type Plan, type PlannedNode, type State } from "./node.ts";
import { copy, field, plain } from "./values.ts";

/**
 * The state keys that a graph expects from outside: those that its first node reads, and those that a node reads and
 * none writes. A model's memory and the engine's own keys are never among them.
 */
export function expectedKeys({ nodes }: Plan): Set<string> {
  const own = new Set([...BOOKKEEPING, ...nodes.flatMap(({ action }) => action.writes ?? [])]);
  const written = new Set(nodes.flatMap(({ outputs }) => outputs.map(({ to }) => to)));
  const read = nodes.flatMap(({ inputs }, position) =>
    inputs.map(({ from }) => from).filter((key) => position === 0 || !written.has(key)),
  );
  return new Set(read.filter((key) => !own.has(key)));
}

export function readInputs({ inputs, action }: PlannedNode, state: State): JsonObject {
  if (inputs.length === 0) return action.readsAll ? copy(state) : {};
  return Object.fromEntries(inputs.map(({ from, to }) => [to, copy(state[from]) ?? null]));
}

export function mappedInputs(result: unknown): JsonObject {
  if (isRecord(result)) return plain(result, "The result of the input function") as JsonObject;
  throw new ThreadbusError("invalid_output", "The function in Input_Fields must return an object of inputs.");
}

/** The state's keys and values for a result. Throws where `output_validation` is `error` and the result does not fit. */
export function writeOutputs(
  { outputs, validation }: PlannedNode,
  value: Json | undefined,
  warn: (message: string) => void,
): [string, Json | undefined][] {
  const [first] = outputs;
  if (!first || value === null || value === undefined) return [];
  if (outputs.length === 1 && first.from === first.to) return [[first.to, value]];
  const misfit = (problem: string): void => {
    const message = `The result ${problem}, but the Output_Field is ${outputs.map(({ from }) => from).join("|")}.`;
    if (validation === "error") throw new ThreadbusError("invalid_output", message);
    if (validation === "warn") warn(message);
  };
  if (!isRecord(value)) {
    misfit("is not an object");
    return [[first.to, value]];
  }
  const missing = outputs.filter(({ from }) => field(value, from) === undefined);
  if (missing.length > 0) misfit(`lacks ${missing.map(({ from }) => from).join(", ")}`);
  const declared = outputs.map(({ from, to }): [string, Json] => [to, field(value, from) ?? null]);
  if (outputs.length === 1) return declared;
  const extra = Object.entries(value).filter(([key]) => !outputs.some(({ from }) => from === key));
  if (extra.length > 0) misfit(`also has ${extra.map(([key]) => key).join(", ")}`);
  return validation === "warn" ? [...extra, ...declared] : declared;
}
