import type { Incoming } from "../wire/envelope.ts";
import type { Outcome } from "./call.ts";

const FAILED = "Error processing your message: ";
const LIMIT = /^This conversation has reached the maximum limit of \d+ interactions\.$/;

/** SPADE-LLM's agents mark a failure by its wording alone, and are silent on that thread from then on. */
export function spadeFailure({ origin, metadata, sender, body }: Incoming): Outcome | undefined {
  if (origin !== "spade" || metadata.message_type !== "llm") return undefined;
  if (LIMIT.test(body)) return { code: "conversation_ended", text: `${body} Start a new thread.` };
  if (!body.startsWith(FAILED)) return undefined;
  const cause = body.slice(FAILED.length, FAILED.length + 300).replace(/\s+/g, " ");
  return { code: "handler_failed", text: `${sender} failed (${cause}). Ask again on a new thread.` };
}
