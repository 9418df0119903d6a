// The command's own way onto the bus, for workflows that have agent nodes.
import { existsSync } from "node:fs";
import { Agent } from "@threadbus/bus";
import { deriveId, isLoopback, parseJid, readTextFile, ThreadbusError } from "@threadbus/core";
import type { WorkflowServices } from "@threadbus/workflow";
import { quietLogs } from "../environment.ts";

const LOCAL_CA = ".threadbus/ca.pem";

export interface AccountFlags {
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
  const { THREADBUS_JID, THREADBUS_SERVICE, THREADBUS_CA, THREADBUS_PASSWORD: password } = process.env;
  const { jid = THREADBUS_JID, service = THREADBUS_SERVICE, ca = THREADBUS_CA } = flags;
  if (!jid || !password) {
    throw new ThreadbusError(
      "invalid_input",
      "The workflow has agent nodes, so it needs an account. Set THREADBUS_JID and THREADBUS_PASSWORD.",
    );
  }
  const isLocal = isLoopback(URL.parse(service ?? "")?.hostname ?? parseJid(jid).domain) && existsSync(LOCAL_CA);
  const me = new Agent({ jid, password, service, ca: ca || isLocal ? await readTextFile(ca ?? LOCAL_CA) : undefined });
  me.presence.setUnavailable();
  defer(() => me.stop());
  await me.start({ signal });
  return {
    // An interrupted run leaves its request open, and collects the answer under the same id when it resumes.
    request: (to, body, { data, thread, timeoutMs, idempotencyKey }) =>
      me.request(to, body, { data, thread, timeoutMs, id: deriveId(idempotencyKey) }),
  };
}
