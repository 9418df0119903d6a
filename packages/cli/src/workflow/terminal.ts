// A workflow's questions, asked on standard error and answered on standard input.
import { createInterface } from "node:readline";
import { readWorkflowAnswer, workflowQuestionText } from "@threadbus/agents";
import { printable } from "@threadbus/core";
import type { WorkflowAnswer, WorkflowQuestion, WorkflowServices } from "@threadbus/workflow";
import { say } from "../output.ts";

/** At the end of the input there is no answer, and the run pauses. */
export function terminal(): WorkflowServices["people"] {
  let lines: AsyncIterator<string> | undefined;
  let earlier: Promise<unknown> = Promise.resolve();

  async function ask(question: WorkflowQuestion): Promise<WorkflowAnswer | undefined> {
    lines ??= createInterface({ input: process.stdin, crlfDelay: Infinity })[Symbol.asyncIterator]();
    for (;;) {
      say(workflowQuestionText(question).trimEnd());
      if (process.stdin.isTTY) process.stderr.write("> ");
      const { done, value } = await lines.next();
      if (done) return undefined;
      const answer = readWorkflowAnswer(question, value);
      if (answer) return answer;
      say(`"${printable(value)}" does not answer the question.`);
    }
  }

  return {
    // Parallel nodes take turns.
    ask(question) {
      const answer = earlier.then(() => ask(question));
      earlier = answer;
      return answer;
    },
  };
}
