import { shown, ThreadbusError } from "@threadbus/core";

/** Returns an option that is a list. A lone string in its place would be read letter by letter. */
export function list<T>(name: string, value: T[]): T[] {
  if (Array.isArray(value)) return value;
  throw new ThreadbusError("invalid_input", `${name} must be a list, but is ${shown(value)}. Put it in [ ].`);
}
