// Threadbus as users get it: the build that the harness names.
import { join } from "node:path";
import { pathToFileURL } from "node:url";

export const threadbus = await import(pathToFileURL(join(process.env.THREADBUS_DIST, "index.js")).href);
