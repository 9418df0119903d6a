// Between what a workflow waits for and what people are asked, wherever they sit.
import type { Message } from "@threadbus/bus";
import type { Json } from "@threadbus/core";
import type { WorkflowAnswer, WorkflowQuestion } from "@threadbus/workflow";
import { type Answer, type Question, questionText, readAnswer } from "../people/question.ts";

export const textOf = (value: Json | undefined): string =>
  typeof value === "string" ? value : (JSON.stringify(value ?? undefined) ?? "");

export function questionOf({ type, prompt, node, options, inputs }: WorkflowQuestion): Question {
  const question = prompt || `The workflow waits at ${node}.`;
  if (type === "choice") return { kind: "choice", question, choices: options.map(textOf) };
  if (type === "edit") return { kind: "edit", question, draft: textOf(inputs.original ?? Object.values(inputs)[0]) };
  return { kind: type === "approval" ? "approval" : "text", question };
}

export function answerOf({ type, options }: WorkflowQuestion, { text, approved }: Answer): WorkflowAnswer {
  if (type === "approval") return { action: approved ? "approve" : "reject", data: { text } };
  if (type === "choice") return { action: "choose", data: { choice: options.map(textOf).indexOf(text) + 1 } };
  if (type === "edit") return { action: "edit", data: { edited: text } };
  return { action: "respond", data: type === "suspend" ? text : { text } };
}

/** The question as a person reads it. */
export function workflowQuestionText(question: WorkflowQuestion): string {
  return questionText(questionOf(question));
}

/** What a typed text answers, or nothing if that is not clear. */
export function readWorkflowAnswer(question: WorkflowQuestion, body: string): WorkflowAnswer | undefined {
  const asked = questionOf(question);
  const answer = asked.kind === "text" ? { text: body.trim() } : readAnswer(asked, { body } as Message);
  return answer && answerOf(question, answer);
}
