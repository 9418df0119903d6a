/** Every cause of failure that a program can tell apart. The codes are stable and travel on the wire. */
export type ErrorCode =
  // The caller's own input
  | "invalid_input"
  | "missing_dependency"
  // The XMPP link and listening sockets
  | "unreachable"
  | "auth_failed"
  | "tls_failed"
  | "conflict"
  | "address_in_use"
  // The outcome of a request
  | "no_such_agent"
  | "no_handler"
  | "timeout"
  | "cancelled"
  | "busy"
  | "forbidden"
  | "too_large"
  | "loop"
  | "handler_failed"
  | "outcome_unknown"
  | "conversation_ended"
  | "stopped"
  // Models, tools and storage
  | "provider_failed"
  | "tool_failed"
  | "invalid_output"
  | "blocked"
  | "store_failed";

/**
 * The one error class of Threadbus. Its message is a single line that says what failed and what to do next.
 * A handler that throws one sends its code and message to the requester, so the message holds no secret.
 */
export class ThreadbusError extends Error {
  override readonly name = "ThreadbusError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The text of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Threadbus or system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = error instanceof Object && "code" in error ? error.code : undefined;
  return typeof code === "string" ? code : undefined;
}

/** Why a signal was aborted, as a `ThreadbusError`. */
export function abortError(signal: AbortSignal): ThreadbusError {
  const cause: unknown = signal.reason;
  if (cause instanceof ThreadbusError) return cause;
  return cause instanceof Error && cause.name === "TimeoutError"
    ? new ThreadbusError("timeout", "The call's signal timed out.", { cause })
    : new ThreadbusError("cancelled", "The call was cancelled by its signal.", { cause });
}

/** Throws the signal's `abortError` if it is aborted. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}
