// How a question to a person is written, and how its short code is found in an answer.
import { randomInt } from "node:crypto";
import { newId } from "@threadbus/core";
import type { Content, Outgoing } from "../wire/envelope.ts";

/** Without the characters that are easily mistaken for others. */
const LETTERS = "abcdefghjkmnpqrstuvwxyz";
const DIGITS = "23456789";
const CODE = `[${LETTERS}][${DIGITS}][${LETTERS}][${DIGITS}][${LETTERS}]`;
const ANYWHERE = new RegExp(`\\b${CODE}\\b`, "gi");

/** Letters and digits alternate, so that no word or number is taken for a code. */
export function newCode(): string {
  return [LETTERS, DIGITS, LETTERS, DIGITS, LETTERS].map((set) => set[randomInt(set.length)]).join("");
}

/** The first few codes in a text. */
export function codesIn(text: string): string[] {
  return (text.match(ANYWHERE) ?? []).slice(0, 3).map((code) => code.toLowerCase());
}

/** An answer without the code that opens or closes it, and without the question quoted above it. */
export function withoutCode(text: string, code: string): string {
  const token = `(?:\\[?query )?[#[]?${code}\\b\\]?`;
  const [quote = ""] = /^\s*(?:>.*(?:\r?\n|$))+/.exec(text) ?? [];
  return text
    .slice(codesIn(quote).includes(code) ? quote.length : 0)
    .trim()
    .replace(new RegExp(`^${token}(?:[:,.]| -(?= ))?|${token}$`, "i"), "")
    .trim();
}

/** The layout and metadata are those that SPADE-LLM's page for experts reads. */
export function asQuestion({ body, metadata, data }: Content, code: string, needsCode: boolean): Content {
  const how = needsCode ? `Begin your answer with ${code}.` : `If several questions are open, begin with ${code}.`;
  return {
    body: `[Query ${code}] ${body}\n\n(Please reply to this message. ${how})`,
    metadata: { ...metadata, type: "human_query", query_id: code },
    data,
  };
}

export function withdrawal(
  { to, thread, deadline }: Pick<Outgoing, "to" | "thread" | "deadline">,
  code: string,
): Outgoing {
  const body = `The question ${code} was withdrawn and needs no answer.`;
  const metadata = { type: "human_query_withdrawn", query_id: code };
  return { kind: "inform", id: newId(), to, thread, deadline, body, metadata };
}
