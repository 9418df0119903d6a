import { ThreadbusError } from "@threadbus/core";
import { RequestError } from "../delivery/call.ts";
import type { Job } from "../delivery/job.ts";
import type { Reply } from "../message.ts";
import { type Content, parseContent } from "../wire/envelope.ts";

/** The content of what a handler returned. */
export function contentOf(reply: Reply): Content {
  if (typeof reply === "string") return parseContent({ body: reply });
  const { body, metadata, data, ...stray } = reply;
  if (typeof reply === "object" && Object.keys(stray).length === 0) return parseContent({ body, metadata, data });
  // A message passed on as it came is a reply too.
  if (typeof body === "string" && "sender" in stray) return parseContent({ body, metadata, data });
  throw new ThreadbusError(
    "invalid_input",
    "A reply must be a string, or an object with `body`, `metadata` and `data`.",
  );
}

/** What the requester is told when a behaviour throws. */
export function failureOf(error: unknown, self: string, { message }: Job): ThreadbusError {
  if (!(error instanceof ThreadbusError)) {
    // Its text could hold anything, secrets included.
    return new ThreadbusError(
      "handler_failed",
      `${self} failed to handle the request. Its log has the cause, under ${message.id}.`,
    );
  }
  // Passed on, a `busy` or `no_such_agent` from further down would claim that this request never ran.
  const nested = error instanceof RequestError && error.code !== "loop" && error.code !== "outcome_unknown";
  return nested ? new ThreadbusError("handler_failed", `${self} needed another's answer: ${error.message}`) : error;
}

export function cutOff(self: string): ThreadbusError {
  const message = `${self} was cut off while handling the request, which may or may not have taken effect. Check before asking again.`;
  return new ThreadbusError("outcome_unknown", message);
}
