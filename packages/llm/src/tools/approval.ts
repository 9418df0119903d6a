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

/** Why a call may not run, or else the approver's changes. `internal` marks words that the requester must not hear. */
type Outcome = { problem: string; internal?: true } | { problem?: undefined; arguments?: JsonObject };

function refusal(reason = ""): string {
  return `The call was not approved, and did not run. ${reason}`.trim();
}

/** Whether a call may run. Whatever goes wrong on the way to an answer is a refusal. */
export async function seekApproval(tool: LLMTool, args: JsonObject, gate: Gate): Promise<Outcome> {
  const { approve, logger, ...context } = gate;
  try {
    // Nobody is disturbed for a call that could not run.
    const checked = await tool.check(args);
    if (checked.problem !== undefined) return checked;
    const { needsApproval } = tool;
    if (typeof needsApproval === "function" && (await needsApproval(checked.value)) === false) return {};
    const approval = await approve?.({ tool, arguments: structuredClone(args) }, context);
    return approval?.approved === true ? { arguments: approval.arguments } : { problem: refusal(approval?.reason) };
  } catch (err) {
    throwIfAborted(context.signal);
    logger.warn({ err, tool: tool.name }, "An approval failed");
    return { problem: refusal(messageOf(err)), internal: true };
  }
}
