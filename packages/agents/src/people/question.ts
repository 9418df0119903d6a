// A question to a person, in the two forms in which it travels: as data for the console, and as text for chat apps.
import type { Message } from "@threadbus/bus";
import { isRecord, type JsonObject, parseJson } from "@threadbus/core";
import { visible } from "@threadbus/workflow";

export type Question = {
  question: string;
  context?: string | undefined;
  /** The answer can be kept for the next person who asks. */
  canRemember?: boolean | undefined;
} & (
  | { kind: "text" }
  | { kind: "choice"; choices: string[] }
  /** The answer is the draft, as it is or changed. */
  | { kind: "edit"; draft: string }
  /** With `arguments`, the person may approve other arguments in their place. */
  | { kind: "approval"; tool?: string | undefined; arguments?: JsonObject | undefined }
);

/** What a person answered. */
export type Answer = {
  /** The free text, the choice, the edited draft, or the reason for a decision. */
  text: string;
  /** Of an approval. */
  approved?: boolean | undefined;
  /** Of an approval whose arguments the person changed. */
  arguments?: JsonObject | undefined;
  remember?: boolean | undefined;
};

export function questionText(question: Question): string {
  const parts = [question.question];
  if (question.kind === "choice") {
    parts.push(question.choices.map((choice, index) => `${index + 1}. ${choice}`).join("\n"), "Answer with a number.");
  } else if (question.kind === "edit") {
    parts.push(question.draft, 'Answer "ok" to keep this text, or send your own.');
  } else if (question.kind === "approval") {
    if (question.arguments) parts.push(visible(JSON.stringify(question.arguments, null, 2)));
    const change = question.arguments ? ", or with changed arguments as JSON to approve those" : "";
    parts.push(`Answer "approve" or "reject"${change}.`);
  }
  if (question.canRemember) parts.push("Add #remember to keep your answer for the next person who asks.");
  if (question.context) parts.push(`Context: ${question.context}`);
  return parts.join("\n\n");
}

/** The question that a message asks, from Threadbus or from SPADE-LLM's tool. */
export function readQuestion({ body, data }: Message): Question {
  const fields: Record<string, unknown> = isRecord(data) ? data : {};
  const { question, context, kind, choices, draft, tool } = fields;
  if (typeof question !== "string") {
    const text = body.replace(/^\[Query \w+\] /, "").replace(/\n\n\(Please reply[^\n]*\)$/, "");
    const [asked = "", ...rest] = text.split("\n\nContext: ");
    return { kind: "text", question: asked, context: rest.join("\n\nContext: ") || undefined };
  }
  const common = {
    question,
    context: typeof context === "string" ? context : undefined,
    canRemember: fields.canRemember === true,
  };
  if (kind === "choice" && Array.isArray(choices)) return { ...common, kind, choices: choices.map(String) };
  if (kind === "edit" && typeof draft === "string") return { ...common, kind, draft };
  if (kind !== "approval") return { ...common, kind: "text" };
  const args = isRecord(fields.arguments) ? (fields.arguments as JsonObject) : undefined;
  return { ...common, kind, tool: typeof tool === "string" ? tool : undefined, arguments: args };
}

/** The reply that gives an answer exactly, as the console sends it. */
export function answerReply({ text, ...rest }: Answer): { body: string; data: JsonObject } {
  return { body: text, data: { answer: rest } };
}

/** What a reply answers, or nothing if that is not clear. */
export function readAnswer(question: Question, { body, data }: Message): Answer | undefined {
  const exact = isRecord(data) && isRecord(data.answer) ? data.answer : undefined;
  const tag = /(^|\s)#remember\b/i;
  const remember = question.canRemember === true && (exact ? exact.remember === true : tag.test(body));
  const text = exact ? body : (remember ? body.replace(tag, "") : body).trim();
  if (question.kind === "approval") {
    if (!exact) return readDecision(text, question.arguments !== undefined);
    const args = question.arguments && isRecord(exact.arguments) ? (exact.arguments as JsonObject) : undefined;
    return typeof exact.approved === "boolean" ? { text, approved: exact.approved, arguments: args } : undefined;
  }
  if (question.kind === "choice") {
    const { choices } = question;
    const same = (choice: string): boolean => choice.trim().toLowerCase() === text.toLowerCase();
    const choice =
      choices.find((one) => one === text) ?? choices.find(same) ?? choices[Number(/^(\d+)\.?$/.exec(text)?.[1]) - 1];
    return choice === undefined ? undefined : { text: choice, remember };
  }
  if (question.kind === "edit" && !exact && /^ok(ay)?[.!]?$/i.test(text)) return { text: question.draft, remember };
  return text.trim() === "" && question.kind === "text" ? undefined : { text, remember };
}

/** Only a plain yes approves: "yes, but only half" is no consent to what was asked. */
function readDecision(text: string, editable: boolean): Answer | undefined {
  if (/^(approved?|yes|y|ok(ay)?)[.!]?$/i.test(text)) return { text: "", approved: true };
  const refusal = /^(reject(ed)?|no|n|deny)(?:$|[\s,.:!]+)/i.exec(text);
  if (refusal) return { text: text.slice(refusal[0].length), approved: false };
  const json = editable ? parseJson(text) : undefined;
  return isRecord(json) ? { text: "", approved: true, arguments: json as JsonObject } : undefined;
}
