// The command's own way onto the bus, for workflows that have agent nodes.
import { Agent } from "@threadbus/bus";
import { deriveId } from "@threadbus/core";
import type { WorkflowServices } from "@threadbus/workflow";
import { quietLogs } from "../environment.ts";
import { accountOf } from "../talk.ts";

export interface AccountFlags {
  team?: string;
  jid?: string;
  service?: string;
  ca?: string;
}

export async function signIn(
  flags: AccountFlags,
  signal: AbortSignal,
  defer: (cleanUp: () => unknown) => void,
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
