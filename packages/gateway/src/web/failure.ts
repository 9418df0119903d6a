import { type ErrorCode, isRecord, type Logger, ThreadbusError } from "@threadbus/core";
import type { ErrorRequestHandler, RequestHandler } from "express";

const STATUS: Partial<Record<ErrorCode, number>> = {
  invalid_input: 400,
  auth_failed: 401,
  forbidden: 403,
  no_such_agent: 404,
  conflict: 409,
  conversation_ended: 409,
  too_large: 413,
  blocked: 422,
  busy: 429,
  handler_failed: 502,
  timeout: 504,
};

/** What a client is told of an error. The text of an unforeseen one could hold anything, so only the log gets it. */
export function failureOf(error: unknown, logger: Logger): { status: number; code: string; error: string } {
  if (error instanceof ThreadbusError) {
    return { status: STATUS[error.code] ?? 503, code: error.code, error: error.message };
  }
  // Express marks what it cannot read with a status. Its message may quote the body, and so a password.
  const status = isRecord(error) && typeof error.status === "number" ? error.status : 500;
  if (status === 413) return { status, code: "too_large", error: "The request is too large." };
  if (status < 500) return { status, code: "invalid_input", error: "The request cannot be read." };
  logger.error({ err: error }, "the gateway failed to handle a request");
  return { status: 500, code: "handler_failed", error: "The gateway failed. Its log has the cause." };
}

/** The last handlers of an app: for what no route took, and for what one threw. */
export function answerFailures(logger: Logger): [RequestHandler, ErrorRequestHandler] {
  return [
    (_request, response) => void response.status(404).json({ code: "not_found", error: "There is no such page." }),
    (error, _request, response, _next) => {
      const { status, ...body } = failureOf(error, logger);
      if (response.headersSent) response.destroy();
      else response.status(status).json(body);
    },
  ];
}
