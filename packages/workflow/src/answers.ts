// What an answer says to a workflow's question.
import { isRecord, type Json } from "@threadbus/core";
import { spell } from "./engine/values.ts";
import type { WorkflowAnswer, WorkflowQuestion } from "./services.ts";

/** The field of an answer's data that a type reads. Data that is no object is taken as that field. */
export function given({ data }: WorkflowAnswer, name: string): Json | undefined {
  return isRecord(data) ? data[name] : data;
}

/** Which option is meant, or -1. Text is first taken as an option, and a number first as a position from 1. */
export function positionOf(options: Json[], choice: Json | undefined): number {
  if (typeof choice !== "string" && typeof choice !== "number") return -1;
  const byText = options.findIndex((option) => spell(option) === String(choice));
  const byNumber = Number(choice) - 1 in options ? Number(choice) - 1 : -1;
  return (typeof choice === "string" ? [byText, byNumber] : [byNumber, byText]).find((at) => at >= 0) ?? -1;
}

/** Why this is no answer to the question, if it is none. A slip must not pass for a decision. */
export function misfitOf({ node, type, options }: WorkflowQuestion, answer: WorkflowAnswer): string | undefined {
  if (type === "approval" && answer.action !== "approve" && answer.action !== "reject") {
    return `${node} waits for an approval. Give the action approve or reject.`;
  }
  if (type !== "choice" || positionOf(options, given(answer, "choice")) >= 0) return undefined;
  return `${node} waits for a choice. Give one of ${options.map(spell).join(", ")}, or its number from 1.`;
}
