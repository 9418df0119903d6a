// Starts worker.ts when Threadbus runs from source. The bundle has the built worker under this name instead.
import { fileURLToPath } from "node:url";
import { register } from "tsx/esm/api";

register({ tsconfig: fileURLToPath(new URL("../../../tsconfig.json", import.meta.url)) });
await import("./worker.ts");
