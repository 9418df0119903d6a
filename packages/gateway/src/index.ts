export { startConsole, type WebConsole } from "./console.ts";
export type { ConsoleOptions } from "./settings.ts";
