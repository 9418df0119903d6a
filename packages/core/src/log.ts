import pino from "pino";

type LogMethod = (fields: object, message: string) => void;

/** The part of a pino logger that Threadbus calls. Errors are logged in the field `err`. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
  child(fields: Record<string, unknown>): Logger;
}

let shared: Logger | undefined;

/** JSON lines on standard error, at the level that `THREADBUS_LOG` names (default `warn`). */
export function defaultLogger(): Logger {
  if (!shared) {
    const wanted = process.env.THREADBUS_LOG?.toLowerCase() ?? "";
    const level = wanted === "silent" || wanted in pino.levels.values ? wanted : "warn";
    const redact = ["password", "apiKey", "authorization"].flatMap((field) => [field, `*.${field}`]);
    shared = pino({ level, base: null, redact }, process.stderr);
  }
  return shared;
}
