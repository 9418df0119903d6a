export { startConsole, type WebConsole } from "./console.ts";
export { type Operations, type OperationsOptions, startOperations } from "./operations/operations.ts";
export type { ConsoleOptions } from "./settings.ts";
