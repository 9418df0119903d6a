import { codeOf, messageOf, ThreadbusError } from "./errors.ts";
import { checkoutRoot } from "./installation.ts";

/** Loads an optional peer dependency, or says how to install it. `load` is `() => import(name)`. */
export async function importOptional<T>(name: string, neededFor: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (cause) {
    if (codeOf(cause) !== "ERR_MODULE_NOT_FOUND" || !messageOf(cause).includes(name)) throw cause;
    // A checkout does not see the packages of a project that links to it, and keeps a peer only as a devDependency.
    const checkout = checkoutRoot();
    const command = checkout ? `\`npm install ${name} -D\` in ${checkout}` : `\`npm install ${name}\``;
    const message = `${neededFor} needs the package ${name}. Install it with ${command}.`;
    throw new ThreadbusError("missing_dependency", message, { cause });
  }
}
