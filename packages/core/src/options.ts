// Checks of what a program passes in, for those that no compiler has checked.
import { ThreadbusError } from "./errors.ts";

/** A wrong value, as an error message may show it. An object may hold secrets, so only its kind is told. */
export function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 200 ? `${value.slice(0, 200)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "a list";
  const kind: unknown = value.constructor?.name;
  return typeof kind === "string" && kind !== "Object" ? `an object (${kind})` : "an object";
}

/** Refuses the slips that would otherwise be ignored or misreported: no object, no `await`, Python's names. */
export function checkOptions(owner: string, options: object): void {
  const invalid = (message: string): Error => new ThreadbusError("invalid_input", message);
  // Not shown: a caller who passes arguments one by one may begin with a key.
  if (typeof options !== "object" || options === null) throw invalid(`${owner} takes its options as one object.`);
  if (options instanceof Promise) throw invalid(`The options of ${owner} are a promise. Await it first.`);
  for (const [name, value] of Object.entries(options)) {
    if (value instanceof Promise) throw invalid(`The option ${name} of ${owner} is a promise. Await it first.`);
    if (name === "timeout") throw invalid(`${owner} has no option timeout. Give timeoutMs, in milliseconds.`);
    if (!/^[a-z]+(_[a-z]+)+$/.test(name)) continue;
    const camel = name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
    throw invalid(`${owner} has no option ${name}. Options are written in camelCase, such as ${camel}.`);
  }
}

/** Returns a numeric option, or refuses one that is not a number above zero. */
export function positive(name: string, value: number): number {
  if (typeof value === "number" && value > 0) return value;
  throw new ThreadbusError("invalid_input", `${name} must be a number above zero, but is ${shown(value)}.`);
}

/** Returns an option that counts something, or refuses one that is not a whole number in its range. */
export function wholeNumber(name: string, value: number, least: number, most = Infinity): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new ThreadbusError("invalid_input", `${name} must be a whole number ${range}, but is ${shown(value)}.`);
}

/** Returns an option that is a list. A lone string in its place would be read letter by letter. */
export function list<T>(name: string, value: T[]): T[] {
  if (Array.isArray(value)) return value;
  throw new ThreadbusError("invalid_input", `${name} must be a list, but is ${shown(value)}. Put it in [ ].`);
}
