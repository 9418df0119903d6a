import { type ErrorCode, isRecord, type Logger, ThreadbusError } from "@threadbus/core";
import type { ErrorRequestHandler, RequestHandler } from "express";

/** Any other failure is a 502: clients and proxies take a 503 for leave to send the request again. */
const STATUS = new Map<ErrorCode, number>([
  ["invalid_input", 400],
  ["auth_failed", 401],
  ["forbidden", 403],
  ["no_such_agent", 404],
  ["conversation_ended", 409],
  ["too_large", 413],
  ["blocked", 422],
  ["busy", 429],
  ["unreachable", 503],
  ["timeout", 504],
]);

export interface Failure {
  status: number;
  code: ErrorCode;
  message: string;
}

/** What a client is told of an error. The text of an unforeseen one could hold anything, so only the log gets it. */
export function failureOf(error: unknown, logger: Logger): Failure {
  if (error instanceof ThreadbusError) {
    return { status: STATUS.get(error.code) ?? 502, code: error.code, message: error.message };
  }
  // Express marks what it cannot read with a status. Its message may quote the body, and so a password.
  const { status, type } = isRecord(error) ? error : ({} as Record<string, unknown>);
  if (status === 413) return { status, code: "too_large", message: "The request is too large. Shorten it." };
  if (typeof status === "number" && status < 500) {
    const problem = type === "entity.parse.failed" ? "The body is not a JSON object." : "The request cannot be read.";
    return { status, code: "invalid_input", message: `${problem} Check its quoting and its encoding.` };
  }
  logger.error({ err: error }, "the gateway failed to handle a request");
  return { status: 500, code: "handler_failed", message: "The gateway failed. Its log has the cause." };
}

/** The last handlers of an app: for what no route took, which is told `notFound`, and for what one threw. */
export function answerFailures(logger: Logger, notFound: string): [RequestHandler, ErrorRequestHandler] {
  return [
    (_request, response) => void response.status(404).json({ code: "no_handler", message: notFound }),
    (error, _request, response, _next) => {
      const { status, ...body } = failureOf(error, logger);
      if (response.headersSent) response.destroy();
      else response.status(status).json(body);
    },
  ];
}
