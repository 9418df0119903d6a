import { codeOf, messageOf, ThreadbusError } from "./errors.ts";

/** Loads an optional peer dependency, or says how to install it. `load` is `() => import(name)`. */
export async function importOptional<T>(name: string, neededFor: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    if (codeOf(cause) !== "ERR_MODULE_NOT_FOUND" || !messageOf(cause).includes(name)) throw cause;
    const message = `${neededFor} needs the package ${name}. Install it with \`npm install ${name}\`.`;
    throw new ThreadbusError("missing_dependency", message, { cause });
  }
}
