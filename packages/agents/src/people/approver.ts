import type { Approver } from "@threadbus/llm";
import { callerOf } from "../bus-tool.ts";
import type { Pool } from "./pool.ts";

/** Puts each call that needs approval to a pool of people. Silence is a refusal. */
export function approverOf(pool: Pool): Approver {
  return async ({ tool, arguments: args }, context) => {
    const caller = callerOf("An approval");
    const { agent, message } = caller;
    const verdict = await pool.ask(
      {
        kind: "approval",
        question: `May ${agent.jid} run ${tool.name} for ${message.user}?`,
        context: tool.description || undefined,
        tool: tool.name,
        arguments: args,
      },
      { ...caller, ...context },
    );
    if (!verdict) return { approved: false, reason: "Nobody answered in time." };
    const { approved = false, by, text } = verdict;
    return approved
      ? { approved, arguments: verdict.arguments }
      : { approved, reason: `${by} rejected it. ${text}`.trim() };
  };
}
