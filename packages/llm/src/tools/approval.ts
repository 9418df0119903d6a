import { type JsonObject, type Logger, messageOf, throwIfAborted } from "@threadbus/core";
import type { LLMTool } from "./tool.ts";

/** A person's word on a call. With `arguments`, they have approved those in place of the model's. */
export type Approval = { approved: boolean; arguments?: JsonObject | undefined; reason?: string | undefined };

/** Gets a person's word on a call that needs it. It is called again if its turn is resumed before it has answered. */
export type Approver = (
  call: { tool: LLMTool; arguments: JsonObject },
  context: { signal: AbortSignal; idempotencyKey: string },
) => Approval | Promise<Approval>;

interface Gate {
  approve: Approver | undefined;
  signal: AbortSignal;
  idempotencyKey: string;
  logger: Logger;
}

/** Whether a call may run. Whatever goes wrong on the way to an answer is a refusal. */
export async function seekApproval(tool: LLMTool, args: JsonObject, gate: Gate): Promise<Approval> {
  const { approve, logger, ...context } = gate;
  try {
    // Nobody is disturbed for a call that could not run.
    const checked = await tool.check(args);
    if (checked.problem !== undefined) {
      return { approved: false, reason: `The arguments do not fit the schema: ${checked.problem}` };
    }
    const { needsApproval } = tool;
    if (typeof needsApproval === "function" && (await needsApproval(checked.value)) === false)
      return { approved: true };
    const approval = await approve?.({ tool, arguments: structuredClone(args) }, context);
    return { ...approval, approved: approval?.approved === true };
  } catch (err) {
    throwIfAborted(context.signal);
    logger.warn({ err, tool: tool.name }, "An approval failed");
    return { approved: false, reason: messageOf(err) };
  }
}
