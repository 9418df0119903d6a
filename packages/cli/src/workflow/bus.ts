// The command's own way onto the bus, for workflows that have agent nodes.
import { Agent } from "@threadbus/bus";
import { deriveId } from "@threadbus/core";
import type { WorkflowServices } from "@threadbus/workflow";
import { type AccountFlags, accountOf } from "../account.ts";
import { quietLogs } from "../environment.ts";
import type { Defer } from "../interrupt.ts";

export async function signIn(
  flags: AccountFlags,
  signal: AbortSignal,
  defer: Defer,
): Promise<WorkflowServices["agents"]> {
  quietLogs();
  const me = new Agent(await accountOf(flags));
  me.presence.setUnavailable();
  defer(() => me.stop());
  await me.start({ signal });
  return {
    // An interrupted run leaves its request open, and collects the answer under the same id when it resumes.
    request: (to, body, { data, thread, timeoutMs, idempotencyKey }) =>
      me.request(to, body, { data, thread, timeoutMs, id: deriveId(idempotencyKey) }),
  };
}
