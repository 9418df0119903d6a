// The answer that `workflow resume` is given.
import { type Json, parseJson, readTextFile, ThreadbusError } from "@threadbus/core";
import { misfitOf, type WorkflowAnswer, type WorkflowQuestion } from "@threadbus/workflow";

const MAX_ANSWER_BYTES = 64 * 1024;
const ACTIONS =
  "continue approve reject choose respond edit stop retry skip submit cancel text_input save reply end".split(" ");

export interface AnswerFlags {
  data?: string;
  dataFile?: string;
  node?: string;
}

export type Answer = WorkflowAnswer & { id?: string | undefined };

export async function givenAnswer(action: string | undefined, flags: AnswerFlags): Promise<WorkflowAnswer> {
  if (action !== undefined && !ACTIONS.includes(action)) {
    throw new ThreadbusError("invalid_input", `"${action}" is not an action. Use one of ${ACTIONS.join(", ")}.`);
  }
  const data = dataOf(flags.dataFile ? await readTextFile(flags.dataFile, { maxBytes: MAX_ANSWER_BYTES }) : flags.data);
  return { action, data };
}

function dataOf(text: string | undefined): Json | undefined {
  if (text === undefined) return undefined;
  if (Buffer.byteLength(text) > MAX_ANSWER_BYTES)
    throw new ThreadbusError("invalid_input", "The answer is over 64 KiB. Shorten it.");
  const json = parseJson(text);
  if (json !== undefined || !/^\s*\{/.test(text)) return json ?? text;
  throw new ThreadbusError("invalid_input", "The answer starts like JSON, but is not. Put it in single quotes.");
}

/** The answer for the question at `node`, or the first. With none, a question to a person is asked again. */
export function answerTo(
  run: string,
  waiting: WorkflowQuestion[],
  given: WorkflowAnswer,
  node: string | undefined,
): Answer | undefined {
  const question = waiting.find((one) => (node ?? one.node) === one.node);
  const answers = given.action !== undefined || given.data !== undefined;
  if (!question) {
    if (!answers && !node) return undefined;
    const remedy =
      waiting.length > 0 ? `It waits at ${waiting.map((one) => one.node).join(", ")}.` : "Resume it without one.";
    throw new ThreadbusError("invalid_input", `The run ${run} waits for no such answer. ${remedy}`);
  }
  if (!answers && question.type !== "suspend") return undefined;
  const misfit = misfitOf(question, given);
  if (misfit) throw new ThreadbusError("invalid_input", misfit);
  return { id: question.id, ...given };
}
